// A quench of finite speed: a potential of one's own, which depends on time.
#include <algorithm>
#include <ewlat/ewlat.hpp>
#include <iostream>

/// μ²(t)ρ + λρ², where μ²(t) falls from +μ² to −μ² over the quench time. It satisfies ewlat::Potential.
struct SlowQuench {
  ewlat::BosonCouplings couplings;
  double quench_time;

  [[nodiscard]] double mass2(double t) const { return couplings.mu2() * (1 - 2 * std::min(t / quench_time, 1.0)); }
  [[nodiscard]] double energy(double rho, double t) const { return (mass2(t) + couplings.lambda() * rho) * rho; }
  [[nodiscard]] double slope(double rho, double t) const { return mass2(t) + 2 * couplings.lambda() * rho; }
};

int main() {
  using namespace ewlat;
  const Geometry box{8, 8, 8};
  const Model model = one_family_model({.am_h = 0.8});
  const SlowQuench potential{model.bosons, /*quench_time=*/10 / model.bosons.am_h};

  const BosonicSystem bosons{model, tachyonic_start(box, model, /*seed=*/1), Leapfrog{}, potential};
  CoupledSystem system{bosons, Probing{}};
  const Outcome outcome =
      evolve(system, {.until = 20, .measure_every = 10}, CsvTable{std::cout, Higgs2{}, ChernSimons{}, FermionNumber{}});
  std::cerr << outcome.doubts;
}
