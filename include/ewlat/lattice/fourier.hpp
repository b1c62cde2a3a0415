// Fourier transforms of periodic fields, and Poisson's equation. In momentum space a Site n names the momentum with
// k_j = 2π n_j/L_j.
#pragma once

#include <complex>
#include <ewlat/core/build.hpp>
#include <ewlat/lattice/lattice.hpp>
#include <numbers>
#include <utility>
#include <vector>

#if EWLAT_DEFINITIONS
#include <unsupported/Eigen/FFT>
#endif

namespace ewlat {

using ComplexField = Lattice<std::complex<double>>;

/// f(k) = Σ_x f(x) e^{−ik·x}.
ComplexField fourier_transform(ComplexField f);
ComplexField fourier_transform(const Lattice<double>& f);

/// f(x) = Σ_k f(k) e^{ik·x}/V.
ComplexField inverse_fourier_transform(ComplexField f);

/// k_j, from −π up to but not including π.
inline double lattice_momentum(const Geometry& box, Site n, Axis j) {
  return 2 * std::numbers::pi * (2 * n[j] < box[j] ? n[j] : n[j] - box[j]) / box[j];
}

/// k̂² = Σ_j 4 sin²(k_j/2), which is minus the eigenvalue of the lattice Laplacian.
inline double lattice_momentum2(const Geometry& box, Site n) {
  double sum = 0;
  for (const Axis j : axes) sum += 4 * std::pow(std::sin(std::numbers::pi * n[j] / box[j]), 2);
  return sum;
}

namespace detail {

/// The f with Σ_j [f(x+j) − 2f(x) + f(x−j)] = q(x) − mean q, and zero mean.
Lattice<double> solve_poisson(const Lattice<double>& q);
/// Two at once.
ComplexField solve_poisson(ComplexField q);

}  // namespace detail

#if EWLAT_DEFINITIONS

namespace detail {

inline ComplexField transformed(ComplexField field, bool inverse) {
  const Geometry box = field.geometry();
  for (const Axis j : axes) {
    parallel_for(box[next(j)], box.volume(), [&](Index layer) {
      thread_local Eigen::FFT<double> fft;  // which keeps its plans
      std::vector<std::complex<double>> in(box[j]);
      std::vector<std::complex<double>> out(box[j]);
      std::array<int, 3> at{};
      at[next(j)] = static_cast<int>(layer);
      for (int& line = at[next(next(j))]; line < box[next(next(j))]; ++line) {
        Site x = box.site(at[0], at[1], at[2]);
        for (auto& value : in) value = field[std::exchange(x, x + j)];
        inverse ? fft.inv(out.data(), in.data(), box[j]) : fft.fwd(out.data(), in.data(), box[j]);
        for (const auto& value : out) field[std::exchange(x, x + j)] = value;
      }
    });
  }
  return field;
}

EWLAT_INLINE ComplexField solve_poisson(ComplexField q) {
  const Geometry box = q.geometry();
  std::array<std::vector<double>, 3> along;  // k̂_j²
  for (const Axis j : axes) {
    for (Site n = box.site(0); std::ssize(along[j]) < box[j]; n = n + j) along[j].push_back(lattice_momentum2(box, n));
  }
  ComplexField f = fourier_transform(std::move(q));
  for_each_site(box, [&](Site n) {
    f[n] =
        n.index() == 0 ? 0.0 : -f[n] / (along[axis_x][n[axis_x]] + along[axis_y][n[axis_y]] + along[axis_z][n[axis_z]]);
  });
  return inverse_fourier_transform(std::move(f));
}

EWLAT_INLINE Lattice<double> solve_poisson(const Lattice<double>& q) {
  const ComplexField f = solve_poisson(make_lattice(q.geometry(), [&](Site x) { return std::complex(q[x]); }));
  return make_lattice(q.geometry(), [&](Site x) { return f[x].real(); });
}

}  // namespace detail

EWLAT_INLINE ComplexField fourier_transform(ComplexField f) { return detail::transformed(std::move(f), false); }

EWLAT_INLINE ComplexField fourier_transform(const Lattice<double>& f) {
  return fourier_transform(make_lattice(f.geometry(), [&](Site x) { return std::complex(f[x]); }));
}

EWLAT_INLINE ComplexField inverse_fourier_transform(ComplexField f) { return detail::transformed(std::move(f), true); }

#endif

}  // namespace ewlat
