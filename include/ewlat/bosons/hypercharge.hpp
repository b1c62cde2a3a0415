// The U(1) field of hypercharge, at one site. It is one real number B_j(x) on each link, and is not compact.
//
//   H_j = exp(iB_j σ³/2)        Φ → GΦK†        B_j(x) → B_j(x) + α(x) − α(x+j)        K = exp(iασ³/2)
#pragma once

#include <bit>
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

/// Σ (−y²)ⁿ/(First + 2n)! over n < Terms. The halves of the sum do not wait for each other (Estrin's scheme).
template <int First, unsigned Terms, Scalar Real>
Real alternating_series(const Real& y2) {
  if constexpr (Terms == 1) {
    return over_factorial[First];
  } else {
    constexpr unsigned half = std::bit_floor(Terms - 1);
    Real power = y2;
#pragma GCC unroll 3
    for (unsigned n = 1; n < half; n *= 2) power = power * power;
    constexpr int sign = half == 1 ? -1 : 1;
    return add_product<sign>(alternating_series<First, half>(y2), power,
                             alternating_series<First + 2 * half, Terms - half>(y2));
  }
}

/// exp(iα/2), to the rounding of α. It has no branches: those of a library's sine would double the time of a kick.
template <Scalar Real>
Complex<Real> half_phase(const Real& alpha) {
  using std::nearbyint;
  using std::numbers::pi;
  // Taylor's series of a quarter of the angle, which is then at most π/4.
  const Real y = add_product<-1>(Real(1.0 / 8) * alpha, Real(pi / 2), nearbyint(Real(1 / (4 * pi)) * alpha));
  constexpr unsigned terms = std::same_as<NumberOf<Real>, float> ? 5 : 8;
  const Complex<Real> z{alternating_series<0, terms + 1>(y * y), y * alternating_series<1, terms>(y * y)};
  const auto squared = [](const Complex<Real>& c) { return Complex<Real>{1 - 2 * c.im * c.im, 2 * c.re * c.im}; };
  return squared(squared(z));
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
  if (!f.b) return f.u[j][x] * phi;
  const auto h = detail::half_phase((*f.b)[j][x]);
  return doublet_times(f.u[j][x] * phi, h);
}

/// The same from x−j: U_j†(x−j) Φ H_j(x−j).
template <Scalar Real, int D, int S>
HiggsMatrix<Real> transport_from_behind(const BosonFields<Real, D, S>& f, const HiggsMatrix<Real>& phi, SiteOf<Real> x,
                                        Axis j) {
  if (!f.b) return adjoint(f.u[j][x - j]) * phi;
  const auto h = detail::half_phase(-(*f.b)[j][x - j]);
  return doublet_times(adjoint(f.u[j][x - j]) * phi, h);
}

}  // namespace ewlat
