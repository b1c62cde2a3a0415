// The Higgs field with a real singlet, whose fall to zero is what quenches it.
#pragma once

#include <ewlat/scenarios/quench.hpp>

namespace ewlat {

struct SingletCouplings {
  double lambda_p;  ///< the portal coupling
  double mass;      ///< m_S, in lattice units
};

/// λ(ρ − v²/2)² + λ_p S²ρ + ½m_S²S². S starts uniform and at rest at m_H/√λ_p, where the Higgs mass² is +μ². While ρ is
/// small that becomes μ² cos 2m_S t, and crosses zero as fast as in a HiggsQuench with τ_q = 1/m_S.
class SingletQuench {
 public:
  using Fields = BosonFields<double, 1, 1>;

  SingletQuench(const BosonCouplings& couplings, const SingletCouplings& singlet)
      : couplings_(couplings), singlet_(singlet), lambda_(couplings.lambda()), vacuum_(couplings.vacuum_rho()) {
    detail::check(couplings);
    detail::require(!(singlet.lambda_p < 0), "lambda_p = ", singlet.lambda_p,
                    " makes the potential unbounded from below: it must be positive");
    detail::require_within("lambda_p", singlet.lambda_p, 1e-12, 1e6);
    detail::require_within("the singlet's mass", singlet.mass, 1e-12, 1e6);
  }

  template <Scalar Real>
  [[nodiscard]] Real energy(const Scalars<1, 1, Real>& at, double /*t*/) const {
    const Real rho = norm2(at.doublet[0]);
    return lambda_ * (rho - vacuum_) * (rho - vacuum_) + 0.5 * singlet_mass2(rho) * at.singlet[0] * at.singlet[0];
  }
  template <Scalar Real>
  [[nodiscard]] Scalars<1, 1, Real> gradient(const Scalars<1, 1, Real>& at, double /*t*/) const {
    const Real rho = norm2(at.doublet[0]);
    const Real by_rho = 2 * lambda_ * (rho - vacuum_) + singlet_.lambda_p * at.singlet[0] * at.singlet[0];
    return {{2 * by_rho * at.doublet[0]}, {singlet_mass2(rho) * at.singlet[0]}};
  }

  [[nodiscard]] ScalarStart<1, 1> start(const Geometry& box, std::uint64_t seed,
                                        MirrorImage image = MirrorImage::none) const {
    ScalarStart<1, 1> start(image_of(tachyonic_start(box, {couplings_}, seed), image));
    start.singlet[0] = Lattice<double>(box, first_singlet());
    start.origin.couplings = couplings();
    return start;
  }
  /// S at the start.
  [[nodiscard]] double first_singlet() const { return couplings_.am_h / std::sqrt(singlet_.lambda_p); }
  /// That of the start above the vacuum.
  [[nodiscard]] double released_energy() const { return energy(Scalars<1, 1>{{}, {first_singlet()}}, 0); }
  [[nodiscard]] double mu2() const { return couplings_.mu2(); }
  /// That of the singlet, when the Higgs field overshoots to ρ = v².
  [[nodiscard]] double largest_mass() const { return std::sqrt(singlet_mass2(2 * vacuum_)); }
  [[nodiscard]] std::vector<NamedCoupling> couplings() const {
    return {{"lambda_p", singlet_.lambda_p}, {"singlet_mass", singlet_.mass}};
  }

 private:
  template <Scalar Real>
  [[nodiscard]] Real singlet_mass2(const Real& rho) const {
    return singlet_.mass * singlet_.mass + 2 * singlet_.lambda_p * rho;
  }

  BosonCouplings couplings_;
  SingletCouplings singlet_;
  double lambda_;
  double vacuum_;
};

}  // namespace ewlat
