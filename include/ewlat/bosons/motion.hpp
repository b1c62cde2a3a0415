// The two moves that make up a time step, at one site. A *kick* changes the momenta by the forces, and a *drift*
// changes the fields by the momenta. Each keeps Gauss's law, and serves plain fields and packed ones.
#pragma once

#include <ewlat/bosons/terms.hpp>

namespace ewlat::detail {

/// Σ_j (E_j²/2g² + Ḃ_j²/2g′²) + Σ_a |Π_a|² + ½ Σ Ṡ².
template <Scalar Real, int D, int S>
Real kinetic_energy(const BosonMomenta<Real, D, S>& p, const BosonCouplings& couplings, SiteOf<Real> x) {
  Real sum = 0.5 / couplings.g2 * (norm2(p.e[axis_x][x]) + norm2(p.e[axis_y][x]) + norm2(p.e[axis_z][x]));
  for (int a = 0; a < D; ++a) sum += norm2(p.doublet(a)[x]);
  for (int s = 0; s < S; ++s) sum += 0.5 * p.singlet[s][x] * p.singlet[s][x];
  if (!p.b) return sum;
  for (const Axis j : axes) sum += 0.5 / couplings.g2_y() * (*p.b)[j][x] * (*p.b)[j][x];
  return sum;
}

/// The largest E² of some links, and their sum.
template <Scalar Real>
struct ElectricSquares {
  Largest<Real> largest;
  Real sum = Real(0);

  friend ElectricSquares operator+(const ElectricSquares& a, const ElectricSquares& b) {
    return {a.largest + b.largest, a.sum + b.sum};
  }
};

template <Scalar Real, int D, int S>
ElectricSquares<Real> electric_squares(const BosonMomenta<Real, D, S>& p, SiteOf<Real> x) {
  const auto along = [&](Axis j) { return ElectricSquares<Real>{{norm2(p.e[j][x])}, norm2(p.e[j][x])}; };
  return along(axis_x) + along(axis_y) + along(axis_z);
}

/// Adds h times its force to each momentum.
template <Scalar Real, int D, int S>
void kick(BosonMomenta<Real, D, S>& p, const BosonForce<Real, D, S>& force, double h, SiteOf<Real> x) {
#pragma GCC unroll 3
  for (const Axis j : axes) p.e[j][x] += h * force.link[j];
  for (int a = 0; a < D; ++a) p.doublet(a)[x] += h * force.doublet[a];
  for (int s = 0; s < S; ++s) p.singlet[s][x] += h * force.singlet[s];
  if (!p.b) return;
#pragma GCC unroll 3
  for (const Axis j : axes) (*p.b)[j][x] += h * force.b[j];
}

/// The same with the force of a term at time t.
template <Scalar Real, int D, int S, ActionTerm<BosonFields<double, D, S>> Term>
void kick(BosonMomenta<Real, D, S>& p, const Term& term, const BosonFields<Real, D, S>& f, double t, double h,
          SiteOf<Real> x) {
  BosonForce<Real, D, S> force;
  term.add_force(force, f, x, t);
  kick(p, force, h, x);
}

/// The same with the force of the fermions. at(field) is the value of one of its fields at x.
template <Scalar Real, int D, int S, class At>
void kick(BosonMomenta<Real, D, S>& p, const FermionForce& force, const BosonCouplings& couplings, double h,
          SiteOf<Real> x, const At& at) {
  const auto current = at(force.current);
  for (const Axis j : axes) p.e[j][x] -= h * couplings.g2 * current[j];
  for (int a = 0; a < std::ssize(force.yukawa); ++a) p.doublet(a)[x] -= h * at(force.yukawa[a]);
  if (!force.current_y) return;
  const auto current_y = at(*force.current_y);
  for (const Axis j : axes) (*p.b)[j][x] -= h * couplings.g2_y() * current_y[j];
}

/// How a drift turns a link by e = hE/2.
enum class Turn {
  leapfrog,  ///< by √(1−e²) + i e·σ, as the action in discrete time demands. |e| > 1 gives NaN
  exact,     ///< by exp(i e·σ), which solves the equation of motion at constant E
};

/// In float, rounding would take a link off the group within some thousand steps. One Newton step brings it back.
template <Scalar Real>
SU2Link<Real> kept_unitary(const SU2Link<Real>& u) {
  if constexpr (std::same_as<NumberOf<Real>, float>) return u + 0.5 * (1 - norm2(u)) * u;
  return u;
}

/// Φ += hΠ, S += hṠ and B += hḂ.
template <Scalar Real, int D, int S>
void drift_linear(BosonFields<Real, D, S>& f, const BosonMomenta<Real, D, S>& p, double h, SiteOf<Real> x) {
  for (int a = 0; a < D; ++a) f.doublet(a)[x] += h * p.doublet(a)[x];
  for (int s = 0; s < S; ++s) f.singlet[s][x] += h * p.singlet[s][x];
  if (!f.b) return;
#pragma GCC unroll 3
  for (const Axis j : axes) (*f.b)[j][x] += h * (*p.b)[j][x];
}

/// Those move, and U is turned from the left.
template <Turn turn, Scalar Real, int D, int S>
void drift(BosonFields<Real, D, S>& f, const BosonMomenta<Real, D, S>& p, double h, SiteOf<Real> x) {
  using std::sqrt;
  drift_linear(f, p, h, x);
#pragma GCC unroll 3
  for (const Axis j : axes) {
    const SU2Algebra<Real> e = h / 2 * p.e[j][x];
    if constexpr (turn == Turn::leapfrog) {
      f.u[j][x] = kept_unitary(quaternion(sqrt(1 - norm2(e)), e) * f.u[j][x]);
    } else {
      f.u[j][x] = kept_unitary(exponential(e) * f.u[j][x]);
    }
  }
}

}  // namespace ewlat::detail
