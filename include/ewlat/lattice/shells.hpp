// Means of |f(k)|² over shells of momenta. Shell i holds the modes whose |k̂| is nearest to i·2π/L, where L is the
// longest side and k̂_j = 2 sin(k_j/2). Shells without modes are left out. Here f(k) = V^−½ Σ_x f(x) e^{−ik·x}.
#pragma once

#include <array>
#include <ewlat/lattice/fourier.hpp>
#include <functional>

namespace ewlat {

/// The means of two real fields, in each shell.
struct PairSpectrum {
  std::vector<double> first;
  std::vector<double> second;
};

class MomentumShells {
 public:
  explicit MomentumShells(const Geometry& box);

  /// The mean |k̂| of each shell. The first is the mode k = 0 alone.
  [[nodiscard]] const std::vector<double>& k() const { return k_; }
  /// The number of momenta in each. With these weights a spectrum sums to Σ_x f(x)².
  [[nodiscard]] const std::vector<double>& modes() const { return modes_; }

  [[nodiscard]] std::vector<double> power(const Lattice<double>& f) const;
  /// Of the real and of the imaginary part, for the price of one.
  [[nodiscard]] PairSpectrum power(ComplexField pair) const;
  /// The same for two fields on the links, each at x + j/2. The mean is also over the polarisations: first over the two
  /// across k̂, and then of the one along it. At k = 0 both are the mean over all three.
  [[nodiscard]] std::array<PairSpectrum, 2> power(std::array<ComplexField, 3> pair) const;

 private:
  /// The mean of each of the values over each shell, in an order that does not depend on the threads.
  template <std::size_t count, class Values>
  [[nodiscard]] std::array<std::vector<double>, count> means(const Values& values) const;

  Lattice<int> shell_;
  std::vector<double> k_;
  std::vector<double> modes_;
};

#if EWLAT_DEFINITIONS

template <std::size_t count, class Values>
std::array<std::vector<double>, count> MomentumShells::means(const Values& values) const {
  const Geometry& box = shell_.geometry();
  std::vector layers(box[axis_z], std::vector<std::array<double, count>>(modes_.size()));
  detail::parallel_for(box[axis_z], box.volume(), [&](Index z) {
    for (Index row = z * box[axis_y]; row < (z + 1) * box[axis_y]; ++row) {
      detail::visit_row(box, row, [&](Site n) {
        const std::array<double, count> here = values(n);
        for (std::size_t i = 0; i < count; ++i) layers[z][shell_[n]][i] += here[i];
      });
    }
  });
  std::array<std::vector<double>, count> result;
  for (std::size_t i = 0; i < count; ++i) {
    result[i].resize(modes_.size());
    for (const auto& layer : layers) {
      for (std::size_t s = 0; s < modes_.size(); ++s) result[i][s] += layer[s][i] / modes_[s];
    }
  }
  return result;
}

namespace detail {

/// f(k) and g(k), from the sums over the sites of (f + ig) e^{∓ik·x}.
inline std::array<std::complex<double>, 2> unpaired(const ComplexField& sums, Site n) {
  const double scale = 0.5 / std::sqrt(static_cast<double>(sums.geometry().volume()));
  const std::complex<double> mirrored = std::conj(sums[sums.geometry().opposite(n)]);
  const std::complex<double> difference = sums[n] - mirrored;
  return {scale * (sums[n] + mirrored), scale * std::complex(difference.imag(), -difference.real())};
}

/// 1 − e^{−ik_j}, by axis and n_j. It is i k̂_j times the phase that takes a field from x to x + j/2.
inline std::array<std::vector<std::complex<double>>, 3> backward_differences(const Geometry& box) {
  std::array<std::vector<std::complex<double>>, 3> table;
  for (const Axis j : axes) {
    for (int n = 0; n < box[j]; ++n) table[j].push_back(1.0 - std::polar(1.0, -2 * std::numbers::pi * n / box[j]));
  }
  return table;
}

/// The mean square of a vector's two parts across d*, and the square of its part along it.
inline std::array<double, 2> across_and_along(const std::array<std::complex<double>, 3>& d,
                                              const std::array<std::complex<double>, 3>& w) {
  const auto square = [](std::complex<double> z) { return z.real() * z.real() + z.imag() * z.imag(); };
  const double k2 = square(d[0]) + square(d[1]) + square(d[2]);
  const std::complex<double> along = k2 > 0 ? (d[0] * w[0] + d[1] * w[1] + d[2] * w[2]) / k2 : 0;
  double across = 0;
  for (const Axis j : axes) across += square(w[j] - std::conj(d[j]) * along);
  return k2 > 0 ? std::array{across / 2, k2 * square(along)} : std::array{across / 3, across / 3};
}

}  // namespace detail

EWLAT_INLINE MomentumShells::MomentumShells(const Geometry& box) : shell_(box) {
  const auto d = detail::backward_differences(box);
  const auto k_hat = [&](Site n) {
    return std::sqrt(std::norm(d[0][n[axis_x]]) + std::norm(d[1][n[axis_y]]) + std::norm(d[2][n[axis_z]]));
  };
  const double per_shell = std::max({box[axis_x], box[axis_y], box[axis_z]}) / (2 * std::numbers::pi);
  for_each_site(box, [&](Site n) { shell_[n] = static_cast<int>(std::lround(per_shell * k_hat(n))); });

  std::vector<Index> counts(*std::ranges::max_element(shell_.values()) + 1);
  for (const int shell : shell_.values()) ++counts[shell];
  std::vector<int> place;
  for (const Index count : counts) {
    place.push_back(static_cast<int>(modes_.size()));
    if (count > 0) modes_.push_back(static_cast<double>(count));
  }
  for (int& shell : shell_.values()) shell = place[shell];
  k_ = means<1>([&](Site n) { return std::array{k_hat(n)}; })[0];
}

EWLAT_INLINE std::vector<double> MomentumShells::power(const Lattice<double>& f) const {
  return power(make_lattice(f.geometry(), [&](Site x) { return std::complex(f[x]); })).first;
}

EWLAT_INLINE PairSpectrum MomentumShells::power(ComplexField pair) const {
  detail::require(pair.geometry() == shell_.geometry(),
                  "the field is not on the shells' sites = ", shell_.geometry().name());
  pair = fourier_transform(std::move(pair));
  auto [first, second] = means<2>([&](Site n) {
    const auto [f, g] = detail::unpaired(pair, n);
    return std::array{std::norm(f), std::norm(g)};
  });
  return {std::move(first), std::move(second)};
}

EWLAT_INLINE std::array<PairSpectrum, 2> MomentumShells::power(std::array<ComplexField, 3> pair) const {
  for (ComplexField& field : pair) {
    detail::require(field.geometry() == shell_.geometry(),
                    "the field is not on the shells' sites = ", shell_.geometry().name());
    field = fourier_transform(std::move(field));
  }
  const auto table = detail::backward_differences(shell_.geometry());
  const auto all = means<4>([&](Site n) {
    const std::array d{table[0][n[axis_x]], table[1][n[axis_y]], table[2][n[axis_z]]};
    const std::array w{detail::unpaired(pair[0], n), detail::unpaired(pair[1], n), detail::unpaired(pair[2], n)};
    const auto f = detail::across_and_along(d, {w[0][0], w[1][0], w[2][0]});
    const auto g = detail::across_and_along(d, {w[0][1], w[1][1], w[2][1]});
    return std::array{f[0], g[0], f[1], g[1]};
  });
  return {{{all[0], all[1]}, {all[2], all[3]}}};
}

#endif

}  // namespace ewlat
