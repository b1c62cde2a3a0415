// The hopping part of the Dirac update, for one row of sites and one batch of fields.
//
// Where S is diagonal, h takes the two-spinor with S = −s to that with S = s:
//
//   (hψ)_s(x) = 3rψ(x) − ½ Σ_j [(r + sσ_j) U_j(x) ψ(x+j) + (r − sσ_j) U_j†(x−j) ψ(x−j)].
//
// At r = 1 the spin matrices are projectors, of rank one, so a hop needs one SU(2) product. Any other r needs two.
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
struct GaugeLinks {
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
struct FreeLinks {
  std::array<Real, 3> factor_ahead;
  std::array<Real, 3> factor_behind;

  [[nodiscard]] Batch<Real> ahead(Axis j, Place at) const {
    return Batch<Real>(j == axis_x && at.next == 0 ? -factor_ahead[j] : factor_ahead[j]);
  }
  [[nodiscard]] Batch<Real> behind(Axis j, Place at) const {
    return Batch<Real>(j == axis_x && at.x == 0 ? -factor_behind[j] : factor_behind[j]);
  }
};

/// Makes the compiler load its operands again, which is cheaper than the registers to keep them.
inline void forget_loads() { std::atomic_signal_fence(std::memory_order_seq_cst); }

/// The formula at r = 1.
template <Scalar Real>
struct ProjectedHops {
  /// (hψ)_s at one site. Each forward hop is shown to see(j, hopped).
  template <int s, class Links, class See>
  TwoSpinor<Real> apply(const TwoSpinor<Real>* psi, const RowShape& row, Place at, const Links& links,
                        const See& see) const {
    const int x = at.x;
    TwoSpinor<Real> h = Real(3) * psi[x];
    const Doublet<Real> x_ahead = links.ahead(axis_x, at) * project<axis_x, s>(psi[at.next]);
    see(Along<axis_x>{}, x_ahead);
    const Doublet<Real> x_behind = links.behind(axis_x, at) * project<axis_x, -s>(psi[at.previous]);
    h += {x_ahead + x_behind, s > 0 ? x_ahead - x_behind : x_behind - x_ahead};

    const Doublet<Real> y_ahead = links.ahead(axis_y, at) * project<axis_y, s>(psi[x + row.y_ahead]);
    see(Along<axis_y>{}, y_ahead);
    const Doublet<Real> y_behind = links.behind(axis_y, at) * project<axis_y, -s>(psi[x + row.y_behind]);
    h += {y_ahead + y_behind, times_i(s > 0 ? y_ahead - y_behind : y_behind - y_ahead)};

    // Each hop along z feeds one spin component alone.
    const Doublet<Real> z_ahead = links.ahead(axis_z, at) * project<axis_z, s>(psi[x + row.z_ahead]);
    see(Along<axis_z>{}, z_ahead);
    spin<s>(h) = spin<s>(h) + z_ahead;
    spin<-s>(h) = plus_product(spin<-s>(h), links.behind(axis_z, at), project<axis_z, -s>(psi[x + row.z_behind]));
    return h;
  }

  /// The part of ψ(x) that meets a forward hop in the current.
  template <Axis j, int s>
  static Doublet<Real> facing(const TwoSpinor<Real>& psi) {
    return project<j, s>(psi);
  }
};

/// The same for any r. The spin matrix comes first, so that the product with the link adds to h as it goes.
template <Scalar Real>
struct FullHops {
  Real r;

  template <int s, class Links, class See>
  TwoSpinor<Real> apply(const TwoSpinor<Real>* psi, const RowShape& row, Place at, const Links& links,
                        const See& see) const {
    TwoSpinor<Real> h = 3 * r * psi[at.x];
    const auto both_ways = [&]<Axis j>(Along<j> axis, const TwoSpinor<Real>& ahead, const TwoSpinor<Real>& behind) {
      const TwoSpinor<Real> hopped = links.ahead(j, at) * turned<j, s>(ahead);
      see(axis, hopped);
      const TwoSpinor<Real> back = turned<j, -s>(behind);
      h = {plus_product(h.s0 + hopped.s0, links.behind(j, at), back.s0),
           plus_product(h.s1 + hopped.s1, links.behind(j, at), back.s1)};
    };
    both_ways(Along<axis_x>{}, psi[at.next], psi[at.previous]);
    both_ways(Along<axis_y>{}, psi[at.x + row.y_ahead], psi[at.x + row.y_behind]);
    both_ways(Along<axis_z>{}, psi[at.x + row.z_ahead], psi[at.x + row.z_behind]);
    return h;
  }

