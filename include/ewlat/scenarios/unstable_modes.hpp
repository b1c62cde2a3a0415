// The vacuum fluctuations of doublets whose mass² is about to flip from +μ² to −μ².
#pragma once

#include <ewlat/bosons/gauss.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/lattice/fourier.hpp>
#include <vector>

namespace ewlat::detail {

/// A doublet and its momentum for each μ². It draws ⟨|φ_α(k)|²⟩ = 1/4ω and ⟨|Π_α(k)|²⟩ = ω/4 for the modes with k̂ < μ,
/// where ω² = μ² + k̂², conditioned on zero total isospin of all the doublets together, and on zero hypercharge if the
/// theory has it.
std::vector<HiggsStart> draw_unstable_modes(const Geometry& box, const std::vector<double>& mu2, std::uint64_t seed,
                                            bool hypercharge);

#if EWLAT_DEFINITIONS

/// The unstable modes of all the doublets, and their Gaussian amplitudes.
class UnstableModes {
 public:
  /// The real and the imaginary part of the four components' amplitudes, for each mode.
  using Amplitudes = std::vector<std::array<Quaternion<>, 2>>;

  UnstableModes(const Geometry& box, const std::vector<double>& mu2, std::uint64_t seed)
      : box_(box), random_(seed, Stream::higgs) {
    for (int doublet = 0; doublet < std::ssize(mu2); ++doublet) {
      const std::size_t first = modes_.size();
      for (Index i = 0; i < box.volume(); ++i) {
        const double k2 = lattice_momentum2(box, box.site(i));
        if (k2 < mu2[doublet]) modes_.push_back({doublet, box.site(i), std::sqrt(mu2[doublet] + k2)});
      }
      const auto own = std::span(modes_).subspan(first);
      for (Mode& mode : own) {
        const auto index = [](const Mode& other) { return other.n.index(); };
        mode.opposite = first + (std::ranges::lower_bound(own, box.opposite(mode.n).index(), {}, index) - own.begin());
      }
    }
  }

  [[nodiscard]] double omega(std::size_t mode) const { return modes_[mode].omega; }

  /// The amplitudes of real fields with ⟨|f(k)|²⟩ = ω^power/4.
  [[nodiscard]] Amplitudes draw(Index number, int power) const {
    Amplitudes free(modes_.size());
    for (std::size_t k = 0; k < modes_.size(); ++k) {
      std::array<std::complex<double>, 4> z;
      for (int alpha = 0; alpha < 4; ++alpha)
        z[alpha] = random_.complex_normal(number, label(modes_[k].n), 4 * modes_[k].doublet + alpha);
      free[k] = {
          {{z[0].real(), z[1].real(), z[2].real(), z[3].real()}, {z[0].imag(), z[1].imag(), z[2].imag(), z[3].imag()}}};
    }
    Amplitudes real(modes_.size());  // f(−k) = f(k)*
    for (std::size_t k = 0; k < modes_.size(); ++k) {
      const double size = std::sqrt(std::pow(omega(k), power) / 8);
      const auto& other = free[modes_[k].opposite];
      real[k] = {size * (free[k][0] + other[0]), size * (free[k][1] - other[1])};
    }
    return real;
  }

  /// Summed with ω, which makes it proportional to the covariance of the charges.
  [[nodiscard]] Inertia inertia(const Amplitudes& phi) const {
    Inertia sum;
    for (std::size_t k = 0; k < modes_.size(); ++k)
      sum = sum + omega(k) * (Inertia::of(phi[k][0]) + Inertia::of(phi[k][1]));
    return sum;
  }

  /// V^{−1/2} Σ_k f(k) e^{ik·x}, for one doublet.
  [[nodiscard]] HiggsField<> in_space(const Amplitudes& amplitudes, int doublet) const {
    HiggsField<> field(box_);
    for (const auto alpha : {&Quaternion<>::q0, &Quaternion<>::q1, &Quaternion<>::q2, &Quaternion<>::q3}) {
      ComplexField f(box_);
      for (std::size_t k = 0; k < modes_.size(); ++k) {
        if (modes_[k].doublet == doublet) f[modes_[k].n] = {amplitudes[k][0].*alpha, amplitudes[k][1].*alpha};
      }
      f = inverse_fourier_transform(std::move(f));
      for_each_site(box_,
                    [&](Site x) { field[x].*alpha = std::sqrt(static_cast<double>(box_.volume())) * f[x].real(); });
    }
    return field;
  }

 private:
  struct Mode {
    int doublet;
    Site n;
    double omega;
    std::size_t opposite = 0;  ///< the place of −k in the list
  };

  /// Names a mode by its signed indices, so that it draws the same numbers on a finer or a coarser lattice.
  [[nodiscard]] Index label(Site n) const {
    Index packed = 0;
    for (const Axis j : axes)
      packed = packed * limits::side + (2 * n[j] < box_[j] ? n[j] : n[j] - box_[j] + limits::side);
    return packed;
  }

  Geometry box_;
  RandomStream random_;
  std::vector<Mode> modes_;
};

EWLAT_INLINE std::vector<HiggsStart> draw_unstable_modes(const Geometry& box, const std::vector<double>& mu2,
                                                         std::uint64_t seed, bool hypercharge) {
  require_memory("a start on sites = " + box.name(), 80 * static_cast<double>(box.volume() * std::ssize(mu2)));
  const UnstableModes modes(box, mu2, seed);

  // The condition gives Φ the extra weight (det M)^−½: a Metropolis chain of independent draws supplies it. Where only
  // the constant mode is drawn, there is no electric charge to put a condition on.
  const auto weight = [&](const UnstableModes::Amplitudes& of) {
    const Inertia m = modes.inertia(of);
    return std::pow(m.rho, -1.5) / (hypercharge && m.spread() > 0 ? std::sqrt(m.rho * m.spread()) : 1);
  };
  constexpr Index chain = 1000;
  const RandomStream choice(seed, Stream::higgs_choice);
  auto phi = modes.draw(1, -1);
  for (Index i = 2; i <= chain; ++i) {
    auto proposal = modes.draw(i, -1);
    if (choice.uniform(i) <= weight(proposal) / weight(phi)) phi = std::move(proposal);
  }

  // Π(k) moves along ω times the gauge transformation of Φ(k) that cancels the charges.
  auto pi = modes.draw(0, 1);
  GaugeCharge charge;
  for (std::size_t k = 0; k < phi.size(); ++k)
    charge += charge_of(phi[k][0], pi[k][0], true) + charge_of(phi[k][1], pi[k][1], true);
  const GaugeCharge c = modes.inertia(phi).solve(charge, hypercharge);
  for (std::size_t k = 0; k < phi.size(); ++k) {
    for (const int part : {0, 1}) pi[k][part] -= modes.omega(k) * generated(c, phi[k][part]);
  }

  std::vector<HiggsStart> doublets;
  doublets.reserve(mu2.size());
  for (int a = 0; a < std::ssize(mu2); ++a) doublets.emplace_back(modes.in_space(phi, a), modes.in_space(pi, a));
  return doublets;
}

#endif

}  // namespace ewlat::detail
