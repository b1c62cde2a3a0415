// The symmetries that forbid an asymmetry. P and CP both reverse N_cs and N_w. So if either, alone or with Φ₂ → −Φ₂, is
// a symmetry of the action and of the ensemble of starts, the means of both vanish.
#pragma once

#include <ewlat/bosons/cp_odd.hpp>
#include <ewlat/fermions/yukawa.hpp>
#include <ewlat/scenarios/bubbles.hpp>
#include <ewlat/scenarios/singlet_quench.hpp>
#include <ewlat/scenarios/two_doublet_quench.hpp>
#include <optional>
#include <string>

namespace ewlat {
namespace detail {

/// P or CP, and then Φ₂ → ±Φ₂.
struct Reflection {
  bool conjugates;
  double sign;
  const char* name;

  /// Whether it leaves the term Re(c zⁿ) as it is.
  [[nodiscard]] bool keeps(std::complex<double> c, int n) const {
    return std::abs(std::pow(sign, n) * (conjugates ? std::conj(c) : c) - c) <= 1e-12 * std::abs(c);
  }
  /// θ must change its sign. With S → −S the term c₁S would, but a SingletQuench starts at S > 0.
  [[nodiscard]] bool keeps(const CpOddCouplings& theta) const {
    return theta.delta_cp == 0 && theta.c1 == 0 && theta.c2 == 0 && (theta.delta_12 == 0 || conjugates == (sign > 0));
  }
  [[nodiscard]] bool keeps(const TwoDoubletQuench& v) const {
    return keeps(v.mass_terms().m12_squared, 1) && keeps(v.quartics().lambda_5, 2) && keeps(v.quartics().lambda_6, 1) &&
           keeps(v.quartics().lambda_7, 1);
  }
  /// If the fermions couple to one doublet alone, their singlets take up its sign.
  [[nodiscard]] bool keeps(const Yukawa& y) const {
    if (sign < 0 && y.doublets() > 1 && y.largest(0) > 0 && y.largest(1) > 0) return false;
    if (!conjugates) return y.left_equals_right();
    return std::ranges::all_of(
        matrices_of(y), [&](const ComplexMatrix* m) { return m->imag().cwiseAbs().maxCoeff() <= 1e-14 * y.largest(); });
  }
};

template <class Q>
concept ReadyMade = std::same_as<Q, HiggsQuench> || std::same_as<Q, SingletQuench> ||
    std::same_as<Q, TwoDoubletQuench> || std::same_as<Q, BubbleTransition>;

}  // namespace detail

/// The name of a symmetry that forbids a mean N_cs and N_w in a ready-made transition, or nothing if there is none.
/// `acting_back` are the couplings of any fermions that act on the bosons. Those that ride change nothing.
template <detail::ReadyMade Q>
std::optional<std::string> forbidding_symmetry([[maybe_unused]] const Q& quench, const CpOddCouplings& theta,
                                               const Yukawa& acting_back = Yukawa()) {
  for (const detail::Reflection& g : {detail::Reflection{false, 1, "P"},
                                      {true, 1, "CP"},
                                      {false, -1, "P with Phi_2 -> -Phi_2"},
                                      {true, -1, "CP with Phi_2 -> -Phi_2"}}) {
    bool holds = g.keeps(theta) && g.keeps(acting_back);
    if constexpr (std::same_as<Q, TwoDoubletQuench>) holds = holds && g.keeps(quench);
    if (holds) return g.name;
  }
  return std::nullopt;
}

}  // namespace ewlat
