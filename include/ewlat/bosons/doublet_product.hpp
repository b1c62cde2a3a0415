// The gauge-invariant product z = φ₁†φ₂ of two doublets, and the gradient of a real function of it.
#pragma once

#include <array>
#include <ewlat/algebra/spinor.hpp>

namespace ewlat {

/// z = φ₁†φ₂.
template <Scalar Real>
Complex<Real> doublet_product(const HiggsMatrix<Real>& p, const HiggsMatrix<Real>& q) {
  return {dot(p, q), p.q3 * q.q0 - p.q0 * q.q3 + p.q2 * q.q1 - p.q1 * q.q2};
}

/// The Higgs matrix of the doublet cφ, which is Φ(Re c − iσ₃ Im c).
template <Scalar Real>
HiggsMatrix<Real> doublet_times(const HiggsMatrix<Real>& phi, const Complex<Real>& c) {
  return c.re * phi + c.im * HiggsMatrix<Real>{phi.q3, phi.q2, -phi.q1, -phi.q0};
}

/// The gradient by Φ₁ and by Φ₂ of a real function f(z), given ∂f/∂z at fixed z*.
template <Scalar Real>
std::array<HiggsMatrix<Real>, 2> doublet_product_gradient(const HiggsMatrix<Real>& p, const HiggsMatrix<Real>& q,
                                                          const Complex<Real>& by_z) {
  return {doublet_times(q, {2 * by_z.re, 2 * by_z.im}), doublet_times(p, {2 * by_z.re, -2 * by_z.im})};
}

}  // namespace ewlat
