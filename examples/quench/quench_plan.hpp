// From the settings of tachyonic to its Plan. asymmetry makes many runs of one such plan.
#pragma once

#include <ewlat/lattice/image.hpp>

#include "common/plan.hpp"

namespace program {

struct QuenchPlan {
  Plan plan;
  double released_energy;                          ///< its density, in lattice units
  std::optional<std::string> forbidding_symmetry;  ///< of a mean N_cs and N_w
  ewlat::MirrorImage usual_image;                  ///< the one with which a pair's scatter is least
};

QuenchPlan plan_quench(Settings& settings, std::shared_ptr<const ewlat::Ranks> ranks);

inline Plan plan_tachyonic(Settings& settings, std::shared_ptr<const ewlat::Ranks> ranks) {
  return plan_quench(settings, std::move(ranks)).plan;
}

}  // namespace program
