// The Fermi-Dirac state of h = h(0), for any bosons. With f(ε) = 1/(e^{ε/T} + 1), and fields ξ that are complete,
//
//   ψ(0) = √f(h) (1 − dt²h²)^−¼ ξ        ψ(−1) = (√(1 − dt²h²) + i dt h) ψ(0)
//
// give Σ ψ†Oψ = Tr f(h)O, and excite no time doubler. A field that stands for the empty states has −h in f. A time
// doubler has the opposite sign of the root, so in a field that has one, the ξ of step −1 is not that of step 0.
#pragma once

#include <ewlat/algebra/chebyshev.hpp>
#include <ewlat/fermions/counting.hpp>
#include <ewlat/lattice/geometry.hpp>

namespace ewlat {

/// The temperature that stands for the ground state, in lattice units: a tenth of the lowest energy of a free massless
/// fermion, which is √3π/L in a cube. It excites 5 × 10⁻⁵ of that state, and fills a zero mode by half.
inline double ground_state_temperature(const Geometry& box) { return detail::lowest_free_energy(box) / 10; }

namespace detail {

/// By how many factors of e the terms of a series fall. Its error is then at most 10⁻⁴ in float, near ε = 0 where there
/// are few states, and 10⁻⁹ in double.
inline double e_folds_in(Precision precision) { return precision == Precision::float32 ? 8 : 20; }

/// The products with h in the series of √f, whose branch points at ε = ±iπT set how fast it converges.
inline Index products_to_warm(double temperature, double bound, double dt, Precision precision) {
  return std::max<Index>(std::llround(e_folds_in(precision) / std::asinh(std::numbers::pi * temperature / bound)) + 2,
                         terms_of_the_root(bound, dt, e_folds_in(precision) + 4));
}

/// No eigenvalue of h exceeds `bound`, which is below 1/dt.
inline WarmSeries warm_series(double temperature, double bound, double dt, Precision precision, bool doubler) {
  const auto series = [&](Index terms, double filled, double power) {
    const auto g = [&](double x) {
      const double f = 1 / (std::exp(bound * x / temperature) + 1);
      return std::pow(f, filled) * std::pow(1 - std::pow(dt * bound * x, 2), power);
    };
    return chebyshev_coefficients(g, terms);
  };
  const Index terms = products_to_warm(temperature, bound, dt, precision) + 1;
  return {bound, series(terms, 0.5, -0.25),
          doubler ? series(terms, 0.5, 0.25) : series(terms_of_the_root(bound, dt, e_folds_in(precision) + 4), 0, 0.5)};
}

}  // namespace detail
}  // namespace ewlat
