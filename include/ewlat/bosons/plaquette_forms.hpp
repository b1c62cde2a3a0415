// The magnetic field, composed from stored plaquettes. That takes half the products of the loops as chern_simons.hpp
// writes them, against which it is tested.
//
// A closed loop may be carried along its own edge to any of its sites. P is the plaquette in the j-k plane with the
// corners x and x+j+k. Two that share a link make an oblong, whose two ends are again carried to its corners.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/terms.hpp>

namespace ewlat::detail {

/// A loop at x−j, as seen from x.
template <Scalar Real>
SU2Algebra<Real> from_behind(const GaugeField<Real>& u, const SU2Algebra<Real>& loop, SiteOf<Real> x, Axis j) {
  return rotate(adjoint(u[j][x - j]), loop);
}

/// vec of some loops in the plane, as seen from x. Those of each shape are summed.
template <Scalar Real>
struct PlaneLoops {
  SU2Algebra<Real> squares;
  SU2Algebra<Real> wide;  ///< two links along j
  SU2Algebra<Real> tall;  ///< two links along k
};

/// The squares P(x) and P(x−j), and the oblongs that P(x) makes with P(x−j) and with P(x−k).
template <Scalar Real, FieldOf<SU2Link<Real>, Real> Squares>
PlaneLoops<Real> with_neighbours(const GaugeField<Real>& u, const Squares& p, SiteOf<Real> x, Axis j, Axis k) {
  const auto behind = [&](Axis m) { return quaternion(p[x - m].q0, from_behind(u, vec(p[x - m]), x, m)); };
  return {vec(p[x]) + vec(behind(j)), vec(p[x] * behind(j)), vec(behind(k) * p[x])};
}

/// From those: all four squares that meet at x, and of each kind of oblong the two that have a lower corner there.
template <Scalar Real, FieldOf<PlaneLoops<Real>, Real> Loops>
PlaneLoops<Real> at_corners(const GaugeField<Real>& u, const Loops& loops, SiteOf<Real> x, Axis j, Axis k) {
  return {loops[x].squares + from_behind(u, loops[x - k].squares, x, k),
          rotate(u[j][x], loops[x + j].wide) + from_behind(u, loops[x - j].wide, x, j),
          rotate(u[k][x], loops[x + k].tall) + from_behind(u, loops[x - k].tall, x, k)};
}

/// From those in turn: magnetic_field().
template <Scalar Real, FieldOf<PlaneLoops<Real>, Real> Loops>
BothForms<SU2Algebra<Real>> magnetic_field(const GaugeField<Real>& u, const Loops& corners, SiteOf<Real> x, Axis j,
                                           Axis k) {
  const auto [squares, wide, tall] = corners[x];
  const auto oblongs =
      wide + from_behind(u, corners[x - k].wide, x, k) + tall + from_behind(u, corners[x - j].tall, x, j);
  return {Real(-5.0 / 6) * squares + Real(1.0 / 12) * oblongs, Real(-0.5) * squares};
}

/// The plain clover B_i alone.
template <Scalar Real, FieldOf<SU2Link<Real>, Real> Squares>
SU2Algebra<Real> clover(const GaugeField<Real>& u, const Squares& p, SiteOf<Real> x, Axis j, Axis k) {
  const auto two_squares = [&](SiteOf<Real> y) { return vec(p[y]) + from_behind(u, vec(p[y - j]), y, j); };
  return -0.5 * (two_squares(x) + from_behind(u, two_squares(x - k), x, k));
}

}  // namespace ewlat::detail
