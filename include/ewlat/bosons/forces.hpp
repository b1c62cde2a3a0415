// The energy of the bosons at a site, the forces that follow from it, and Gauss's law.
// Each formula serves plain fields and folded ones (lattice/fold.hpp).
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/bosons/potential.hpp>

namespace ewlat {

/// U_j(x) U_k(x+j) U_j†(x+k) U_k†(x).
template <Scalar Real>
SU2Link<Real> plaquette(const GaugeField<Real>& u, Site x, Axis j, Axis k) {
  return u[j][x] * u[k][x + j] * adjoint(u[k][x] * u[j][x + k]);
}

/// The gauge-covariant Laplacian: Σ_j U_j(x) Φ(x+j) + U_j†(x−j) Φ(x−j) − 2Φ(x).
template <Scalar Real>
HiggsMatrix<Real> laplacian(const GaugeField<Real>& u, const HiggsField<Real>& phi, Site x) {
  HiggsMatrix<Real> sum = Real(-6) * phi[x];
#pragma GCC unroll 3
  for (const Axis j : axes) sum += u[j][x] * phi[x + j] + adjoint(u[j][x - j]) * phi[x - j];
  return sum;
}

namespace detail {

/// |Π|² + Σ_j E_j²/2g².
template <Scalar Real>
Real kinetic_energy(const BosonMomenta<Real>& p, double g2, Site x) {
  Real electric(0);
  for (const Axis j : axes) electric += norm2(p.e[j][x]);
  return norm2(p.pi[x]) + Real(0.5 / g2) * electric;
}

/// Σ_{j<k} (4/g²)(1 − plaquette₀) + Σ_j |U_j Φ(x+j) − Φ|² + V(ρ).
template <Potential V>
double static_energy(const BosonFields<>& f, double g2, const V& potential, double t, Site x) {
  double sum = potential.energy(norm2(f.phi[x]), t);
#pragma GCC unroll 3
  for (const Axis j : axes) {
    sum += 4 / g2 * (1 - plaquette(f.u, x, j, next(j)).q0) + norm2(f.u[j][x] * f.phi[x + j] - f.phi[x]);
  }
  return sum;
}

/// dΠ/dt = −½ ∂(static energy)/∂Φ.
template <Scalar Real, Potential V>
HiggsMatrix<Real> higgs_force(const BosonFields<Real>& f, const V& potential, double t, Site x) {
  const Real slope = lanewise([&](double rho) { return potential.slope(rho, t); }, norm2(f.phi[x]));
  return laplacian(f.u, f.phi, x) - slope * f.phi[x];
}

/// The paths from x+j to x that close the link U_j(x) into a plaquette on the side +k, and on the side −k.
template <Scalar Real>
Quaternion<Real> staples(const GaugeField<Real>& u, Site x, Axis j, Axis k) {
  return u[k][x + j] * adjoint(u[k][x] * u[j][x + k]) + adjoint(u[j][x - k] * u[k][x + j - k]) * u[k][x - k];
}

/// dE_j/dt = −2 vec(W_j) − g² vec(U_j(x) Φ(x+j) Φ†(x)), where W_j is the sum of the plaquettes that start with U_j(x).
template <Scalar Real>
SU2Algebra<Real> gauge_force(const BosonFields<Real>& f, double g2, Site x, Axis j) {
  const Quaternion<Real> around = staples(f.u, x, j, next(j)) + staples(f.u, x, j, next(next(j)));
  return vec(f.u[j][x] * (Real(-2) * around - Real(g2) * (f.phi[x + j] * adjoint(f.phi[x]))));
}

/// Π += dt F_Φ and E += dt F_j at site x, without the fermions.
template <Scalar Real, Potential V>
void kick(BosonMomenta<Real>& p, const BosonFields<Real>& f, double g2, const V& potential, double t, double dt,
          Site x) {
  p.pi[x] += Real(dt) * higgs_force(f, potential, t, x);
#pragma GCC unroll 3
  for (const Axis j : axes) p.e[j][x] += Real(dt) * gauge_force(f, g2, x, j);
}

/// The fermions' part of the same.
template <Scalar Real>
void kick(BosonMomenta<Real>& p, const FermionSource<Real>& source, double g2, double dt, Site x) {
  p.pi[x] -= Real(dt) * source.yukawa;
  for (const Axis j : axes) p.e[j][x] -= Real(dt * g2) * source.current[j];
}

/// Φ += dt Π and U ← (√(1−e²) + i e·σ) U with e = dt E/2, at site x. A link with |e| > 1 turns into NaN.
template <Scalar Real>
void drift(BosonFields<Real>& f, const BosonMomenta<Real>& p, double dt, Site x) {
  using std::sqrt;
  f.phi[x] += Real(dt) * p.pi[x];
#pragma GCC unroll 3
  for (const Axis j : axes) {
    const SU2Algebra<Real> e = Real(dt / 2) * p.e[j][x];
    f.u[j][x] = quaternion(sqrt(Real(1) - norm2(e)), e) * f.u[j][x];
  }
}

/// The bosons' part of Gauss's law: the covariant divergence of E over g², plus vec(ΠΦ†). It equals the fermions'
/// charge.
inline SU2Algebra<> boson_charge(const BosonFields<>& f, const BosonMomenta<>& p, double g2, Site x) {
  SU2Algebra<> divergence;
#pragma GCC unroll 3
  for (const Axis j : axes) divergence += p.e[j][x] - rotate(adjoint(f.u[j][x - j]), p.e[j][x - j]);
  return 1 / g2 * divergence + vec(p.pi[x] * adjoint(f.phi[x]));
}

}  // namespace detail
}  // namespace ewlat
