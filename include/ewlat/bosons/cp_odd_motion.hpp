// The drift of the links under the CP-odd term, at one site. docs/equations.md has the term.
//
// A step adds (1/8π²) Σ_{x,i} e_i·b_i to the action, where b_i is θB_i averaged onto the link and B_i is the plain
// clover. The links move one direction i at a time. B_i holds only links of the other two, j and k, so each turn is
// explicit. It also pushes on the momenta of those links, and of the scalars in θ. E is the canonical momentum.
#pragma once

#include <ewlat/bosons/plaquette_forms.hpp>
#include <ewlat/bosons/view.hpp>

namespace ewlat::detail {

/// θB_i at the two ends of the link U_i(x), both as seen from x. Their mean is b_i.
template <Scalar Real, FieldOf<SU2Algebra<Real>, Real> Component>
std::array<SU2Algebra<Real>, 2> link_ends(const Lattice<SU2Link<Real>>& u_i, const Lattice<Real>& theta,
                                          const Component& b, SiteOf<Real> x, Axis i) {
  return {theta[x] * b[x], theta[x + i] * rotate(u_i[x], b[x + i])};
}

/// The turn w₀ + i w·σ of a link: the solution of w + w₀(l + r) = dt E/2 + (l − r)×w, for `ends` = (l, r) and
/// `half_turn` = dt E/2. If there is none it is NaN.
template <Scalar Real>
SU2Link<Real> cp_odd_turn(const SU2Algebra<Real>& half_turn, const std::array<SU2Algebra<Real>, 2>& ends) {
  using std::sqrt;
  const SU2Algebra<Real> d = ends[0] - ends[1];
  const Real n = 1 + norm2(d);
  // n times the solution v of v − d×v = a. Then n w = u − w₀y, and w₀² + w² = 1 is a quadratic equation.
  const auto solve = [&](const SU2Algebra<Real>& a) { return a + cross(d, a) + dot(d, a) * d; };
  const SU2Algebra<Real> u = solve(half_turn);
  const SU2Algebra<Real> y = solve(ends[0] + ends[1]);
  const Real leading = n * n + norm2(y);
  const Real w0 = 1 / leading * (dot(u, y) + sqrt(dot(u, y) * dot(u, y) + leading * (n * n - norm2(u))));
  return quaternion(w0, 1 / n * (u - w0 * y));
}

/// What the plaquette at x in the j-k plane adds to the momenta of its four links.
template <Scalar Real>
struct PlaquettePush {
  SU2Algebra<Real> near_j;  ///< to E_j(x)
  SU2Algebra<Real> near_k;  ///< to E_k(x)
  SU2Algebra<Real> far_j;   ///< to E_j(x+k)
  SU2Algebra<Real> far_k;   ///< to E_k(x+j)
};

/// The gradient of 4 Σ_y a(y)·B_i(y) by the links of the plaquette `p` at x. With all four corners' a carried to x,
/// each link's share is p₀ times their sum, plus a cross product in which the corners before and after it differ in
/// sign.
template <Scalar Real, std::invocable<SiteOf<Real>> Weight>
PlaquettePush<Real> plaquette_push(const GaugeField<Real>& u, const SU2Link<Real>& p, const Weight& a, SiteOf<Real> x,
                                   Axis j, Axis k) {
  const SU2Algebra<Real> here = a(x);
  const SU2Algebra<Real> along_j = rotate(u[j][x], a(x + j));
  const SU2Algebra<Real> across = rotate(u[j][x] * u[k][x + j], a(x + j + k));
  const SU2Algebra<Real> along_k = rotate(u[k][x], a(x + k));
  const SU2Algebra<Real> all = here + along_j + across + along_k;
  const auto share = [&](const SU2Algebra<Real>& before) { return p.q0 * all + cross(before + before - all, vec(p)); };
  return {.near_j = Real(-1) * share(here + along_k),
          .near_k = share(along_k),
          .far_j = rotate(adjoint(u[k][x]), share({})),
          .far_k = Real(-1) * rotate(adjoint(u[j][x]), share(all - across))};
}

/// Adds a multiple of the field g²b/8π² to E. The canonical E exceeds the electric field by that field. This is plain,
/// and not for every step.
template <std::same_as<double> Real>
void add_cp_odd_shift(LinkField<SU2Algebra<Real>>& e, double factor, const GaugeField<>& u, const Lattice<Real>& theta,
                      double g2) {
  const Geometry& box = u.geometry();
  for (const Axis i : axes) {
    const auto p = make_lattice(box, [&](Site x) { return plaquette(u, x, next(i), next(next(i))); });
    const auto b = make_lattice(box, [&](Site x) { return clover(u, p, x, next(i), next(next(i))); });
    for_each_site(box, [&](Site x) {
      const auto ends = link_ends(u[i], theta, b, x, i);
      e[i][x] += factor * g2 * over_8pi2 / 2 * (ends[0] + ends[1]);
    });
  }
}

/// The same with the θ of an action, if it has one.
template <FieldContent Fields, class Action>
void add_cp_odd_shift(LinkField<SU2Algebra<>>& e, double factor, const BosonView& f, const Action& action, double g2) {
  if (!action.cp_odd()) return;
  const auto theta = make_lattice(f.geometry(), [&](Site x) { return action.theta(f.scalars_at<Fields>(x)); });
  add_cp_odd_shift(e, factor, copy_of(f.links()), theta, g2);
}

/// Gives a start the canonical E for the zero from which an action measures θ. So its electric field does not depend on
/// that zero.
template <int D, int S, class Action>
void follow_theta_zero(ScalarStart<D, S>& start, const Action& action) {
  check(start);
  const double before = std::exchange(start.origin.matching.theta_zero, action.matching().theta_zero);
  const double rise = action.theta_at(before) - action.theta_at(action.matching().theta_zero);
  if (rise == 0 || has_unit_links(start) || !start.u) return;
  if (!start.e) start.e.emplace(start.geometry());
  add_cp_odd_shift(*start.e, 1, *start.u, Lattice<double>(start.geometry(), rise), action.bosons().g2);
}

}  // namespace ewlat::detail
