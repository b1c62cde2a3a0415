// What a run measures beside its table, and how often.
#pragma once

#include <ewlat/core/limits.hpp>

#include "settings.hpp"

namespace program {

inline constexpr auto table_file = "observables.csv";
inline constexpr auto spectra_file = "spectra.csv";
inline constexpr auto particles_file = "particles.csv";
inline constexpr auto particle_totals_file = "particle_totals.csv";

struct Plan;

/// A period of 0 steps means never.
struct Measuring {
  ewlat::Index spectra_every = 0;
  ewlat::Index particles_every = 0;
  double particle_bin = 0;
  ewlat::Index snapshot_every = 0;
  bool snapshot_fields = false;
  double cool = 0;  ///< the flow time, or 0 for no cooled columns
};

/// Reads plan.measuring, and asks plan.resources for its room.
void read_measuring(Settings& settings, Plan& plan);
/// Adds to the plan what these measurements cost and what they leave out, once its steps and its fermions are known.
void describe_measuring(const Settings& settings, Plan& plan, bool back_reaction);

}  // namespace program
