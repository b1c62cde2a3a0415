// A quench in a potential with a term of dimension six, and the fermions that it makes.
#include <ewlat/ewlat.hpp>
#include <iostream>

using namespace ewlat;

/// V = λ(ρ − ρ₀)²(1 + cρ/ρ₀), where ρ = φ†φ. Its vacuum is still at ρ₀ = v²/2.
struct SexticPotential {
  double lambda, rho0, c;

  [[nodiscard]] double energy(double rho, double /*t*/) const {
    return lambda * (rho - rho0) * (rho - rho0) * (1 + c * rho / rho0);
  }
  [[nodiscard]] double slope(double rho, double /*t*/) const {
    return lambda * (rho - rho0) * (2 + c * (3 * rho / rho0 - 1));
  }
};

int main() {
  const Geometry box{16};
  const Model model = one_family_model({.am_h = 0.84});
  const SexticPotential potential{model.bosons.lambda(), model.bosons.vacuum_rho(), /*c=*/0.2};
  check_force(potential, model.bosons);  // throws unless slope() is the derivative of energy()

  const BosonicSystem bosons{model, tachyonic_start(box, model, /*seed=*/1), Leapfrog{.dt = 0.1}, potential};
  DrivenSystem system{bosons, Probing{.members = 128, .replicas = 4}};
  const Outcome outcome =
      evolve(system, {.until = 21, .measure_every = 10},
             CsvTable{std::cout, Higgs2{}, Winding{}, ChernSimons{}, FermionNumber{}, FermionNumberError{}});
  std::cerr << outcome.doubts;
}
