// The hopping part of the Dirac update, for one row of sites and one batch of fields.
//
// Where S is diagonal, h takes the two-spinor with S = −s to that with S = s. Along each axis, the two eigenvectors of
// σ_j go their own ways. That with σ_j = s comes mostly from ahead, and the other mostly from behind:
//
//   (hψ)_s = mψ + Σ_j Σ_± P_j^{±s} [along·T_j^{±1} + far·T_j^{±2} + against·T_j^{∓1}] ψ        P_j^± = (1 ± σ_j)/2
//
// The projectors have rank one, so each term is one SU(2) product. The plain operator has no `far`, and at r = 1 no
// `against` either.
#pragma once

#include <array>
#include <atomic>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/bosons/fields.hpp>
#include <ewlat/fermions/dirac_operator.hpp>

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

/// The factors of that formula, for |r|. At −r, h is −h with S reversed.
struct HopFactors {
  explicit HopFactors(const Hopping& hops)
      : reach(hops.reach()),
        reversed(hops.r < 0),
        on_site(std::abs(hops.on_site())),
        along(hops.term(1).a - std::abs(hops.term(1).b)),
        against(-hops.term(1).a - std::abs(hops.term(1).b)),
        far(2 * hops.term(2).a) {}

  /// What the hop over d links multiplies their product by. It includes the factor that project() leaves out.
  [[nodiscard]] double of_link(Axis j, int d) const { return (d == 1 ? along : far) * (j == axis_z ? 1 : 0.5); }

  int reach;
  bool reversed;  ///< r < 0
  double on_site;
  double along;
  double against;
  double far;
};

/// A site's three links, or products of two links, each times HopFactors::of_link and the antiperiodic sign.
template <std::floating_point Real>
using HopLinks = std::array<Quaternion<Real>, 3>;

/// One value for each distance d from −2 to 2.
template <class T>
struct Around {
  std::array<T, 5> values;

  const T& operator[](int d) const { return values[d + 2]; }
  T& operator[](int d) { return values[d + 2]; }
};

/// A row of sites: its length, and the distances in memory to the rows around it.
struct RowShape {
  int length;
  Around<Index> y;
  Around<Index> z;
};

/// The x of a site of a row, and of those around it.
using Place = Around<int>;

inline Place place_in(const RowShape& row, int x) {
  const auto ahead = [&](int d) { return x + d < row.length ? x + d : x + d - row.length; };
  const auto behind = [&](int d) { return x >= d ? x - d : x - d + row.length; };
  return {{behind(2), behind(1), x, ahead(1), ahead(2)}};
}

/// How doublets hop: with the links of a row and of the rows behind it, the same in every lane.
template <std::floating_point Real>
struct GaugeLinks {
  struct Rows {
    const HopLinks<Real>* here;
    const HopLinks<Real>* y_behind;
    const HopLinks<Real>* z_behind;
  };
  std::array<Rows, 2> over;  ///< one link, and two

  /// The product of the links between a site and the one d further along j.
  template <Axis j, int d>
  [[nodiscard]] const Quaternion<Real>& stored(const Place& at) const {
    const Rows& rows = over[(d > 0 ? d : -d) - 1];
    if constexpr (d > 0) return rows.here[at[0]][j];
    return (j == axis_x ? rows.here[at[d]] : j == axis_y ? rows.y_behind[at[0]] : rows.z_behind[at[0]])[j];
  }
  /// The matrix of T_j^d.
  template <Axis j, int d>
  [[nodiscard]] auto of(const Place& at) const {
    if constexpr (d > 0) {
      return convert<Batch<Real>>(stored<j, d>(at));
    } else {
      return adjoint(convert<Batch<Real>>(stored<j, d>(at)));
    }
  }
  static void add(SU2Algebra<Batch<Real>>& current, const SU2Algebra<Batch<Real>>& more) { current += more; }
};

/// The matrix q₀ + i·sign·q₃σ³.
template <int sign, Scalar Real>
struct DiagonalLink {
  Real q0;
  Real q3;

