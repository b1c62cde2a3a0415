// One site's fermions.
//
// Four-spinors are stored in the basis where S = iβγ₅ is diagonal. With Pauli matrices τ that act on (plus, minus)
// and σ that act within a two-spinor: β = τ₁, γ₅ = −τ₂, S = τ₃, α_j = τ₂σ_j.
#pragma once

#include <array>
#include <ewlat/algebra/quaternion.hpp>

namespace ewlat {

/// A complex number. Unlike std::complex it may hold SIMD batches.
template <Scalar Real = double>
struct Complex {
  Real re = Real(0), im = Real(0);

  friend Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
  friend Complex operator-(const Complex& a, const Complex& b) { return {a.re - b.re, a.im - b.im}; }
  friend Complex operator*(const Real& c, const Complex& a) { return {c * a.re, c * a.im}; }
};

/// The two isospin components of Ψ, or the up and the down singlet of η.
template <Scalar Real = double>
struct Doublet {
  Complex<Real> up, down;

  friend Doublet operator+(const Doublet& a, const Doublet& b) { return {a.up + b.up, a.down + b.down}; }
  friend Doublet operator-(const Doublet& a, const Doublet& b) { return {a.up - b.up, a.down - b.down}; }
  friend Doublet operator*(const Real& c, const Doublet& a) { return {c * a.up, c * a.down}; }
};

/// The two spin components of one eigenvalue of S.
template <Scalar Real = double>
struct TwoSpinor {
  Doublet<Real> s0, s1;

