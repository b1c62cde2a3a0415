// The CP-odd term of the action: an angle θ, which is a function of the scalars, times the density of dN_cs/dt.
// A rising θ pushes N_cs down. The term has no energy and no force. It changes the drift: see cp_odd_motion.hpp.
#pragma once

#include <concepts>
#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/fields.hpp>
#include <vector>

namespace ewlat {
namespace detail {

template <class T, class Real, class Values>
concept CpOddAngleIn = requires(const T& angle, const Values& scalars) {
  { angle.theta(scalars) } -> std::convertible_to<Real>;
  { angle.gradient(scalars) } -> std::convertible_to<Values>;
};

}  // namespace detail

/// Gives θ(scalars), and its partial derivatives by each of their real components. Both are templates of the number
/// type. A system takes it as one of its further terms, and adds up the angles if there are several.
template <class T, class Fields = BosonFields<>>
concept CpOddAngle = std::copy_constructible<T> &&
    detail::CpOddAngleIn<T, double, Scalars<Fields::doublets, Fields::singlets, double>> &&
    detail::CpOddAngleIn<T, SimdReal, Scalars<Fields::doublets, Fields::singlets, SimdReal>>;

/// θ = 3δ_cp Σ_a ρ_a/m_W² + 2δ₁₂ Im z/m_W² + c₁S + c₂S², in lattice units. z = φ₁†φ₂, and S is the first singlet.
struct CpOddCouplings {
  double delta_cp = 0;
  double delta_12 = 0;
  double c1 = 0;
  double c2 = 0;

  [[nodiscard]] bool all_zero() const { return delta_cp == 0 && delta_12 == 0 && c1 == 0 && c2 == 0; }
};

/// The ready-made CpOddAngle. If all its couplings are zero, a system moves exactly as it does without it.
class CpOddTerm {
 public:
  CpOddTerm(const BosonCouplings& bosons, const CpOddCouplings& couplings)
      : couplings_(couplings), over_mw2_(std::pow(bosons.mh_over_mw / bosons.am_h, 2)) {
    for (const auto& [name, value] : this->couplings()) detail::require_within(name, value, -1e12, 1e12);
  }

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real theta(const Scalars<D, S, Real>& at) const {
    Real sum = 0;
    for (const HiggsMatrix<Real>& phi : at.doublet) sum += 3 * couplings_.delta_cp * over_mw2_ * norm2(phi);
    if constexpr (D > 1) sum += 2 * couplings_.delta_12 * over_mw2_ * doublet_product(at.doublet[0], at.doublet[1]).im;
    if constexpr (S > 0) sum += (couplings_.c1 + couplings_.c2 * at.singlet[0]) * at.singlet[0];
    return sum;
  }

  template <Scalar Real, int D, int S>
  [[nodiscard]] Scalars<D, S, Real> gradient(const Scalars<D, S, Real>& at) const {
    Scalars<D, S, Real> by;
    for (int a = 0; a < D; ++a) by.doublet[a] = 6 * couplings_.delta_cp * over_mw2_ * at.doublet[a];
    if constexpr (D > 1) {
      const auto mixed = doublet_product_gradient(at.doublet[0], at.doublet[1], {0, -couplings_.delta_12 * over_mw2_});
      for (const int a : {0, 1}) by.doublet[a] += mixed[a];
    }
    if constexpr (S > 0) by.singlet[0] = couplings_.c1 + 2 * couplings_.c2 * at.singlet[0];
    return by;
  }

  [[nodiscard]] std::vector<NamedCoupling> couplings() const {
    return {{"delta_cp", couplings_.delta_cp},
            {"delta_12", couplings_.delta_12},
            {"theta_c1", couplings_.c1},
            {"theta_c2", couplings_.c2}};
  }

  [[nodiscard]] bool vanishes() const { return couplings_.all_zero(); }

  /// Throws InvalidInput if a coupling belongs to a scalar that the theory lacks.
  void check_scalars(int doublets, int singlets) const {
    detail::require(doublets > 1 || couplings_.delta_12 == 0, "delta_12 needs two doublets, and this theory has one");
    detail::require(singlets > 0 || (couplings_.c1 == 0 && couplings_.c2 == 0),
                    "c1 and c2 of the CP-odd term need a singlet, and this theory has none");
  }

 private:
  CpOddCouplings couplings_;
  double over_mw2_;
};

}  // namespace ewlat
