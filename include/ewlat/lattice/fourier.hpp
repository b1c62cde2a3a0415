// Fourier transforms of periodic fields, and Poisson's equation.
#pragma once

#include <complex>
#include <ewlat/lattice/lattice.hpp>
#include <numbers>
#include <unsupported/Eigen/FFT>
#include <vector>

namespace ewlat::detail {

using ComplexField = Lattice<std::complex<double>>;

/// k̂² = Σ_j 4 sin²(k_j/2) for the periodic momentum k_j = 2π n_j/L_j.
inline double lattice_momentum2(const Geometry& box, Site n) {
  double sum = 0;
  for (const Axis j : axes) sum += 4 * std::pow(std::sin(std::numbers::pi * n[j] / box[j]), 2);
  return sum;
}

/// f(x) → Σ_x f(x) e^{−ik·x}, or its inverse f(k) → Σ_k f(k) e^{ik·x}/V.
inline void fourier_transform(ComplexField& field, bool inverse) {
  const Geometry& box = field.geometry();
  for (const Axis j : axes) {
    parallel_for(box[next(j)], box.volume(), [&](Index plane) {
      Eigen::FFT<double> fft;
      std::vector<std::complex<double>> in(box[j]);
      std::vector<std::complex<double>> out(box[j]);
      std::array<int, 3> at{};
      at[next(j)] = static_cast<int>(plane);
      for (int& line = at[next(next(j))]; line < box[next(next(j))]; ++line) {
        Site x = box.site(at[0], at[1], at[2]);
        for (auto& value : in) value = field[std::exchange(x, x + j)];
        inverse ? fft.inv(out.data(), in.data(), box[j]) : fft.fwd(out.data(), in.data(), box[j]);
        for (const auto& value : out) field[std::exchange(x, x + j)] = value;
      }
    });
  }
}

/// Replaces q by the f with Σ_j [f(x+j) − 2f(x) + f(x−j)] = q(x) − mean q, and zero mean.
inline void solve_poisson(ComplexField& field) {
  fourier_transform(field, false);
  for_each_site(field.geometry(),
                [&](Site n) { field[n] = n.index() == 0 ? 0.0 : -field[n] / lattice_momentum2(field.geometry(), n); });
  fourier_transform(field, true);
}

}  // namespace ewlat::detail
