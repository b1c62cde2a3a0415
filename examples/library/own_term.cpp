// A term of one's own in the action: the operator (∂ρ)² of dimension six, which depends on neighbouring sites.
#include <ewlat/bosons.hpp>
#include <iostream>

using namespace ewlat;

/// H = c Σ_j [ρ(x+j) − ρ(x)]². It satisfies ewlat::ActionTerm. Real is double, or a SIMD batch.
struct Stiffness {
  double c;

  template <Scalar Real>
  [[nodiscard]] Real energy(const BosonFields<Real>& f, SiteOf<Real> x, double /*t*/) const {
    Real sum = 0;
    for (const Axis j : axes) {
      const Real step = norm2(f.phi[x + j]) - norm2(f.phi[x]);
      sum += step * step;
    }
    return c * sum;
  }

  /// dΠ/dt = −½ ∂H/∂Φ = 2c (∇²ρ) Φ.
  template <Scalar Real>
  void add_force(BosonForce<Real>& force, const BosonFields<Real>& f, SiteOf<Real> x, double /*t*/) const {
    Real laplacian_rho = -6 * norm2(f.phi[x]);
    for (const Axis j : axes) laplacian_rho += norm2(f.phi[x + j]) + norm2(f.phi[x - j]);
    force.doublet[0] += 2 * c * laplacian_rho * f.phi[x];
  }
};

int main() {
  const Geometry box{16};
  const Model model = one_family_model({.am_h = 0.8});
  const Stiffness term{.c = 0.5};
  check_force(term, model.bosons);  // throws if add_force() does not match energy()

  BosonicSystem system{model, tachyonic_start(box, model, /*seed=*/1), Leapfrog{.dt = 0.05},
                       QuarticPotential{model.bosons}, term};
  const Outcome outcome =
      evolve(system, {.until = 20, .measure_every = 25}, CsvTable{std::cout, Higgs2{}, BosonEnergy{}, GaussResidue{}});
  std::cerr << outcome.doubts;
}
