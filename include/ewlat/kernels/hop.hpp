// The hopping part of the Dirac update, for one row of sites and one batch of fields.
//
// Where S is diagonal, h takes the two-spinor with S = −s to that with S = s. At r = 1, with P_j^± = (1 ± σ_j)/2,
//
//   (hψ)_s(x) = 3ψ(x) − Σ_j [P_j^s U_j(x) ψ(x+j) + P_j^−s U_j†(x−j) ψ(x−j)].
//
// A projector has rank one, so a hop needs one SU(2) product. Any other r is (r+1)/2 times this sum over j, plus
// (r−1)/2 times the same with −s. Those are the *major* and the *minor* hops, and a site takes both in one visit.
#pragma once

#include <array>
#include <atomic>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/bosons/fields.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <Axis j>
using Along = std::integral_constant<Axis, j>;

/// The component with σ₃ = s.
template <int s, class Spinor>
auto& spin(Spinor& psi) {
  return s > 0 ? psi.s0 : psi.s1;
}

/// The one independent component of P_j^s ψ, up to a factor.
template <Axis j, int s, Scalar Real>
Doublet<Real> project(const TwoSpinor<Real>& psi) {
  if constexpr (j == axis_x) return s > 0 ? psi.s0 + psi.s1 : psi.s0 - psi.s1;
  if constexpr (j == axis_y) return s > 0 ? psi.s0 - times_i(psi.s1) : psi.s0 + times_i(psi.s1);
  return spin<s>(psi);
}

/// What a hop multiplies the link by: the minus sign of h, the factor of the projector, and the antiperiodic sign.
constexpr double hop_factor(Axis j, bool crosses_edge) { return (j == axis_z ? -1 : -0.5) * (crosses_edge ? -1 : 1); }

/// A site's three links, each times its hop_factor.
template <std::floating_point Real>
using HopLinks = std::array<Quaternion<Real>, 3>;

/// A row of sites: its length, and the distances in memory to the rows next to it.
struct RowShape {
  int length;
  Index y_ahead;
  Index y_behind;
  Index z_ahead;
  Index z_behind;
};

/// A site of a row, and its neighbours in the row.
struct Place {
  int x;
  int next;
  int previous;
};

/// How doublets hop: with the links of a row and of the rows behind it, the same in every lane.
template <std::floating_point Real>
struct GaugeHops {
  const HopLinks<Real>* here;
  const HopLinks<Real>* y_behind;
  const HopLinks<Real>* z_behind;

  [[nodiscard]] Quaternion<Batch<Real>> ahead(Axis j, Place at) const { return convert<Batch<Real>>(here[at.x][j]); }
  [[nodiscard]] Adjoint<Batch<Real>> behind(Axis j, Place at) const {
    return adjoint(convert<Batch<Real>>((j == axis_x   ? here[at.previous]
                                         : j == axis_y ? y_behind[at.x]
                                                       : z_behind[at.x])[j]));
  }
};

/// How singlets hop: with the hop_factor alone.
template <std::floating_point Real>
struct FreeHops {
  std::array<Real, 3> factor_ahead;
  std::array<Real, 3> factor_behind;

  [[nodiscard]] Batch<Real> ahead(Axis j, Place at) const {
    return Batch<Real>(j == axis_x && at.next == 0 ? -factor_ahead[j] : factor_ahead[j]);
  }
  [[nodiscard]] Batch<Real> behind(Axis j, Place at) const {
    return Batch<Real>(j == axis_x && at.x == 0 ? -factor_behind[j] : factor_behind[j]);
  }
};

/// The factors of an update: out −= i·scale·(mass·ψ + major hops + minor·(minor hops)).
template <Scalar Real>
struct HopFactors {
  Real scale;
  Real mass;
  Real minor;
};

/// h − Σ_j [P_j^s U ψ(x+j) + P_j^−s U†ψ(x−j)] at one site. Each forward hop is shown to see(j, hopped).
template <int s, Scalar Real, class Hops, class See>
TwoSpinor<Real> add_hops(TwoSpinor<Real> h, const TwoSpinor<Real>* psi, const RowShape& row, Place at, const Hops& hops,
                         const See& see) {
  const int x = at.x;
  const Doublet<Real> x_ahead = hops.ahead(axis_x, at) * project<axis_x, s>(psi[at.next]);
  see(Along<axis_x>{}, x_ahead);
  const Doublet<Real> x_behind = hops.behind(axis_x, at) * project<axis_x, -s>(psi[at.previous]);
  h += {x_ahead + x_behind, s > 0 ? x_ahead - x_behind : x_behind - x_ahead};

  const Doublet<Real> y_ahead = hops.ahead(axis_y, at) * project<axis_y, s>(psi[x + row.y_ahead]);
  see(Along<axis_y>{}, y_ahead);
  const Doublet<Real> y_behind = hops.behind(axis_y, at) * project<axis_y, -s>(psi[x + row.y_behind]);
  h += {y_ahead + y_behind, times_i(s > 0 ? y_ahead - y_behind : y_behind - y_ahead)};

  // Each hop along z feeds one spin component alone.
  const Doublet<Real> z_ahead = hops.ahead(axis_z, at) * project<axis_z, s>(psi[x + row.z_ahead]);
  see(Along<axis_z>{}, z_ahead);
  spin<s>(h) = spin<s>(h) + z_ahead;
  spin<-s>(h) = spin<-s>(h) + hops.behind(axis_z, at) * project<axis_z, -s>(psi[x + row.z_behind]);
  return h;
}

