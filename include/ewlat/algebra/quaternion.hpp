// 2×2 matrices of the form q₀ + i q·σ: links, Higgs matrices and the Lie algebra of SU(2).
// The product is that of the matrices, so vec(qp) holds −q×p, the opposite of Hamilton's sign.
#pragma once

#include <cmath>
#include <ewlat/core/simd.hpp>
#include <type_traits>

namespace ewlat {

/// q₀ + i q·σ.
template <Scalar Real = double>
struct Quaternion {
  Real q0 = Real(0), q1 = Real(0), q2 = Real(0), q3 = Real(0);

  static Quaternion identity() { return {Real(1), Real(0), Real(0), Real(0)}; }

  friend Quaternion operator+(const Quaternion& a, const Quaternion& b) {
    return {a.q0 + b.q0, a.q1 + b.q1, a.q2 + b.q2, a.q3 + b.q3};
  }
  friend Quaternion operator-(const Quaternion& a, const Quaternion& b) {
    return {a.q0 - b.q0, a.q1 - b.q1, a.q2 - b.q2, a.q3 - b.q3};
  }
  friend Quaternion operator*(const Real& c, const Quaternion& a) { return {c * a.q0, c * a.q1, c * a.q2, c * a.q3}; }
  Quaternion& operator+=(const Quaternion& b) { return *this = *this + b; }
  Quaternion& operator-=(const Quaternion& b) { return *this = *this - b; }
};

/// The link U_j(x) from x to x+j: a quaternion of unit norm.
template <Scalar Real = double>
using SU2Link = Quaternion<Real>;

/// The Higgs matrix Φ = (φ̃, φ): any quaternion. norm2(Φ) = φ†φ.
template <Scalar Real = double>
using HiggsMatrix = Quaternion<Real>;

/// i a·σ, an element of the Lie algebra: an electric field, a current or a charge.
template <Scalar Real = double>
struct SU2Algebra {
  Real a1 = Real(0), a2 = Real(0), a3 = Real(0);

  friend SU2Algebra operator+(const SU2Algebra& a, const SU2Algebra& b) {
    return {a.a1 + b.a1, a.a2 + b.a2, a.a3 + b.a3};
  }
  friend SU2Algebra operator-(const SU2Algebra& a, const SU2Algebra& b) {
    return {a.a1 - b.a1, a.a2 - b.a2, a.a3 - b.a3};
  }
  friend SU2Algebra operator*(const Real& c, const SU2Algebra& a) { return {c * a.a1, c * a.a2, c * a.a3}; }
  SU2Algebra& operator+=(const SU2Algebra& b) { return *this = *this + b; }
  SU2Algebra& operator-=(const SU2Algebra& b) { return *this = *this - b; }
};

namespace detail {

/// sum + a·(±b₀, ±b₁, ±b₂, ±b₃). A product is written as four such steps, whose parts are independent and overlap.
template <int s0, int s1, int s2, int s3, Scalar Real>
Quaternion<Real> add_products(const Quaternion<Real>& sum, const Real& a, const Quaternion<Real>& b) {
  return {add_product<s0>(sum.q0, a, b.q0), add_product<s1>(sum.q1, a, b.q1), add_product<s2>(sum.q2, a, b.q2),
          add_product<s3>(sum.q3, a, b.q3)};
}

/// The product of a and b, with a† in place of a if l = −1, and b† in place of b if r = −1.
template <int l, int r, Scalar Real>
Quaternion<Real> product(Quaternion<Real> a, Quaternion<Real> b) {
  const Real a0 = r > 0 ? a.q0 : -a.q0;
  Quaternion<Real> ab{a.q0 * b.q0, a0 * b.q1, a0 * b.q2, a0 * b.q3};
  ab = add_products<-l * r, l, l * r, -l * r>(ab, a.q1, {b.q1, b.q0, b.q3, b.q2});
  ab = add_products<-l * r, -l * r, l, l * r>(ab, a.q2, {b.q2, b.q3, b.q0, b.q1});
  return add_products<-l * r, l * r, -l * r, l>(ab, a.q3, {b.q3, b.q2, b.q1, b.q0});
}

/// The adjoint of a batch of quaternions, which remembers what it came from: a product then has no signs to flip.
template <Scalar Real>
struct Adjoint : Quaternion<Real> {
  Quaternion<Real> of;

