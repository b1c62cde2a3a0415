// The pull of the Dirac sea on one doublet: its tadpole.
#pragma once

#include <ewlat/fermions/integrators.hpp>
#include <ewlat/systems/model.hpp>

#if EWLAT_DEFINITIONS
#include <ewlat/fermions/vacuum.hpp>
#endif

namespace ewlat {

/// The sea adds 𝓔(ρ) = −(1/V) Σ_k Σ_sea |ω| to the potential.
struct SeaPull {
  double rho = 0;        ///< ρ₀ = v²/2
  double slope = 0;      ///< 𝓔′(ρ₀), which is exact
  double curvature = 0;  ///< 𝓔″(ρ₀), as a central difference
};

SeaPull sea_pull(const Geometry& box, const Model& model, double dt);

/// The fermion_energy() of fermions that have gone from the vacuum of Φ = 0 to that of a constant Φ = √ρ, with no
/// particle made. What a quench has beyond this is in particles and gradients, or is the noise of the ensemble.
double sea_energy(const Geometry& box, const Model& model, double dt, double rho);

#if EWLAT_DEFINITIONS

namespace detail {

inline DiracOperator with_one_doublet(const Model& model) {
  require(model.fermions.yukawa.doublets() == 1, "sea_pull() and sea_energy() are for couplings to one doublet");
  return DiracOperator(model.fermions);
}

}  // namespace detail

EWLAT_INLINE double sea_energy(const Geometry& box, const Model& model, double dt, double rho) {
  const DiracOperator h = detail::with_one_doublet(model);
  detail::require_within("rho", rho, 0.0, 1e300);
  detail::check_fermion_step(box, h, std::sqrt(rho), dt);
  if (h.yukawa().largest() == 0) return 0;
  const detail::Shells shells(box, h);
  const auto measured = [&](double energy, double /*slope*/) {
    return energy / std::sqrt(1 - std::pow(dt * energy, 2));
  };
  return static_cast<double>(box.volume()) *
         (detail::mean_over_sea(shells, h, rho, measured) - detail::mean_over_sea(shells, h, 0, measured));
}

EWLAT_INLINE SeaPull sea_pull(const Geometry& box, const Model& model, double dt) {
  constexpr double spacing = 1e-4;
  const DiracOperator h = detail::with_one_doublet(model);
  detail::check(model.bosons);
  detail::check_fermion_step(box, h, (1 + spacing) * detail::vacuum_higgs(model), dt);
  const double rho = model.bosons.vacuum_rho();
  if (h.yukawa().largest() == 0) return {.rho = rho};
  const detail::Shells shells(box, h);
  const auto slope = [&](double factor) { return detail::sea_slope(shells, h, factor * rho, dt); };
  return {.rho = rho, .slope = slope(1), .curvature = (slope(1 + spacing) - slope(1 - spacing)) / (2 * spacing * rho)};
}

#endif

}  // namespace ewlat
