// The start of a tachyonic quench: the Higgs field in the vacuum of the potential +μ²ρ, just as that flips.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/lattice/fourier.hpp>
#include <ewlat/systems/model.hpp>
#include <vector>

namespace ewlat {

/// Draws ⟨|φ_α(k)|²⟩ = 1/4ω and ⟨|Π_α(k)|²⟩ = ω/4 for the unstable modes, with ω² = μ² + k̂², conditioned on zero total
/// charge. The result depends only on the seed, the lattice and am_h, and at a fixed physical volume a seed gives
/// nearly the same field for every lattice spacing. The fermions start in the vacuum of Φ₀ = 0.
HiggsStart tachyonic_start(const Geometry& box, const Model& model, std::uint64_t seed);

#if EWLAT_DEFINITIONS

namespace detail {

/// The modes with k̂ < μ, which the quench makes unstable, and their Gaussian amplitudes.
class UnstableModes {
 public:
  /// The real and the imaginary part of the four components' amplitudes, for each mode.
  using Amplitudes = std::vector<std::array<Quaternion<>, 2>>;

  UnstableModes(const Geometry& box, double mu2, std::uint64_t seed) : box_(box), random_(seed, Stream::higgs) {
    for (Index i = 0; i < box.volume(); ++i) {
      const double k2 = lattice_momentum2(box, box.site(i));
      if (k2 < mu2) modes_.push_back({box.site(i), std::sqrt(mu2 + k2)});
    }
  }

  [[nodiscard]] double omega(std::size_t mode) const { return modes_[mode].omega; }

  /// The amplitudes of a real field with ⟨|f(k)|²⟩ = ω^power/4.
  [[nodiscard]] Amplitudes draw(Index number, int power) const {
    Amplitudes amplitudes;
    for (const Mode& mode : modes_) {
      std::array<std::complex<double>, 4> z;
      for (int alpha = 0; alpha < 4; ++alpha) {
        const auto gaussian = [&](Site n) { return random_.complex_normal(number, label(n), alpha); };
        z[alpha] = std::sqrt(std::pow(mode.omega, power) / 8) *
                   (gaussian(mode.n) + std::conj(gaussian(box_.opposite(mode.n))));
      }
      amplitudes.push_back({{{z[0].real(), z[1].real(), z[2].real(), z[3].real()},
                             {z[0].imag(), z[1].imag(), z[2].imag(), z[3].imag()}}});
    }
    return amplitudes;
  }

  /// Σ_k ω|Φ(k)|²: the charge's variance is proportional to it.
  [[nodiscard]] double inertia(const Amplitudes& phi) const {
    double sum = 0;
    for (std::size_t k = 0; k < modes_.size(); ++k) sum += omega(k) * (norm2(phi[k][0]) + norm2(phi[k][1]));
    return sum;
  }

  /// V^{−1/2} Σ_k f(k) e^{ik·x}.
  [[nodiscard]] HiggsField<> in_space(const Amplitudes& amplitudes) const {
    HiggsField<> field(box_);
    for (const auto alpha : {&Quaternion<>::q0, &Quaternion<>::q1, &Quaternion<>::q2, &Quaternion<>::q3}) {
      ComplexField f(box_);
      for (std::size_t k = 0; k < modes_.size(); ++k)
        f[modes_[k].n] = {amplitudes[k][0].*alpha, amplitudes[k][1].*alpha};
      f = inverse_fourier_transform(std::move(f));
      for_each_site(box_,
                    [&](Site x) { field[x].*alpha = std::sqrt(static_cast<double>(box_.volume())) * f[x].real(); });
    }
    return field;
  }

 private:
  struct Mode {
    Site n;
    double omega;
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

}  // namespace detail

EWLAT_INLINE HiggsStart tachyonic_start(const Geometry& box, const Model& model, std::uint64_t seed) {
  using namespace detail;
  check(model.bosons);
  require_memory("a start on sites = " + box.name(), 80 * static_cast<double>(box.volume()));
  const UnstableModes modes(box, model.bosons.mu2(), seed);

  // The condition gives Φ the extra weight inertia^{−3/2}: a Metropolis chain of independent draws supplies it.
  constexpr Index chain = 1000;
  const RandomStream choice(seed, Stream::higgs_choice);
  auto phi = modes.draw(1, -1);
  for (Index i = 2; i <= chain; ++i) {
    auto proposal = modes.draw(i, -1);
    if (choice.uniform(i) <= std::pow(modes.inertia(phi) / modes.inertia(proposal), 1.5)) phi = std::move(proposal);
  }

  // Π(k) −= ω i c·σ Φ(k), with the c that cancels Σ vec(ΠΦ†).
  auto pi = modes.draw(0, 1);
  SU2Algebra<> charge;
  for (std::size_t k = 0; k < phi.size(); ++k)
    charge += vec(pi[k][0] * adjoint(phi[k][0]) + pi[k][1] * adjoint(phi[k][1]));
  const Quaternion<> c = quaternion(0.0, 1 / modes.inertia(phi) * charge);
  for (std::size_t k = 0; k < phi.size(); ++k) {
    for (const int part : {0, 1}) pi[k][part] -= modes.omega(k) * (c * phi[k][part]);
  }
  return {modes.in_space(phi), modes.in_space(pi)};
}

#endif

}  // namespace ewlat
