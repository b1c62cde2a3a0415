// The folder of many quenches on one lattice. Each run is a folder of tachyonic or of bubbles within it.
#pragma once

#include <ewlat/many/continuum.hpp>
#include <ewlat/many/kept_runs.hpp>
#include <set>

#include "common/runner.hpp"
#include "quench_plan.hpp"

namespace program {

class PairFolder {
 public:
  /// It writes nothing, and refuses a folder that has runs with other parameters.
  PairFolder(std::filesystem::path place, Parameters given, const ewlat::Resources& machine);
  /// Refuses a run whose folder has files that it would replace.
  void check_new(const ewlat::QuenchLabel& label) const;

  [[nodiscard]] bool is_finished(const ewlat::QuenchLabel& label) const { return finished_.contains(label.name()); }
  /// Reads the run if it is finished. Otherwise it makes it, or goes on with it, until the launch is asked to stop.
  /// Many threads may call this at once.
  [[nodiscard]] std::optional<ewlat::ObservableTable> run(const ewlat::QuenchLabel& label, const Launch& launch,
                                                          const std::function<void(double)>& show) const;

  [[nodiscard]] ewlat::Spacing spacing() const { return {quench.plan.box, quench.plan.model.bosons.am_h}; }

  std::filesystem::path path;
  Parameters parameters;  ///< complete, but for the seed and the image
  QuenchPlan quench;
  ewlat::MirrorImage image;
  int at_once = 1;  ///< how many runs a process holds at a time: one for each thread, if the memory allows

 private:
  [[nodiscard]] Parameters parameters_of(const ewlat::QuenchLabel& label) const;

  std::set<std::string> finished_;
};

/// Whether runs were begun in this folder itself.
bool holds_pairs(const std::filesystem::path& folder);
/// Gives the options whose defaults have moved from one release to the next the values of the runs in a folder, unless
/// they were given. So the command that began a folder also goes on with it. A new one with a CP-odd term gets a box
/// that is large enough.
void follow_runs_in(const std::filesystem::path& folder, Parameters& p);

}  // namespace program