  friend Quaternion<Real> operator*(Adjoint&& a, const Quaternion<Real>& b) { return product<-1, 1>(a.of, b); }
  friend Quaternion<Real> operator*(const Quaternion<Real>& a, Adjoint&& b) { return product<1, -1>(a, b.of); }
};

}  // namespace detail

template <Scalar Real>
Quaternion<Real> operator*(const Quaternion<Real>& a, const Quaternion<Real>& b) {
  return detail::product<1, 1>(a, b);
}

/// q†.
template <Scalar Real>
std::conditional_t<detail::is_batch<Real>, detail::Adjoint<Real>, Quaternion<Real>> adjoint(const Quaternion<Real>& q) {
  const Quaternion<Real> flipped{q.q0, -q.q1, -q.q2, -q.q3};
  if constexpr (detail::is_batch<Real>) {
    return {flipped, q};
  } else {
    return flipped;
  }
}

/// ½ tr a†b.
template <Scalar Real>
Real dot(const Quaternion<Real>& a, const Quaternion<Real>& b) {
  return a.q0 * b.q0 + a.q1 * b.q1 + a.q2 * b.q2 + a.q3 * b.q3;
}
template <Scalar Real>
Real dot(const SU2Algebra<Real>& a, const SU2Algebra<Real>& b) {
  return a.a1 * b.a1 + a.a2 * b.a2 + a.a3 * b.a3;
}

/// The sum of the squares of the components.
template <Scalar Real>
Real norm2(const Quaternion<Real>& q) {
  return dot(q, q);
}
template <Scalar Real>
Real norm2(const SU2Algebra<Real>& a) {
  return dot(a, a);
}

/// a×b.
template <Scalar Real>
SU2Algebra<Real> cross(const SU2Algebra<Real>& a, const SU2Algebra<Real>& b) {
  return {a.a2 * b.a3 - a.a3 * b.a2, a.a3 * b.a1 - a.a1 * b.a3, a.a1 * b.a2 - a.a2 * b.a1};
}

/// The traceless part of q.
template <Scalar Real>
SU2Algebra<Real> vec(const Quaternion<Real>& q) {
  return {q.q1, q.q2, q.q3};
}

/// q₀ + i a·σ.
template <Scalar Real>
Quaternion<Real> quaternion(const std::type_identity_t<Real>& q0, const SU2Algebra<Real>& a) {
  return {q0, a.a1, a.a2, a.a3};
}

/// U (i a·σ) U† for a unit quaternion U: carries `a` from the end of the link to its start.
template <Scalar Real>
SU2Algebra<Real> rotate(const SU2Link<Real>& u, const SU2Algebra<Real>& a) {
  const SU2Algebra<Real> half{a.a2 * u.q3 - a.a3 * u.q2, a.a3 * u.q1 - a.a1 * u.q3, a.a1 * u.q2 - a.a2 * u.q1};
  const SU2Algebra<Real> t = half + half;                  // 2 a×u; the result is a + u₀t + t×u
  return {a.a1 + u.q0 * t.a1 + t.a2 * u.q3 - t.a3 * u.q2,  //
          a.a2 + u.q0 * t.a2 + t.a3 * u.q1 - t.a1 * u.q3,  //
          a.a3 + u.q0 * t.a3 + t.a1 * u.q2 - t.a2 * u.q1};
}

/// exp(i a·σ).
template <std::floating_point Real>
SU2Link<Real> exponential(const SU2Algebra<Real>& a) {
  const Real angle = std::sqrt(norm2(a));
  return quaternion(std::cos(angle), (angle > 0 ? std::sin(angle) / angle : Real(1)) * a);
}
template <Scalar Real>
requires detail::is_batch<Real> SU2Link<Real> exponential(const SU2Algebra<Real>& a) {
  const Real angle = sqrt(norm2(a) + 1e-36);  // a batch cannot branch at a = 0
  const auto [sine, cosine] = sin_and_cos(angle);
  return quaternion(cosine, sine / angle * a);
}

namespace detail {

/// q/|q|.
template <Scalar Real>
SU2Link<Real> normalised(const Quaternion<Real>& q) {
  using std::sqrt;
  return Real(1) / sqrt(norm2(q)) * q;
}

/// Φ/|Φ|, or 1 where Φ = 0.
inline SU2Link<> direction_of(const HiggsMatrix<>& phi) {
  return norm2(phi) > 0 ? normalised(phi) : SU2Link<>::identity();
}

/// q in another precision, or copied to all the lanes of a batch.
template <Scalar To, std::floating_point From>
Quaternion<To> convert(const Quaternion<From>& q) {
  return {To(q.q0), To(q.q1), To(q.q2), To(q.q3)};
}

}  // namespace detail
}  // namespace ewlat
