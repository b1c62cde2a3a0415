// Carries a Plan out: the tables, checkpoints, progress, and stopping early.
#pragma once

#include "plan.hpp"
#include "progress.hpp"
#include "resume.hpp"

namespace program {

enum class Ending { finished, time_limit, signal };

class Runner final : private Recorder {
 public:
  /// Builds the system, and loads the checkpoint of `earlier` if it has one. A resumed run's files change only once
  /// that has worked.
  Runner(const Plan& plan, std::string parameters, const RunFolder& folder, const std::optional<EarlierRun>& earlier);

  /// `clock` is the one against which the time limit is held.
  Ending run(const Stopwatch& clock, bool show_progress);

  [[nodiscard]] const std::string& table() const { return tables_.at(table_file).text; }
  [[nodiscard]] ewlat::Index step() const { return simulation_->step(); }

 private:
  struct Table {
    std::string text;
    ewlat::Index last_step = -1;  ///< of its last rows
    std::size_t last_start = 0;   ///< where they start
  };

  [[nodiscard]] const ewlat::Ranks& ranks() const { return *plan_.resources.ranks; }
  void add(const std::string& file, const ewlat::ObservableTable& rows) override;
  [[nodiscard]] std::filesystem::path snapshot_path() const override { return folder_.snapshot_path(step()); }
  void save() const;

  const Plan& plan_;
  std::string parameters_;
  const RunFolder& folder_;
  bool resumed_from_checkpoint_;
  std::unique_ptr<Simulation> simulation_;
  std::map<std::string, Table> tables_;  ///< by file
};

}  // namespace program