  template <Axis j, int s>
  static const TwoSpinor<Real>& facing(const TwoSpinor<Real>& psi) {
    return psi;
  }

  /// (r + sσ_j)ψ, and along z half of that, to suit the hop_factor.
  template <Axis j, int s>
  [[nodiscard]] TwoSpinor<Real> turned(const TwoSpinor<Real>& psi) const {
    if constexpr (j == axis_z) return {(r + s) / 2 * psi.s0, (r - s) / 2 * psi.s1};
    const TwoSpinor<Real> same = r * psi;
    if constexpr (j == axis_x)
      return s > 0 ? same + TwoSpinor<Real>{psi.s1, psi.s0} : same - TwoSpinor<Real>{psi.s1, psi.s0};
    return s > 0 ? TwoSpinor<Real>{same.s0 - times_i(psi.s1), same.s1 + times_i(psi.s0)}
                 : TwoSpinor<Real>{same.s0 + times_i(psi.s1), same.s1 - times_i(psi.s0)};
  }
};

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

/// Re a†ib. The fermions' number and their energy are sums of such terms.
template <Scalar Real>
Real twist(const TwoSpinor<Real>& a, const TwoSpinor<Real>& b) {
  return dot(a, times_i(b));
}

/// out −= i·scale·(hψ)_s along a row. Unless `twists` is null, it gets the sum of twist(ψ₊, ψ₋) for the new `out` and
/// `psi`. That costs little while they are at hand.
template <int s, Scalar Real, class Hops, class Links>
[[gnu::flatten, gnu::noinline]] void hop_row(TwoSpinor<Real>* out, const TwoSpinor<Real>* psi, RowShape row, Real scale,
                                             Hops hops, Links links, Real* twists) {
  Real sum(0);
  for (int x = 0; x < row.length; ++x) {
    const auto ask = [&](auto j, const auto& /*hopped*/) {
      ask_in_thirds(j, out + x, psi + x + row.z_ahead, psi + x + row.y_ahead, psi + x + row.z_behind);
    };
    const TwoSpinor<Real> h = hops.template apply<s>(psi, row, place_in(row, x), links, ask);
    const TwoSpinor<Real> next = out[x] - scale * times_i(h);
    out[x] = next;
    if (twists != nullptr) sum += s > 0 ? twist(next, psi[x]) : twist(psi[x], next);
  }
  if (twists != nullptr) *twists = sum;
}

/// hop_row<+1>(out[0], psi[0]) and hop_row<−1>(out[1], psi[1]) at once, for the two parts of a four-spinor. The gauge
/// current comes from the products that the forward hops make anyway, and is added to `current` with `weight`.
template <Scalar Real, class Hops, class Links>
[[gnu::flatten, gnu::noinline]] void hop_row_with_current(std::array<TwoSpinor<Real>*, 2> out,
                                                          std::array<const TwoSpinor<Real>*, 2> psi, RowShape row,
                                                          Real scale, Hops hops, Links links, Real weight,
                                                          std::array<SU2Algebra<Real>, 3>* current) {
  for (int x = 0; x < row.length; ++x) {
    const auto part = [&]<int s>(int i, std::integral_constant<int, s> /*sign*/) {
      const auto add_current = [&]<Axis j>(Along<j> axis, const auto& hopped) {
        const TwoSpinor<Real>* here = psi[i] + x;
        ask_in_thirds(axis, out[i] + x, here + row.y_ahead, here + row.z_ahead);
        current[x][j] += weight * vec(outer(Hops::template facing<j, s>(psi[1 - i][x]), hopped));
      };
      const TwoSpinor<Real> h = hops.template apply<s>(psi[i], row, place_in(row, x), links, add_current);
      out[i][x] = out[i][x] - scale * times_i(h);
    };
    part(0, std::integral_constant<int, 1>{});
    forget_loads();
    part(1, std::integral_constant<int, -1>{});
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
