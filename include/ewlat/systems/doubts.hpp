// Where a lattice is too coarse or too small for a result, or its time step too long. docs/method.md lists the limits,
// and docs/results has the measurements. fermion_doubts.hpp adds what depends on the ensemble.
#pragma once

#include <ewlat/core/doubts.hpp>
#include <ewlat/systems/model.hpp>
#include <numbers>
#include <string>

namespace ewlat {

/// A field winds only if it varies along all three axes, and a quench draws only the waves with k̂² below its mu2().
inline bool can_wind(const Geometry& box, double mu2) {
  return 2 * std::sin(std::numbers::pi / box.shortest_side()) < std::sqrt(mu2);
}

/// Why the lattice is too coarse for a winding, in words. With several scalars, √2 μ stands for m_H. A lattice that
/// is one of a continuum limit may be as coarse as 1.
inline Doubts spacing_doubts(const BosonCouplings& couplings, double mu2, double coarsest = 0.85) {
  const double am_h = std::sqrt(2 * mu2);
  const double am_w = couplings.am_h / couplings.mh_over_mw;
  if (std::max(am_h, am_w) <= coarsest + 1e-9) return {};
  return {detail::text("the lattice is too coarse for N_w, N_f and eta: am_H = ", detail::rounded(am_h, 3),
                       " and am_W = ", detail::rounded(am_w, 3), " should each be at most ", coarsest)};
}

/// All the reasons why the winding of one quench is not that of the continuum.
inline Doubts winding_doubts(const Geometry& box, const BosonCouplings& couplings, double mu2) {
  using namespace detail;
  Doubts doubts;
  if (!can_wind(box, mu2)) {
    doubts.push_back(text("the box is too small for a winding: along its shortest side the only unstable wave is the ",
                          "constant one. With this am_h it needs sites = ",
                          std::floor(std::numbers::pi / std::asin(std::sqrt(mu2) / 2)) + 1, " or more"));
  }
  return doubts += spacing_doubts(couplings, mu2);
}

/// The same for the mean of many quenches, which also needs a larger box.
inline Doubts asymmetry_doubts(const Geometry& box, const BosonCouplings& couplings, double mu2) {
  Doubts doubts = winding_doubts(box, couplings, mu2);
  const double width = box.shortest_side() * std::sqrt(2 * mu2);
  if (can_wind(box, mu2) && width < 19.9) {
    doubts.push_back(detail::text("the box is too small for eta: it is ", detail::rounded(width, 3),
                                  "/m_H wide, and should be at least 20/m_H"));
  }
  return doubts;
}

namespace detail {

/// The kind of fermion whose singlet has the largest couplings.
inline std::string heaviest_fermion(const Yukawa& yukawa) {
  constexpr std::array kinds{"up-type quark", "down-type quark", "charged lepton", "neutrino"};
  const int families = yukawa.families();
  std::pair<double, std::string> heaviest;
  for (int generation = 0; generation < yukawa.generations(); ++generation) {
    for (int kind = 0; kind < 4; ++kind) {
      double size = 0;
      for (int a = 0; a < yukawa.doublets(); ++a)
        size += (kind < 2 ? yukawa.right(a) : yukawa.left(a)).col(kind % 2 * families + generation).squaredNorm();
      if (size > heaviest.first) heaviest = {size, text("the ", kinds[kind], " of generation ", generation + 1)};
    }
  }
  return heaviest.second;
}

}  // namespace detail

/// The largest mass of a fermion in the vacuum, in lattice units.
inline double fermion_mass(const Model& model, const BosonContent& content = {}) {
  return model.fermions.yukawa.largest() * detail::higgs_in_vacuum(model, content);
}

/// Why the lattice is too coarse for N_f.
inline Doubts fermion_doubts(const Model& model, const BosonContent& content = {}) {
  const double mass = fermion_mass(model, content);
  Doubts doubts;
  if (mass > 1) {
    doubts.push_back(
        detail::text("the lattice is too coarse for N_f: ", detail::heaviest_fermion(model.fermions.yukawa),
                     " has am = ", detail::rounded(mass, 3), ", which should be at most 1. Use a smaller am_h"));
  }
  return doubts;
}

/// Those of bosons at this temperature, in lattice units.
inline Doubts heat_doubts(const BosonCouplings& couplings, double temperature, bool with_fermions) {
  Doubts doubts;
  if (6.6 * couplings.g2 * temperature > 4 + 1e-9) {
    doubts.push_back(detail::text("the lattice is too coarse for N_cs at this temperature: beta_L = ",
                                  detail::rounded(4 / (couplings.g2 * temperature), 3),
                                  " should be at least 6.6. Use a smaller am_h"));
  }
  if (temperature > 0 && with_fermions) {
    doubts.emplace_back(
        "classical bosons at a temperature heat the fermions without end, or as long as they have energy to give: "
        "the two reach no equilibrium, so trust only short times");
  }
  return doubts;
}

/// All that can be told of moving bosons before their run.
inline Doubts boson_doubts(const Geometry& box, const Model& model, double dt, const BosonContent& content) {
  using namespace detail;
  const BosonCouplings& couplings = model.bosons;
  const double mu2 = content.mu2.value_or(couplings.mu2());
  Doubts doubts;
  if (content.temperature == 0)
    doubts =
        content.mu2 && !content.start_has_links ? winding_doubts(box, couplings, mu2) : spacing_doubts(couplings, mu2);
  doubts += heat_doubts(couplings, content.temperature, /*with_fermions=*/false);
  // The leapfrog's error in the energy, as it is measured for a quench.
  if (const double drift = 0.18 * dt * dt * std::max(1.0, std::sqrt(2 * mu2)); content.leapfrog && drift > 0.05) {
    doubts.push_back(text("with dt = ", dt, " the bosons' energy is likely to drift by ", rounded(100 * drift, 2),
                          "%: use a smaller dt"));
  }
  return doubts;
}

/// Of an energy that should be constant, and has changed by this share of the bosons' `energy`.
inline Doubts drift_doubts(double share, double energy, const Geometry& box, const Model& model, double dt,
                           bool back_reaction) {
  // That of a vacuum is all rounding.
  const double rounding = 1e-6 * static_cast<double>(box.volume()) * model.bosons.mu2() * model.bosons.vacuum_rho();
  if (!(share > 0.05 && share * energy > rounding)) return {};
  return {detail::text(back_reaction ? "energy_bosons + energy_fermions" : "energy_bosons",
                       " should be constant, but has drifted by ", detail::rounded(100 * share, 3),
                       "% of the bosons' largest energy: repeat the run with a smaller dt than ", dt)};
}

}  // namespace ewlat
