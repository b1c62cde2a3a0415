// From the parameters of tachyonic to its Plan. asymmetry makes many runs of one such plan.
#pragma once

#include <ewlat/scenarios/symmetries.hpp>
#include <ewlat/scenarios/thermal.hpp>

#include "common/plan.hpp"

namespace program {

struct QuenchPlan {
  Plan plan;
  double released_energy;                          ///< its density, in lattice units
  std::optional<std::string> forbidding_symmetry;  ///< of a mean N_cs and N_w
  ewlat::MirrorImage usual_image;                  ///< the one with which a pair's scatter is least
};

QuenchPlan plan_quench(Parameters& p, const ewlat::Resources& machine);

/// The bosons of a quench, beside its parameters.
template <ewlat::PotentialWithStart Q>
struct Theory {
  using Start = ewlat::ScalarStart<Q::Fields::doublets, Q::Fields::singlets>;

  Q quench;
  ewlat::CpOddCouplings theta;
  std::shared_ptr<const Start> from_file{};
  std::optional<ewlat::HeatBath> bath{};  ///< unless a checkpoint will replace the thermal state
};

/// Builds the system. Each kind of scalars is compiled in a file of its own, from quench_system.hpp.
template <ewlat::PotentialWithStart Q>
std::unique_ptr<Simulation> start_quench(const Plan& plan, const Parameters& p, const Theory<Q>& theory);

}  // namespace program