  friend TwoSpinor operator+(const TwoSpinor& a, const TwoSpinor& b) { return {a.s0 + b.s0, a.s1 + b.s1}; }
  friend TwoSpinor operator-(const TwoSpinor& a, const TwoSpinor& b) { return {a.s0 - b.s0, a.s1 - b.s1}; }
  friend TwoSpinor operator*(const Real& c, const TwoSpinor& a) { return {c * a.s0, c * a.s1}; }
  TwoSpinor& operator+=(const TwoSpinor& b) { return *this = *this + b; }
};

/// The parts with S = +1 and S = −1.
template <Scalar Real = double>
struct FourSpinor {
  TwoSpinor<Real> plus, minus;
};

/// ψ(x) = (Ψ, η) for Nflavour families.
template <int Nflavour, Scalar Real = double>
requires(Nflavour >= 1) struct WilsonFermion {
  std::array<FourSpinor<Real>, Nflavour> doublet;  ///< Ψ
  std::array<FourSpinor<Real>, Nflavour> singlet;  ///< η = (χ, ξ)
};

template <Scalar Real>
Complex<Real> times_i(const Complex<Real>& z) {
  return {-z.im, z.re};
}
template <Scalar Real>
Doublet<Real> times_i(const Doublet<Real>& d) {
  return {times_i(d.up), times_i(d.down)};
}
template <Scalar Real>
TwoSpinor<Real> times_i(const TwoSpinor<Real>& s) {
  return {times_i(s.s0), times_i(s.s1)};
}

namespace detail {

/// The quaternion with the components Re a†τ_α b, where τ = (1, iσ¹, iσ², iσ³). Currents and forces have this form.
template <Scalar Real>
Quaternion<Real> outer(const Doublet<Real>& a, const Doublet<Real>& b) {
  const auto& [up, down] = b;
  Quaternion<Real> sum = a.up.im * Quaternion<Real>{up.im, down.re, down.im, up.re};
  sum = add_products<1, -1, 1, -1>(sum, a.up.re, {up.re, down.im, down.re, up.im});
  sum = add_products<1, -1, -1, 1>(sum, a.down.re, {down.re, up.im, up.re, down.im});
  return add_products<1, 1, -1, -1>(sum, a.down.im, {down.im, up.re, up.im, down.re});
}
template <Scalar Real>
Quaternion<Real> outer(const TwoSpinor<Real>& a, const TwoSpinor<Real>& b) {
  return outer(a.s0, b.s0) + outer(a.s1, b.s1);
}

/// `start` plus the traceless part of q, or of q† if l = −1, times d. As a matrix,
/// q = [[q₀ + iq₃, q₂ + iq₁], [−q₂ + iq₁, q₀ − iq₃]].
template <int l, Scalar Real>
Doublet<Real> plus_turn(const Doublet<Real>& start, const Quaternion<Real>& q, Doublet<Real> d) {
  const auto& [up, down] = d;
  Quaternion<Real> qd{start.up.re, start.up.im, start.down.re, start.down.im};
  qd = add_products<-l, l, -l, l>(qd, q.q1, {down.im, down.re, up.im, up.re});
  qd = add_products<l, l, -l, -l>(qd, q.q2, {down.re, down.im, up.re, up.im});
  qd = add_products<-l, l, l, -l>(qd, q.q3, {up.im, up.re, down.im, down.re});
  return {{qd.q0, qd.q1}, {qd.q2, qd.q3}};
}

/// q d, or q†d if l = −1.
template <int l, Scalar Real>
Doublet<Real> product(const Quaternion<Real>& q, const Doublet<Real>& d) {
  return plus_turn<l>(q.q0 * d, q, d);
}

/// sum + q d, in no more operations than q d.
template <Scalar Real>
Doublet<Real> plus_product(const Doublet<Real>& sum, const Adjoint<Real>& q, const Doublet<Real>& d) {
  return plus_turn<-1>(sum + q.q0 * d, q.of, d);
}

template <Scalar Real>
Doublet<Real> plus_product(const Doublet<Real>& sum, const Quaternion<Real>& q, const Doublet<Real>& d) {
  return plus_turn<1>(sum + q.q0 * d, q, d);
}
template <Scalar Real>
Doublet<Real> plus_product(const Doublet<Real>& sum, const Real& q, const Doublet<Real>& d) {
  return sum + q * d;
}

template <Scalar Real>
Doublet<Real> operator*(Adjoint<Real>&& q, const Doublet<Real>& d) {
  return product<-1>(q.of, d);
}
template <Scalar Real>
TwoSpinor<Real> operator*(Adjoint<Real>&& q, const TwoSpinor<Real>& s) {
  return {product<-1>(q.of, s.s0), product<-1>(q.of, s.s1)};
}

}  // namespace detail

/// A link or a Higgs matrix acts on isospin.
template <Scalar Real>
Doublet<Real> operator*(const Quaternion<Real>& q, const Doublet<Real>& d) {
  return detail::product<1>(q, d);
}
template <Scalar Real>
TwoSpinor<Real> operator*(const Quaternion<Real>& q, const TwoSpinor<Real>& s) {
  return {q * s.s0, q * s.s1};
}

/// Re a†b.
template <Scalar Real>
Real dot(const TwoSpinor<Real>& a, const TwoSpinor<Real>& b) {
  return detail::outer(a, b).q0;
}
template <Scalar Real>
Real dot(const FourSpinor<Real>& a, const FourSpinor<Real>& b) {
  return dot(a.plus, b.plus) + dot(a.minus, b.minus);
}
template <int Nflavour, Scalar Real>
Real dot(const WilsonFermion<Nflavour, Real>& a, const WilsonFermion<Nflavour, Real>& b) {
  Real sum(0);
  for (int f = 0; f < Nflavour; ++f) sum += dot(a.doublet[f], b.doublet[f]) + dot(a.singlet[f], b.singlet[f]);
  return sum;
}

/// βψ.
template <Scalar Real>
FourSpinor<Real> beta(const FourSpinor<Real>& psi) {
  return {psi.minus, psi.plus};
}

/// γ₅ψ.
template <Scalar Real>
FourSpinor<Real> gamma5(const FourSpinor<Real>& psi) {
  return {times_i(psi.minus), Real(-1) * times_i(psi.plus)};
}

}  // namespace ewlat