template <int s>
using Sign = std::integral_constant<int, s>;

/// Makes the compiler load its operands again, which is cheaper than the registers to keep them.
inline void forget_loads() { std::atomic_signal_fence(std::memory_order_seq_cst); }

/// Updates one site of the row `out` from the row `psi`. Each forward hop is shown to see(sign, j, hopped).
template <int s, bool with_minor, Scalar Real, class Hops, class See>
void hop_site(TwoSpinor<Real>* out, const TwoSpinor<Real>* psi, const RowShape& row, Place at,
              const HopFactors<Real>& factors, const Hops& hops, const See& see) {
  TwoSpinor<Real> h = factors.mass * psi[at.x];
  if constexpr (with_minor) {
    h = factors.minor * add_hops<-s>(h, psi, row, at, hops, [&](auto j, const auto& hop) { see(Sign<-s>{}, j, hop); });
    forget_loads();
  }
  h = add_hops<s>(h, psi, row, at, hops, [&](auto j, const auto& hop) { see(Sign<s>{}, j, hop); });
  out[at.x] = out[at.x] - factors.scale * times_i(h);
}

inline Place place_in(const RowShape& row, int x) {
  return {x, x + 1 == row.length ? 0 : x + 1, (x == 0 ? row.length : x) - 1};
}

/// Asks memory for a third of each value, a few sites ahead. A site does so once for each axis: all at once, the
/// requests would fill the processor's queue, and the arithmetic would wait for it.
template <Axis j, class... Values>
void ask_in_thirds(Along<j> /*axis*/, const Values*... values) {
  constexpr int lead = 2560;
  (prefetch<j, 3>(values, lead), ...);
  forget_loads();
}

/// hop_site along a row.
template <int s, bool with_minor, Scalar Real, class Hops>
[[gnu::flatten, gnu::noinline]] void hop_row(TwoSpinor<Real>* out, const TwoSpinor<Real>* psi, RowShape row,
                                             HopFactors<Real> factors, Hops hops) {
  for (int x = 0; x < row.length; ++x) {
    const auto ask = [&](auto sign, auto j, const Doublet<Real>& /*hopped*/) {
      if (sign == s) ask_in_thirds(j, out + x, psi + x + row.z_ahead, psi + x + row.y_ahead, psi + x + row.z_behind);
    };
    hop_site<s, with_minor>(out, psi, row, place_in(row, x), factors, hops, ask);
  }
}

/// hop_row<+1>(out[0], psi[0]) and hop_row<−1>(out[1], psi[1]) at once, for the two parts of a four-spinor. The gauge
/// current comes from the products that the forward hops make anyway, and is added to `current` with `weight`.
template <bool with_minor, Scalar Real, class Hops>
[[gnu::flatten, gnu::noinline]] void hop_row_with_current(std::array<TwoSpinor<Real>*, 2> out,
                                                          std::array<const TwoSpinor<Real>*, 2> psi, RowShape row,
                                                          HopFactors<Real> factors, Hops hops, Real weight,
                                                          std::array<SU2Algebra<Real>, 3>* current) {
  const Real minor_weight = factors.minor * weight;
  for (int x = 0; x < row.length; ++x) {
    const auto part = [&]<int s>(int i, Sign<s> /*sign*/) {
      const auto add_current = [&](auto sign, auto j, const Doublet<Real>& hopped) {
        if (sign == s) ask_in_thirds(j, out[i] + x, psi[i] + x + row.y_ahead);
        if (sign != s || !with_minor) ask_in_thirds(j, psi[i] + x + row.z_ahead, psi[i] + x + row.y_behind);
        if (sign == 1 && s == 1) ask_in_thirds(j, current + x);
        current[x][j] += (sign == s ? weight : minor_weight) * vec(outer(project<j, sign>(psi[1 - i][x]), hopped));
      };
      hop_site<s, with_minor>(out[i], psi[i], row, place_in(row, x), factors, hops, add_current);
    };
    part(0, Sign<1>{});
    forget_loads();
    part(1, Sign<-1>{});
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
