// Higgs potentials.
#pragma once

#include <concepts>
#include <ewlat/bosons/fields.hpp>

namespace ewlat {

/// A potential gives V(ρ, t) and ∂V/∂ρ, for ρ = φ†φ and the time t in lattice units. Many threads call it at once.
template <class P>
concept Potential = std::copy_constructible<P> && requires(const P& potential, double rho, double t) {
  { potential.energy(rho, t) } -> std::convertible_to<double>;
  { potential.slope(rho, t) } -> std::convertible_to<double>;
};

/// λ(ρ − v²/2)².
class QuarticPotential {
 public:
  explicit QuarticPotential(const BosonCouplings& couplings)
      : lambda_(couplings.lambda()), vacuum_(couplings.vacuum_rho()) {}

  [[nodiscard]] double energy(double rho, double /*t*/) const { return lambda_ * (rho - vacuum_) * (rho - vacuum_); }
  [[nodiscard]] double slope(double rho, double /*t*/) const { return 2 * lambda_ * (rho - vacuum_); }

 private:
  double lambda_;
  double vacuum_;
};

/// The first two derivatives at ρ₀ of 𝓔(ρ), the energy density of the Dirac sea. sea_pull() computes them.
struct SeaPull {
  double rho = 0;        ///< ρ₀
  double slope = 0;      ///< 𝓔′(ρ₀)
  double curvature = 0;  ///< 𝓔″(ρ₀)
};

/// A potential with the counterterm −𝓔′(ρ−ρ₀) − ½𝓔″(ρ−ρ₀)², which cancels the sea's pull near ρ₀.
template <Potential Bare>
class WithCounterterm {
 public:
  WithCounterterm(Bare bare, SeaPull pull) : bare_(std::move(bare)), pull_(pull) {}

  [[nodiscard]] double energy(double rho, double t) const {
    return bare_.energy(rho, t) - (rho - pull_.rho) * (pull_.slope + pull_.curvature * (rho - pull_.rho) / 2);
  }
  [[nodiscard]] double slope(double rho, double t) const {
    return bare_.slope(rho, t) - pull_.slope - pull_.curvature * (rho - pull_.rho);
  }

 private:
  Bare bare_;
  SeaPull pull_;
};

}  // namespace ewlat
