// Carries a Plan out: the tables, checkpoints, progress, and stopping early.
#pragma once

#include <ewlat/systems/evolve.hpp>

#include "plan.hpp"
#include "stored_run.hpp"

namespace program {

class Runner;

/// A system with its columns. simulation.hpp makes one.
class Simulation {
 public:
  virtual ~Simulation() = default;

  [[nodiscard]] virtual Index step() const = 0;
  virtual void check(const ewlat::Schedule& schedule) const = 0;
  /// ewlat::evolve. At each step the row of the main table comes last, so that it vouches for the rest.
  virtual bool evolve(const ewlat::Schedule& schedule, Runner& runner) = 0;
  virtual void save(const std::filesystem::path& file, const std::string& notes) const = 0;
  virtual void load(const std::filesystem::path& file) = 0;

  std::vector<std::string> names{"mH_t"};  ///< of the columns
};

enum class Ending { finished, time_limit, signal };

/// What is asked of the run on any rank: to go on until it has finished, or to stop.
Ending asked_ending(const Parameters& p, const Launch& launch);
std::string in_words(Ending ending);

class Runner {
 public:
  /// Builds the system, and loads the checkpoint of `earlier` if it has one. A resumed run's files change only once
  /// that has worked. Throws Interrupted if it is asked to stop before that. `show` gets the fraction done of a stage,
  /// or of the run if the stage is null.
  Runner(Plan plan, const Parameters& p, const Launch& launch, const RunFolder& folder,
         const std::optional<StoredRun>& earlier, std::function<void(const char* stage, double done)> show);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  Ending run();

  /// Takes the rows of the present step, for the table in this file.
  void add(const std::string& file, ewlat::ObservableTable rows);
  [[nodiscard]] std::filesystem::path snapshot_path() const { return folder_.snapshot_path(step()); }

  [[nodiscard]] const ewlat::ObservableTable& table() const { return tables_.at(table_file); }
  [[nodiscard]] Index step() const { return simulation_->step(); }

 private:
  struct Written {
    std::uintmax_t bytes = 0;
    Index last_step = -1;
    std::size_t last_rows = 0;  ///< those of that step
  };

  void write_whole(const std::filesystem::path& folder, const std::string& file);
  void keep(const ewlat::Doubts& doubts) const;
  void save() const;

  Plan plan_;
  const Parameters& p_;
  const Launch& launch_;
  std::function<void(const char*, double)> show_;
  std::optional<Index> first_step_;  ///< of this launch, once it runs
  const RunFolder& folder_;
  bool from_checkpoint_;
  std::unique_ptr<Simulation> simulation_;
  Tables tables_;
  std::map<std::string, Written> written_;
};

}  // namespace program
