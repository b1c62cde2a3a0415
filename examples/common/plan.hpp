// A run that has passed every check, and has not begun. A program is a function from Parameters to a Plan.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/systems/fermion_doubts.hpp>

#include "parameters.hpp"

namespace program {

class Simulation;

/// What a run says of itself, before it begins or when it ends.
struct Remarks {
  std::vector<std::string> lines{};
  std::vector<std::string> warnings{};  ///< about the options
  ewlat::Doubts doubts{};               ///< about the results
};

struct Plan {
  /// Reads the model and the ensemble. This and the next two derive the parameters that they need.
  /// A probing replica has at most `members`, or else those of the preset, unless they are given.
  Plan(Parameters& p, ewlat::Resources machine, std::optional<Index> members = {});
  /// Sets the length of the run, and what it measures.
  void end_at(Parameters& p, double mh_t, double first_mh_t = 0);
  /// Chooses the integrator and the state of the fermions, and checks that the run is stable and fits.
  void size_up(Parameters& p, ewlat::FermionRole fermions);

  /// The multiples of `every`, and the last step.
  [[nodiscard]] Index times_measured(Index every) const { return every > 0 ? 1 + (steps + every - 1) / every : 0; }
  [[nodiscard]] bool back_reacts() const { return ensemble && role == ewlat::FermionRole::back_reaction; }
  /// Whether the fermions start above their ground state.
  [[nodiscard]] bool is_warm() const { return footprint.temperature > 1.01 * ewlat::ground_state_temperature(box); }
  [[nodiscard]] bool filters() const { return ensemble && model.fermions.filters(); }
  /// How well N_f has followed the anomaly, in words.
  [[nodiscard]] std::vector<std::string> anomaly_remarks(const ewlat::ObservableTable& table) const;
  /// Those before the run, and those of its table so far.
  [[nodiscard]] ewlat::Doubts doubts(const ewlat::ObservableTable& table) const {
    return ewlat::Doubts(before.doubts) +=
           after && table.rows.size() > 1 ? after(*this, table).doubts : ewlat::Doubts();
  }
  /// The steps, sites and fields, in words.
  [[nodiscard]] std::string work() const;
  /// The processor time, to within about a factor of two.
  [[nodiscard]] double core_hours() const;
  /// Counts work beside the steps of the run: as much as so many steps of the bosons.
  void add_work(const std::string& what, double boson_steps);
  /// The `progress` function of a long stage. It throws Interrupted if the run is asked to stop.
  [[nodiscard]] std::function<void(double)> progress_of(const char* stage) const {
    return [stage, to = watch](double done) { to(stage, done); };
  }

  ewlat::Preset preset;
  ewlat::Geometry box;
  ewlat::Model model;
  double dt;
  std::optional<ewlat::Ensemble> ensemble;  ///< none for bosons alone
  ewlat::FermionRole role{};
  ewlat::Integrator integrator;
  ewlat::BosonContent content;
  ewlat::Resources resources;
  ewlat::Footprint footprint;

  double until = 0;
  Index steps = 0;
  /// In steps, where 0 is never.
  Index measure_every = 0, spectra_every = 0, particles_every = 0, snapshot_every = 0, checkpoint_every = 0;
  Index slices_every = 0;

  std::optional<int> leading_doublet;  ///< as the library counts it

  Remarks before;
  std::function<void(const char* stage, double done)> watch;  ///< set by the Runner
  /// Gets the whole table so far, whenever the run finishes or stops.
  std::function<Remarks(const Plan&, const ewlat::ObservableTable&)> after;
  /// Puts into the folder of a new run whatever it needs to start again, or has to say before it starts.
  std::function<void(const std::filesystem::path&, const ewlat::Ranks&)> keep_input;
  /// Builds the system, which is where the work starts.
  std::function<std::unique_ptr<Simulation>(const Plan&, const Parameters&)> start;

 private:
  void choose_temperature(Parameters& p);
  void describe_measuring(const Parameters& p);

  double particle_updates_ = 0;  ///< of two-spinors, in all the spectra of particles
  double further_steps_ = 0;     ///< of the bosons
};

inline const ewlat::Preset& preset_of(const Parameters& p) {
  return *p.preset == "paper" ? ewlat::paper_preset : ewlat::precise_preset;
}
ewlat::Geometry box_of(Parameters& p);
inline ewlat::BosonCouplings couplings_of(const Parameters& p) {
  return {*p.am_h, *p.mh_over_mw, *p.g2, *p.sin2_theta_w};
}
ewlat::Yukawa yukawa_of(Parameters& p);
/// For parameters that a Plan has completed.
std::optional<ewlat::Ensemble> ensemble_of(const Parameters& p);

/// The whole main() of a program that makes one run.
int run(const std::string& name, const std::string& about,
        const std::function<Plan(Parameters&, const ewlat::Resources&)>& plan, int argc, char** argv);

/// A time is rounded to a whole number of steps, each of which takes `mh_dt`.
double steps_of(const Period& period, double mh_dt);
/// The same, which replaces the option's value. Refuses fewer than `least`.
Index in_steps(Parameters::Key<Period>& period, double mh_dt, Index least = 0);

}  // namespace program
