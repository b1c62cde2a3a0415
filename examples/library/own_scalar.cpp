// A scalar of one's own: a real singlet S, coupled to ρ = φ†φ. While S is large it holds the Higgs field at zero. As it
// rolls down, it starts the quench.
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

/// V = λ(ρ − v²/2)² + λ_p S²ρ + ½m²S². It satisfies ewlat::ScalarPotential. Real is double, or a SIMD batch.
struct Portal {
  BosonCouplings higgs;
  double lambda_p;
  double mass;

  template <Scalar Real>
  [[nodiscard]] Real energy(const Scalars<1, 1, Real>& here, double /*t*/) const {
    const Real rho = norm2(here.doublet[0]);
    const Real s = here.singlet[0];
    const Real excess = rho - higgs.vacuum_rho();
    return higgs.lambda() * excess * excess + (lambda_p * rho + mass * mass / 2) * s * s;
  }

  template <Scalar Real>
  [[nodiscard]] Scalars<1, 1, Real> gradient(const Scalars<1, 1, Real>& here, double /*t*/) const {
    const Real rho = norm2(here.doublet[0]);
    const Real s = here.singlet[0];
    const Real by_rho = 2 * higgs.lambda() * (rho - higgs.vacuum_rho()) + lambda_p * s * s;
    return {.doublet = {2 * by_rho * here.doublet[0]}, .singlet = {(2 * lambda_p * rho + mass * mass) * s}};
  }
};

/// The mean of S.
struct Singlet {
  static constexpr std::string_view name = "singlet";

  double operator()(const System auto& system) const {
    const Lattice<double>& s = system.fields().singlet[0];
    return sum_over_sites(s.geometry(), [&](Site x) { return s[x]; }) / static_cast<double>(s.geometry().volume());
  }
};

int main() {
  const Geometry box{16};
  const Model model = one_family_model({.am_h = 0.6});
  const Portal portal{model.bosons, /*lambda_p=*/0.15, /*mass=*/0.1};
  check_force<BosonFields<double, 1, 1>>(portal, model.bosons);  // throws if gradient() does not match energy()

  ScalarStart<1, 1> start{tachyonic_start(box, model, /*seed=*/1)};
  start.singlet[0] = Lattice<double>(box, model.bosons.am_h / std::sqrt(portal.lambda_p));

  BosonicSystem system{model, start, Leapfrog{.dt = 0.05}, portal};
  const Outcome outcome =
      evolve(system, {.until = 30, .measure_every = 50},
             CsvTable{std::cout, Higgs2{}, Singlet{}, ChernSimons{}, BosonEnergy{}, GaussResidue{}});
  std::cerr << outcome.doubts;
}
