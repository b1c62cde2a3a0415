// The U(1) field of hypercharge, at one site. It is one real number B_j(x) on each link, and is not compact.
//
//   H_j = exp(iB_j σ³/2)        Φ → GΦK†        B_j(x) → B_j(x) + α(x) − α(x+j)        K = exp(iασ³/2)
#pragma once

#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/fields.hpp>

namespace ewlat {
namespace detail {

/// exp(iα/2).
template <Scalar Real>
Complex<Real> half_phase(const Real& alpha) {
  const auto [sine, cosine] = sin_and_cos(Real(0.5) * alpha);
  return {cosine, sine};
}

/// exp(iασ³/2).
inline SU2Link<> hyper_link(double alpha) {
  const auto [cosine, sine] = half_phase(alpha);
  return {cosine, 0, 0, sine};
}

/// The H_j, with which the singlets hop as the doublets do with U_j.
template <std::same_as<double> Real>
GaugeField<Real> hyper_links(const LinkField<Real>& b) {
  GaugeField<Real> h(b.geometry());
  for (const Axis j : axes) for_each_site(b.geometry(), [&](Site x) { h[j][x] = hyper_link(b[j][x]); });
  return h;
}

/// vec(p†q)₃.
template <Scalar Real>
Real hyper_product(const HiggsMatrix<Real>& p, const HiggsMatrix<Real>& q) {
  return -doublet_product(p, q).im;
}

}  // namespace detail

/// C_jk(x) = B_j(x) + B_k(x+j) − B_j(x+k) − B_k(x). It is the exact opposite of C_kj(x), also in its rounding.
template <Scalar Real>
Real curl(const LinkField<Real>& b, SiteOf<Real> x, Axis j, Axis k) {
  return (b[j][x] - b[j][x + k]) - (b[k][x] - b[k][x + j]);
}

/// Parallel transport of a doublet from x+j to x: U_j(x) Φ H_j†(x), with H = 1 in a theory without hypercharge.
template <Scalar Real, int D, int S>
HiggsMatrix<Real> transport_from_ahead(const BosonFields<Real, D, S>& f, const HiggsMatrix<Real>& phi, SiteOf<Real> x,
                                       Axis j) {
  const HiggsMatrix<Real> moved = f.u[j][x] * phi;
  return f.b ? doublet_times(moved, detail::half_phase((*f.b)[j][x])) : moved;
}

/// The same from x−j: U_j†(x−j) Φ H_j(x−j).
template <Scalar Real, int D, int S>
HiggsMatrix<Real> transport_from_behind(const BosonFields<Real, D, S>& f, const HiggsMatrix<Real>& phi, SiteOf<Real> x,
                                        Axis j) {
  const HiggsMatrix<Real> moved = adjoint(f.u[j][x - j]) * phi;
  return f.b ? doublet_times(moved, detail::half_phase(-(*f.b)[j][x - j])) : moved;
}

}  // namespace ewlat
