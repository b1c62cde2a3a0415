// Where a lattice is too coarse or too small for a result. docs/method.md lists the limits, and docs/results has the
// measurements.
#pragma once

#include <ewlat/systems/model.hpp>
#include <numbers>
#include <string>

namespace ewlat {

/// A field winds only if it varies along all three axes, and a quench draws only the waves with k̂² below its mu2().
inline bool can_wind(const Geometry& box, double mu2) {
  return 2 * std::sin(std::numbers::pi / box.shortest_side()) < std::sqrt(mu2);
}

/// Why the lattice is too coarse for a winding, in words. With several scalars, √2 μ stands for m_H.
inline std::vector<std::string> spacing_doubts(const BosonCouplings& couplings, double mu2) {
  const double am_h = std::sqrt(2 * mu2);
  const double am_w = couplings.am_h / couplings.mh_over_mw;
  if (am_h <= 0.85 && am_w <= 0.85) return {};
  return {detail::text("the lattice is too coarse for N_w, N_f and eta: am_H = ", detail::rounded(am_h, 3),
                       " and am_W = ", detail::rounded(am_w, 3), " should each be at most 0.85")};
}

/// All the reasons why the winding of one quench is not that of the continuum.
inline std::vector<std::string> winding_doubts(const Geometry& box, const BosonCouplings& couplings, double mu2) {
  using namespace detail;
  std::vector<std::string> doubts;
  if (!can_wind(box, mu2)) {
    doubts.push_back(text("the box is too small for a winding: along its shortest side the only unstable wave is the ",
                          "constant one. With this am_h it needs sites = ",
                          std::floor(std::numbers::pi / std::asin(std::sqrt(mu2) / 2)) + 1, " or more"));
  }
  std::ranges::move(spacing_doubts(couplings, mu2), std::back_inserter(doubts));
  return doubts;
}

/// The same for the mean of many quenches, which also needs a larger box.
inline std::vector<std::string> asymmetry_doubts(const Geometry& box, const BosonCouplings& couplings, double mu2) {
  std::vector<std::string> doubts = winding_doubts(box, couplings, mu2);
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

/// The same for N_f, with the fermions' masses in the vacuum.
inline std::vector<std::string> fermion_doubts(const Model& model, const BosonContent& content = {}) {
  const double mass = model.fermions.yukawa.largest() * detail::higgs_in_vacuum(model, content);
  std::vector<std::string> doubts;
  if (mass > 1) {
    doubts.push_back(
        detail::text("the lattice is too coarse for N_f: ", detail::heaviest_fermion(model.fermions.yukawa),
                     " has am = ", detail::rounded(mass, 3), ", which should be at most 1. Use a smaller am_h"));
  }
  return doubts;
}

}  // namespace ewlat
