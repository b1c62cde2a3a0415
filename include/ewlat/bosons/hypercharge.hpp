// The U(1) field of hypercharge, at one site. It is one real number B_j(x) on each link, and is not compact.
//
//   H_j = exp(iB_j σ³/2)        Φ → GΦK†        B_j(x) → B_j(x) + α(x) − α(x+j)        K = exp(iασ³/2)
#pragma once

#include <ewlat/bosons/doublet_product.hpp>
#include <ewlat/bosons/fields.hpp>
#include <numbers>

namespace ewlat {
namespace detail {

inline constexpr auto over_factorial = [] {
  std::array<double, 18> list{1};
  for (std::size_t n = 1; n < list.size(); ++n) list[n] = list[n - 1] / static_cast<double>(n);
  return list;
}();

/// exp(iα/2), to the rounding of α. It has no branches: those of a library's sine would double the time of a kick.
template <Scalar Real>
Complex<Real> half_phase(const Real& alpha) {
  using std::nearbyint;
  using std::numbers::pi;
  // Taylor's series of a quarter of the angle, which is then at most π/4.
  const Real y = add_product<-1>(Real(1.0 / 8) * alpha, Real(pi / 2), nearbyint(Real(1 / (4 * pi)) * alpha));
  constexpr int order = std::same_as<NumberOf<Real>, float> ? 10 : 16;
  const Real y2 = y * y;
  Complex<Real> z{over_factorial[order], over_factorial[order + 1]};
#pragma GCC unroll 8
  for (int n = order - 2; n >= 0; n -= 2)
    z = {add_product<-1>(Real(over_factorial[n]), y2, z.re), add_product<-1>(Real(over_factorial[n + 1]), y2, z.im)};
  const auto squared = [](const Complex<Real>& c) { return Complex<Real>{1 - 2 * c.im * c.im, 2 * c.re * c.im}; };
  return squared(squared({z.re, y * z.im}));
}

/// exp(iασ³/2).
inline SU2Link<> hyper_link(double alpha) {
  const auto [cosine, sine] = half_phase(alpha);
  return {cosine, 0, 0, sine};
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
