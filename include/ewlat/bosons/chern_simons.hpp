// The Chern-Simons number, as the time integral of E·B, in a plain (clover) and an improved form.
//
// A step n → n+1 adds (1/16π²) Σ_{x,i} e_i(x)·[B̄_i(x,n) + B̄_i(x,n+1)], with e_i = 2 vec(U_i(n+1) U_i†(n)) and B̄_i
// the magnetic field averaged onto the link. This is the *trapezoid* rule.
//
// The *chord* rule joins any two fields, however many steps apart, by the shortest turn exp(ie·σ/2) of each link. In
// the continuum the change of N_cs does not depend on the path, and B is quadratic along this one. So the change is
//
//   (1/8π²) Σ_x [Σ_i e_i·B̄_i + ¼ e_1·(e_2×e_3)]
//
// with B̄ half-way along the chord, and in the last term with e averaged onto the site.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <numbers>

namespace ewlat::detail {

/// A Lattice, or any other field that gives such values at such sites.
template <class Field, class T, class Real>
concept FieldOf = requires(const Field& field, SiteOf<Real> x) {
  { field[x] } -> std::convertible_to<T>;
};

/// A quantity in both forms.
template <class T>
struct BothForms {
  T improved{};
  T clover{};

  friend BothForms operator+(const BothForms& a, const BothForms& b) {
    return {a.improved + b.improved, a.clover + b.clover};
  }
};

template <Scalar Real>
using MagneticField = LinkField<BothForms<SU2Algebra<Real>>>;

/// The straight path of two links from x along j.
template <Scalar Real>
SU2Link<Real> double_link(const GaugeField<Real>& u, SiteOf<Real> x, Axis j) {
  return u[j][x] * u[j][x + j];
}

/// vec of the sum of the four a×b loops in the j-k plane that have a corner at x and turn like +j, +k, −j, −k.
/// `side_j` holds the paths of length a along j, and `side_k` those of length b along k.
template <int a, int b, Scalar Real>
SU2Algebra<Real> four_leaves(const Lattice<SU2Link<Real>>& side_j, const Lattice<SU2Link<Real>>& side_k, SiteOf<Real> x,
                             Axis j, Axis k) {
  const auto ahead = a == 1 ? x + j : x + j + j;
  const auto behind = a == 1 ? x - j : x - j - j;
  const auto above = [&](SiteOf<Real> y) { return b == 1 ? y + k : y + k + k; };
  const auto below = [&](SiteOf<Real> y) { return b == 1 ? y - k : y - k - k; };
  // From the end of the side at y back to y, round the +k side less round the −k side: vec changes sign with the turn.
  const auto back = [&](SiteOf<Real> y, SiteOf<Real> end) {
    return side_k[end] * adjoint(side_k[y] * side_j[above(y)]) -
           adjoint(side_j[below(y)] * side_k[below(end)]) * side_k[below(y)];
  };
  return vec(side_j[x] * back(x, ahead)) + vec(back(behind, x) * side_j[behind]);
}

/// B_i(x), from the links `u` and the double links `uu`.
template <Scalar Real>
BothForms<SU2Algebra<Real>> magnetic_field(const GaugeField<Real>& u, const GaugeField<Real>& uu, SiteOf<Real> x,
                                           Axis i) {
  const Axis j = next(i);
  const Axis k = next(j);
  const auto squares = four_leaves<1, 1>(u[j], u[k], x, j, k);
  const auto oblongs = four_leaves<2, 1>(uu[j], u[k], x, j, k) + four_leaves<1, 2>(u[j], uu[k], x, j, k);
  return {Real(-5.0 / 6) * squares + Real(1.0 / 12) * oblongs, Real(-0.5) * squares};
}

/// B̄_i: B_i at x−i, x, x+i and x+2i, carried to x and weighted (−1, 7, 7, −1)/12, or (0, 1, 1, 0)/2 for the clover.
template <Scalar Real, FieldOf<BothForms<SU2Algebra<Real>>, Real> Component>
BothForms<SU2Algebra<Real>> on_link(const GaugeField<Real>& u, const Component& b, SiteOf<Real> x, Axis i) {
  const auto ahead = Real(7) * b[x + i].improved - rotate(u[i][x + i], b[x + i + i].improved);
  const auto here = Real(7) * b[x].improved - rotate(adjoint(u[i][x - i]), b[x - i].improved);
  return {Real(1.0 / 12) * (here + rotate(u[i][x], ahead)),
          Real(0.5) * (b[x].clover + rotate(u[i][x], b[x + i].clover))};
}

inline constexpr double over_8pi2 = 1 / (8 * std::numbers::pi * std::numbers::pi);

/// The link half-way along the chord.
template <Scalar Real>
SU2Link<Real> half_way(const SU2Link<Real>& before, const SU2Link<Real>& after) {
  return normalised(before + after);
}

/// The e of the chord, from its second half. Padé's form of the arctangent is within 10⁻⁵ up to |e| = 1.
template <Scalar Real>
SU2Algebra<Real> chord(const SU2Link<Real>& middle, const SU2Link<Real>& after) {
  const SU2Link<Real> half = after * adjoint(middle);
  const Real cosine2 = half.q0 * half.q0;
  const Real sine2 = norm2(vec(half));
  return (60 * cosine2 + 16 * sine2) / (half.q0 * (15 * cosine2 + 9 * sine2)) * vec(half);
}

/// e_j averaged onto the site, with the weights of on_link().
template <Scalar Real, FieldOf<SU2Algebra<Real>, Real> Component>
SU2Algebra<Real> on_site(const Lattice<SU2Link<Real>>& u, const Component& e, SiteOf<Real> x, Axis j) {
  const auto behind = Real(7) * e[x - j] - rotate(adjoint(u[x - j - j]), e[x - j - j]);
  return Real(1.0 / 12) * (Real(7) * e[x] - rotate(u[x], e[x + j]) + rotate(adjoint(u[x - j]), behind));
}

template <Scalar Real>
BothForms<Real> e_dot_b(const SU2Algebra<Real>& e, const BothForms<SU2Algebra<Real>>& b) {
  return {dot(e, b.improved), dot(e, b.clover)};
}

/// B̄ on all links, without SIMD.
template <std::same_as<double> Real>
MagneticField<Real> magnetic_field_on_links(const GaugeField<Real>& u) {
  const Geometry& box = u.geometry();
  const auto on_each_link = [&](auto field, const auto& formula) {
    for (const Axis i : axes) for_each_site(box, [&](Site x) { field[i][x] = formula(x, i); });
    return field;
  };
  const auto uu = on_each_link(GaugeField<>(box), [&](Site x, Axis i) { return double_link(u, x, i); });
  const auto b = on_each_link(MagneticField<double>(box), [&](Site x, Axis i) { return magnetic_field(u, uu, x, i); });
  return on_each_link(MagneticField<double>(box), [&](Site x, Axis i) { return on_link(u, b[i], x, i); });
}

}  // namespace ewlat::detail
