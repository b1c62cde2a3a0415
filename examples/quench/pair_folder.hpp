// The folder of many quenches with one set of parameters. Each run is a folder of tachyonic or of bubbles within it.
#pragma once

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

  /// Writes asymmetry.csv, runs.csv and history.csv for at least one pair. It gives the rows of the first.
  [[nodiscard]] std::vector<std::string> write(const std::vector<ewlat::QuenchPair>& pairs, const Launch& launch) const;
  [[nodiscard]] Remarks summary(const std::vector<ewlat::QuenchPair>& pairs) const;

  std::filesystem::path path;
  Parameters parameters;  ///< complete, but for the seed and the image
  QuenchPlan quench;
  ewlat::MirrorImage image;
  int at_once = 1;  ///< how many runs a process holds at a time: one for each thread, if the memory allows

 private:
  [[nodiscard]] Parameters parameters_of(const ewlat::QuenchLabel& label) const;

  /// What may be wrong with the η of these pairs, beyond its error.
  [[nodiscard]] std::vector<std::string> doubts(const std::vector<ewlat::QuenchPair>& pairs) const;

  std::set<std::string> finished_;
};

/// Gives the options whose defaults have moved from one release to the next the values of the runs in a folder, unless
/// they were given. So the command that began a folder also goes on with it. A new one with a CP-odd term gets a box
/// that is large enough.
void follow_runs_in(const std::filesystem::path& folder, Parameters& p);

}  // namespace program
