// Functions on [−1, 1] as sums of the Chebyshev polynomials T_m(cos α) = cos mα.
#pragma once

#include <cmath>
#include <concepts>
#include <ewlat/core/limits.hpp>
#include <numbers>
#include <vector>

namespace ewlat::detail {

/// The first coefficients of f(x) = Σ_m c_m T_m(x). Those past them must be negligible.
template <std::invocable<double> Function>
std::vector<double> chebyshev_coefficients(const Function& f, Index count) {
  std::vector<double> c(count);
  const Index nodes = count + count / 2 + 8;
  for (Index node = 0; node < nodes; ++node) {
    const double x = std::cos(std::numbers::pi * (static_cast<double>(node) + 0.5) / static_cast<double>(nodes));
    const double share = 2 * f(x) / static_cast<double>(nodes);
    double now = 1;
    double before = x;
    for (Index m = 0; m < count && share != 0; ++m) {
      c[m] += share * now;
      before = 2 * x * now - before;
      std::swap(now, before);
    }
  }
  c[0] /= 2;
  return c;
}

}  // namespace ewlat::detail
