// The general potential of two doublets, as a polynomial in ρ_a = φ_a†φ_a and z = φ₁†φ₂:
//
//   V₂ = m₁₁²ρ₁ + m₂₂²ρ₂ − 2Re(m₁₂²z)
//   V₄ = ½λ₁ρ₁² + ½λ₂ρ₂² + λ₃ρ₁ρ₂ + λ₄|z|² + 2Re(½λ₅z² + λ₆ρ₁z + λ₇ρ₂z)
#pragma once

#include <complex>
#include <ewlat/bosons/doublet_product.hpp>

namespace ewlat {

struct TwoDoubletQuartics {
  double lambda_1 = 0, lambda_2 = 0, lambda_3 = 0, lambda_4 = 0;
  std::complex<double> lambda_5{}, lambda_6{}, lambda_7{};
};

/// m₁₁², m₂₂² and m₁₂², in lattice units.
struct TwoDoubletMassTerms {
  double m11_squared = 0, m22_squared = 0;
  std::complex<double> m12_squared{};
};

namespace detail {

/// ρ₁, ρ₂ and z; or the derivatives of a function by them, where that by z holds z* fixed.
template <Scalar Real = double>
struct Invariants {
  Real rho_1, rho_2;
  Complex<Real> z;
};

template <Scalar Real>
Invariants<Real> invariants_of(const std::array<HiggsMatrix<Real>, 2>& phi) {
  return {norm2(phi[0]), norm2(phi[1]), doublet_product(phi[0], phi[1])};
}

/// Σ (∂f/∂ρ)ρ + 2Re[(∂f/∂z)z], which is n·f for a homogeneous f of degree n.
template <Scalar Real>
Real along(const Invariants<Real>& slope, const Invariants<Real>& at) {
  return slope.rho_1 * at.rho_1 + slope.rho_2 * at.rho_2 + 2 * (slope.z.re * at.z.re - slope.z.im * at.z.im);
}

template <Scalar Real>
Invariants<Real> slope_of(const TwoDoubletMassTerms& m) {
  return {m.m11_squared, m.m22_squared, {-m.m12_squared.real(), -m.m12_squared.imag()}};
}

template <Scalar Real>
Invariants<Real> slope_of(const TwoDoubletQuartics& q, const Invariants<Real>& at) {
  const auto number = [](std::complex<double> c) { return Complex<Real>{c.real(), c.imag()}; };
  const auto times_z = [&](std::complex<double> c) { return c.real() * at.z + c.imag() * times_i(at.z); };
  return {q.lambda_1 * at.rho_1 + q.lambda_3 * at.rho_2 + 2 * times_z(q.lambda_6).re,
          q.lambda_2 * at.rho_2 + q.lambda_3 * at.rho_1 + 2 * times_z(q.lambda_7).re,
          q.lambda_4 * Complex<Real>{at.z.re, -at.z.im} + times_z(q.lambda_5) + at.rho_1 * number(q.lambda_6) +
              at.rho_2 * number(q.lambda_7)};
}

/// V₂.
template <Scalar Real>
Real value_of(const TwoDoubletMassTerms& m, const Invariants<Real>& at) {
  return along(slope_of<Real>(m), at);
}

/// V₄.
template <Scalar Real>
Real value_of(const TwoDoubletQuartics& q, const Invariants<Real>& at) {
  return 0.5 * along(slope_of(q, at), at);
}

/// ∂(V₂ + V₄)/∂Φ_a.
template <Scalar Real>
std::array<HiggsMatrix<Real>, 2> gradient_of(const TwoDoubletMassTerms& m, const TwoDoubletQuartics& q,
                                             const std::array<HiggsMatrix<Real>, 2>& phi) {
  const Invariants<Real> two = slope_of<Real>(m);
  const Invariants<Real> four = slope_of(q, invariants_of(phi));
  const auto mixed = doublet_product_gradient(phi[0], phi[1], two.z + four.z);
  return {2 * (two.rho_1 + four.rho_1) * phi[0] + mixed[0], 2 * (two.rho_2 + four.rho_2) * phi[1] + mixed[1]};
}

}  // namespace detail
}  // namespace ewlat