  /// `start` plus the second term times d.
  [[nodiscard]] Doublet<Real> plus_turn(const Doublet<Real>& start, const Doublet<Real>& d) const {
    return {{add_product<-sign>(start.up.re, q3, d.up.im), add_product<sign>(start.up.im, q3, d.up.re)},
            {add_product<sign>(start.down.re, q3, d.down.im), add_product<-sign>(start.down.im, q3, d.down.re)}};
  }
  friend Doublet<Real> operator*(const DiagonalLink& q, const Doublet<Real>& d) { return q.plus_turn(q.q0 * d, d); }
  friend Doublet<Real> plus_product(const Doublet<Real>& sum, const DiagonalLink& q, const Doublet<Real>& d) {
    return q.plus_turn(sum + q.q0 * d, d);
  }
};

/// How singlets hop with hypercharge. Their links are diagonal, which halves the products, and their current has only
/// its third component.
template <std::floating_point Real>
struct HyperLinks {
  GaugeLinks<Real> links;

  template <Axis j, int d>
  [[nodiscard]] DiagonalLink<(d > 0 ? 1 : -1), Batch<Real>> of(const Place& at) const {
    const Quaternion<Real>& link = links.template stored<j, d>(at);
    return {Batch<Real>(link.q0), Batch<Real>(link.q3)};
  }
  static void add(SU2Algebra<Batch<Real>>& current, const SU2Algebra<Batch<Real>>& more) { current.a3 += more.a3; }
};

/// How singlets hop without hypercharge: with the factors alone.
template <std::floating_point Real>
struct FreeLinks {
  std::array<Around<Real>, 3> factor;  ///< along x, without the antiperiodic sign

  template <Axis j, int d>
  [[nodiscard]] Batch<Real> of(const Place& at) const {
    return Batch<Real>(j == axis_x && at[d] != at[0] + d ? -factor[j][d] : factor[j][d]);
  }
};

/// Makes the compiler load its operands again, which is cheaper than the registers to keep them.
inline void forget_loads() { std::atomic_signal_fence(std::memory_order_seq_cst); }

template <int value>
using Int = std::integral_constant<int, value>;

/// The formula, with one, two or all three of its terms.
template <Scalar Real, int terms>
struct Hops {
  explicit Hops(const HopFactors& factors)
      : on_site(static_cast<NumberOf<Real>>(factors.on_site)),
        against(static_cast<NumberOf<Real>>(factors.against / factors.along)),
        bridge(static_cast<NumberOf<Real>>(factors.far / (factors.along * factors.along))) {}

  static constexpr int reach = terms == 3 ? 2 : 1;

  /// (hψ)_s at one site. It shows what it makes of each eigenvector to see(j, sign, along, ahead): the term `along`,
  /// and the sum of the terms that come from ahead.
  template <int s, class Links, class See>
  TwoSpinor<Real> apply(const TwoSpinor<Real>* psi, const RowShape& row, const Place& at, const Links& links,
                        const See& see) const {
    const auto bracket = [&]<Axis j, int sign>(Along<j> axis, Int<sign> way) {
      const auto from = [&](int d) {
        return project<j, sign * s>(psi[j == axis_x ? at[d] : at[0] + (j == axis_y ? row.y : row.z)[d]]);
      };
      const Doublet<Real> along = links.template of<j, sign>(at) * from(sign);
      Doublet<Real> sum = along;
      if constexpr (terms == 3) sum = plus_product(sum, links.template of<j, 2 * sign>(at), from(2 * sign));
      if constexpr (sign > 0) see(axis, way, along, sum);
      if constexpr (terms > 1) {
        const Doublet<Real> back = links.template of<j, -sign>(at) * from(-sign);
        if constexpr (sign < 0) see(axis, way, along, against * back);
        sum = sum + against * back;
      }
      return sum;
    };
    TwoSpinor<Real> h;
    spin<s>(h) = bracket(Along<axis_z>{}, Int<1>{}) + on_site * spin<s>(psi[at[0]]);
    spin<-s>(h) = bracket(Along<axis_z>{}, Int<-1>{}) + on_site * spin<-s>(psi[at[0]]);
    const auto add = [&]<Axis j, int sign>(Along<j> axis, Int<sign> way) {
      const Doublet<Real> first = bracket(axis, way);
      const Doublet<Real> second = j == axis_x ? first : times_i(first);
      h = {h.s0 + first, sign * s > 0 ? h.s1 + second : h.s1 - second};
    };
    add(Along<axis_y>{}, Int<1>{});
    add(Along<axis_y>{}, Int<-1>{});
    add(Along<axis_x>{}, Int<1>{});
    add(Along<axis_x>{}, Int<-1>{});
    return h;
  }

