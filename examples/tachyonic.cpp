// A tachyonic electroweak transition: the Higgs potential flips, and gauge field, scalars and fermions evolve.
#include "quench/quench_plan.hpp"

int main(int argc, char** argv) {
  return program::run(
      "tachyonic", "Quenches the Higgs potential, and evolves gauge field, Higgs field and quantum fermions together.",
      [](program::Parameters& p, const ewlat::Resources& machine) { return plan_quench(p, machine).plan; }, argc, argv);
}
