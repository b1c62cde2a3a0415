// What may be wrong with a run because of its fermions' ensemble and time step.
#pragma once

#include <ewlat/systems/doubts.hpp>
#include <ewlat/systems/footprint.hpp>

namespace ewlat {
namespace detail {

/// Above this share of the bosons' energy a leak is a doubt.
inline constexpr double largest_leak = 0.1;

/// Whether sampled fermions are faster than light, and so radiate.
inline bool radiates(const Model& model) { return 3 * std::pow(model.fermions.wilson_r, 2) > 1; }

/// The energy a site that the noise of the members' charge gives the bosons of a quench. Each class of each replica is
/// one sample of that noise, and so is each pair. Families that probe with the same phases add theirs coherently.
inline double likely_leak(const Geometry& box, const Model& model, const Ensemble& ensemble) {
  const Yukawa& yukawa = model.fermions.yukawa;
  const double one = 0.45 * model.bosons.g2 * yukawa.families();
  if (const auto* pairs = std::get_if<MaleFemale>(&ensemble)) return one / static_cast<double>(pairs->members);
  const auto* probing = std::get_if<Probing>(&ensemble);
  if (probing == nullptr) return 0;
  const bool hypercharge = model.bosons.hypercharge();
  const Index classes = probing_members(probing->members, yukawa, hypercharge) / sea_states(yukawa, hypercharge);
  return classes < box.volume() ? one * yukawa.families() / static_cast<double>(classes * probing->replicas) : 0;
}

}  // namespace detail

/// Of fermions that act back, and have given the bosons this share of their energy. Those that start in their vacuum
/// have none to give.
inline Doubts leak_doubts(double share, const Geometry& box, const Model& model, const Ensemble& ensemble) {
  const bool warm = model.fermion_temperature.value_or(0) > 1.01 * ground_state_temperature(box);
  if (!(share > detail::largest_leak) || warm || std::holds_alternative<Exact>(ensemble)) return {};
  return {detail::text("the fermions have lost ", detail::rounded(100 * share, 3), "% of the bosons' energy, ",
                       "though they began in their vacuum. The likely cause is the ensemble's noise: use ",
                       detail::radiates(model) ? "a wilson_r below 0.577, or " : "", "more members")};
}

/// All that can be told of the fermions before their run.
inline Doubts fermion_doubts(const Geometry& box, const Model& model, const Ensemble& ensemble,
                             const Integrator& integrator, FermionRole role, const BosonContent& content = {}) {
  using namespace detail;
  Doubts doubts = fermion_doubts(model, content);
  doubts += heat_doubts(model.bosons, content.temperature, /*with_fermions=*/true);
  if (role == FermionRole::riding && std::holds_alternative<StaggeredTime>(integrator) &&
      !std::holds_alternative<MaleFemale>(ensemble) && model.fermions.yukawa.largest() > 0) {
    doubts.emplace_back(
        "with Yukawa couplings and no back-reaction, staggered time puts N_f off by about 0.5 y^2 at dt = 0.1: leave "
        "the integrator to its default");
  }
  if (role != FermionRole::back_reaction) return doubts;
  const double dt = time_step(integrator);
  if (const double safe = 0.6 * fermion_step_limit(model, content); dt > safe + 1e-12)
    doubts.push_back(text("with back-reaction, errors grow quickly past dt = ", rounded(safe, 3), ", and dt is ", dt));

  const double leak = likely_leak(box, model, ensemble);
  const double released =
      content.released_energy.value_or(model.bosons.lambda() * std::pow(model.bosons.vacuum_rho(), 2));
  const double share = leak / std::max(released, 10 * content.temperature);
  // Bosons that stay uniform take none.
  if (leak == 0 || (content.mu2 && !content.start_has_links && !can_wind(box, *content.mu2))) return doubts;
  if (radiates(model)) {
    doubts.emplace_back(
        "with a wilson_r above 0.577 the ensemble's noise is likely to leak energy into the bosons without end");
  } else if (share > largest_leak) {
    doubts.push_back(text("the ensemble's noise is likely to leak about ", std::round(100 * share),
                          "% of the energy that a quench releases into the bosons: use ",
                          std::ceil(share / largest_leak), " times the members"));
  }
  return doubts;
}

}  // namespace ewlat