  Real on_site;
  Real against;  ///< over `along`, which is in the links
  Real bridge;   ///< far/along²
};

/// Asks memory for a third of each value, a few sites ahead. A site does so once for each axis: all at once, the
/// requests would fill the processor's queue, and the arithmetic would wait for it.
template <Axis j, class... Values>
void ask_in_thirds(Along<j> /*axis*/, const Values*... values) {
  constexpr int lead = 2560;
  stay_in_order();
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
template <int s, Scalar Real, class Formula, class Links>
[[gnu::flatten, gnu::noinline]] void hop_row(TwoSpinor<Real>* out, const TwoSpinor<Real>* psi, RowShape row, Real scale,
                                             Formula hops, Links links, Real* twists) {
  Real sum(0);
  for (int x = 0; x < row.length; ++x) {
    const auto ask = [&](auto j, auto sign, const auto&... /*hopped*/) {
      constexpr int d = Formula::reach;
      if (sign > 0) ask_in_thirds(j, out + x, psi + x + row.z[d], psi + x + row.y[d], psi + x + row.z[-d]);
      if (sign < 0 && d == 2) ask_in_thirds(j, psi + x + row.z[-1]);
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
template <Scalar Real, class Formula, class Links>
[[gnu::flatten, gnu::noinline]] void hop_row_with_current(std::array<TwoSpinor<Real>*, 2> out,
                                                          std::array<const TwoSpinor<Real>*, 2> psi, RowShape row,
                                                          Real scale, Formula hops, Links links, Real weight,
                                                          std::array<SU2Algebra<Real>, 3>* current) {
  for (int x = 0; x < row.length; ++x) {
    // The far hop across x uses its link too. Its ends are what the two parts bring to x, one from each side.
    std::array<std::array<Doublet<Real>, 2>, 3> of_first;
    const auto part = [&]<int s>(int i, Int<s> /*sign*/) {
      const auto add_current = [&]<Axis j, int sign>(Along<j> axis, Int<sign> /*way*/,
                                                     [[maybe_unused]] const Doublet<Real>& along,
                                                     const Doublet<Real>& ahead) {
        const TwoSpinor<Real>* here = psi[i] + x;
        if (sign > 0) ask_in_thirds(axis, out[i] + x, here + row.y[Formula::reach], here + row.z[Formula::reach]);
        // The five layers of a tile that the far hops need do not fit into the second-level cache.
        if (sign < 0 && Formula::reach == 2) ask_in_thirds(axis, here + row.z[-2], here + row.z[-1], here + row.z[1]);
        SU2Algebra<Real> sum = vec(outer(project<j, sign * s>(psi[1 - i][x]), ahead));
        if constexpr (Formula::reach == 2 && s > 0) of_first[j][sign > 0 ? 0 : 1] = along;
        if constexpr (Formula::reach == 2 && s < 0) {
          sum += (j == axis_z ? hops.bridge : hops.bridge + hops.bridge) *
                 vec(sign > 0 ? outer(of_first[j][1], along) : outer(along, of_first[j][0]));
        }
        Links::add(current[x][j], weight * sum);
      };
      const TwoSpinor<Real> h = hops.template apply<s>(psi[i], row, place_in(row, x), links, add_current);
      out[i][x] = out[i][x] - scale * times_i(h);
    };
    part(0, Int<1>{});
    forget_loads();
    part(1, Int<-1>{});
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
