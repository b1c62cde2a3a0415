// A first-order electroweak transition: bubbles of the broken phase grow and collide.
#include "quench/quench_plan.hpp"

int main(int argc, char** argv) {
  return program::run(
      "bubbles", "Lets critical bubbles grow and collide, with the gauge field and, if asked, quantum fermions.",
      [](program::Parameters& p, const ewlat::Resources& machine) { return plan_quench(p, machine).plan; }, argc, argv);
}
