// The magnetic field and force, composed from stored plaquettes. That takes half the products of the loops as
// chern_simons.hpp and terms.hpp write them, against which it is tested.
//
// A closed loop may be carried along its own edge to any of its sites. P is the plaquette in the j-k plane with the
// corners x and x+j+k. Two that share a link make an oblong, whose two ends are again carried to its corners.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/terms.hpp>

namespace ewlat::detail {

/// P at each site, by the axis i that is normal to it.
template <Scalar Real>
using Plaquettes = LinkField<SU2Link<Real>>;

/// A loop at x−j, and one at x+j, as seen from x.
template <Scalar Real>
SU2Algebra<Real> from_behind(const GaugeField<Real>& u, const SU2Algebra<Real>& loop, SiteOf<Real> x, Axis j) {
  return rotate(adjoint(u[j][x - j]), loop);
}
template <Scalar Real>
SU2Algebra<Real> from_ahead(const GaugeField<Real>& u, const SU2Algebra<Real>& loop, SiteOf<Real> x, Axis j) {
  return rotate(u[j][x], loop);
}

/// vec of the loops that P(x) makes with its neighbours behind it, as seen from x.
template <Scalar Real>
struct Neighbourly {
  SU2Algebra<Real> two_squares;  ///< P(x) + P(x−j)
  SU2Algebra<Real> wide;         ///< the oblong of P(x) and P(x−j)
  SU2Algebra<Real> tall;         ///< the oblong of P(x) and P(x−k)
};

template <Scalar Real>
Neighbourly<Real> with_neighbours(const GaugeField<Real>& u, const Lattice<SU2Link<Real>>& p, SiteOf<Real> x, Axis j,
                                  Axis k) {
  const auto behind = [&](Axis m) { return quaternion(p[x - m].q0, from_behind(u, vec(p[x - m]), x, m)); };
  return {vec(p[x]) + vec(behind(j)), vec(p[x] * behind(j)), vec(behind(k) * p[x])};
}

/// magnetic_field() from those loops.
template <Scalar Real>
BothForms<SU2Algebra<Real>> magnetic_field(const GaugeField<Real>& u, const Lattice<Neighbourly<Real>>& loops,
                                           SiteOf<Real> x, Axis j, Axis k) {
  const auto wide = [&](SiteOf<Real> y) {
    return from_ahead(u, loops[y + j].wide, y, j) + from_behind(u, loops[y - j].wide, y, j);
  };
  const auto tall = [&](SiteOf<Real> y) {
    return from_ahead(u, loops[y + k].tall, y, k) + from_behind(u, loops[y - k].tall, y, k);
  };
  const auto squares = loops[x].two_squares + from_behind(u, loops[x - k].two_squares, x, k);
  const auto oblongs = wide(x) + from_behind(u, wide(x - k), x, k) + tall(x) + from_behind(u, tall(x - j), x, j);
  return {Real(-5.0 / 6) * squares + Real(1.0 / 12) * oblongs, Real(-0.5) * squares};
}

/// The plain clover B_i alone.
template <Scalar Real>
SU2Algebra<Real> clover(const GaugeField<Real>& u, const Lattice<SU2Link<Real>>& p, SiteOf<Real> x, Axis j, Axis k) {
  const auto two_squares = [&](SiteOf<Real> y) { return vec(p[y]) + from_behind(u, vec(p[y - j]), y, j); };
  return -0.5 * (two_squares(x) + from_behind(u, two_squares(x - k), x, k));
}

/// The force of the YangMillsTerm on the link U_j(x).
template <Scalar Real>
SU2Algebra<Real> magnetic_force(const GaugeField<Real>& u, const Plaquettes<Real>& p, SiteOf<Real> x, Axis j) {
  const auto curl = [&](Axis normal, Axis m) {
    return vec(p[normal][x]) - from_behind(u, vec(p[normal][x - m]), x, m);
  };
  return 2 * (curl(next(j), next(next(j))) - curl(next(next(j)), next(j)));
}

}  // namespace ewlat::detail
