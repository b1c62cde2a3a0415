// From the parameters of tachyonic or bubbles to its Plan. asymmetry makes many runs of one such plan.
#pragma once

#include <ewlat/many/asymmetry.hpp>
#include <ewlat/scenarios/symmetries.hpp>
#include <ewlat/scenarios/thermal.hpp>

#include "common/plan.hpp"

namespace program {

struct QuenchPlan {
  Plan plan;
  double released_energy;                          ///< its density, in lattice units
  std::optional<std::string> forbidding_symmetry;  ///< of a mean N_cs and N_w
  ewlat::MirrorImage usual_image;                  ///< the one with which a pair's scatter is least
  bool can_wind;
  ewlat::Doubts doubts;      ///< of an η from it
  ewlat::WindingOf winding;  ///< that gives η
  /// In 1/m_H: the side of a box that is large enough for an η, and the coarsest spacing whose error goes as a².
  std::pair<double, double> scales;
};

QuenchPlan plan_quench(Parameters& p, const ewlat::Resources& machine);

/// Whether the runs are those of bubbles.
bool collides(const Parameters& p);
/// Their defaults, before there is a Plan, and the rest.
void derive_for_bubbles(Parameters& p);
ewlat::BubbleTransition plan_bubbles(Parameters& p, Plan& plan);

/// Takes the sites from the file of --start, and the defaults of the time and the couplings. It gives lines for the
/// log.
std::vector<std::string> follow_start_file(const std::filesystem::path& file, Parameters& p);

/// The bosons of a quench, beside its parameters.
template <ewlat::PotentialWithStart Q>
struct Theory {
  using Start = ewlat::ScalarStart<Q::Fields::doublets, Q::Fields::singlets>;

  Q quench;
  ewlat::CpOddCouplings theta;
  std::shared_ptr<const Start> from_file{};
  std::optional<ewlat::HeatBath> bath{};
};

/// Builds the system. Each kind of scalars is compiled in a file of its own, from quench_system.hpp.
template <ewlat::PotentialWithStart Q>
std::unique_ptr<Simulation> start_quench(const Plan& plan, const Parameters& p, const Theory<Q>& theory);

}  // namespace program
