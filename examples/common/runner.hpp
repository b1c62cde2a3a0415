// Carries a Plan out: the table, checkpoints, snapshots, progress, and stopping early.
#pragma once

#include "plan.hpp"
#include "progress.hpp"
#include "resume.hpp"

namespace program {

enum class Ending { finished, time_limit, signal };

class Runner {
 public:
  /// Builds the system, and loads the checkpoint of `earlier` if it has one. A resumed run's files change only once
  /// that has worked.
  Runner(const Plan& plan, std::string parameters, RunFolder& folder, const std::optional<EarlierRun>& earlier);

  /// `clock` is the one against which the time limit is held.
  Ending run(const Stopwatch& clock, bool show_progress);

  [[nodiscard]] const std::string& table() const { return table_; }
  [[nodiscard]] ewlat::Index step() const { return simulation_->step(); }

 private:
  [[nodiscard]] const ewlat::Ranks& ranks() const { return *plan_.resources.ranks; }
  [[nodiscard]] bool due(ewlat::Index every) const { return every > 0 && step() % every == 0; }
  void add_row(const std::string& row);
  void save() const;
  void snapshot() const;

  const Plan& plan_;
  std::string parameters_;
  RunFolder& folder_;
  bool resumed_from_checkpoint_;
  std::unique_ptr<Simulation> simulation_;
  std::string table_;
  ewlat::Index last_row_step_ = -1;
  std::size_t last_row_start_ = 0;
};

}  // namespace program
