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

  double updates = 0;     ///< of two-spinors, in all the spectra of particles
  double flow_steps = 0;  ///< in all the cooling
};

/// Reads plan.measuring, and asks plan.resources for its room.
void read_measuring(Settings& settings, Plan& plan);
/// Adds to the plan what these measurements cost and what they leave out, once its steps and its fermions are known.
void describe_measuring(const Settings& settings, Plan& plan);

/// The memory of all the tables at the end of a run.
double table_bytes(const Plan& plan);
/// The numbers that an ensemble in several passes holds of its measurements.
double banked_numbers(const Plan& plan);

}  // namespace program
