// A run that has passed every check, and has not begun. A program is a function from Settings to a Plan.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/systems/footprint.hpp>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "measuring.hpp"

namespace ewlat {
struct Schedule;
}

namespace program {

/// Takes what a Simulation measures.
class Recorder {
 public:
  virtual ~Recorder() = default;

  /// The rows of the present step, for the table in this file.
  virtual void add(const std::string& file, const ewlat::ObservableTable& rows) = 0;
  /// Where the snapshot of the present step goes.
  [[nodiscard]] virtual std::filesystem::path snapshot_path() const = 0;
};

/// A system with its columns, whatever its type. simulation.hpp makes one.
class Simulation {
 public:
  virtual ~Simulation() = default;

  [[nodiscard]] virtual ewlat::Index step() const = 0;
  /// The first line of the table.
  [[nodiscard]] virtual std::string header() const = 0;
  virtual void check(const ewlat::Schedule& schedule) const = 0;
  /// ewlat::evolve. At each step the row of the main table comes last, so that it vouches for the rest.
  virtual bool evolve(const ewlat::Schedule& schedule, Recorder& recorder) = 0;

  virtual void save(const std::filesystem::path& file, const std::string& notes, const ewlat::Ranks& ranks) const = 0;
  virtual void load(const std::filesystem::path& file, const ewlat::Ranks& ranks) = 0;
};

/// What a user should know about the rows of a run, if anything. They may be none yet.
using Remark = std::function<std::optional<std::string>(const ewlat::ObservableTable&)>;

struct Plan {
  /// Reads the settings that all programs share.
  Plan(Settings& settings, std::shared_ptr<const ewlat::Ranks> ranks);

  /// Reads the integrator, and checks that the fermions are stable and fit. `prefer_leapfrog` changes the default.
  /// end_at() comes first.
  void add_fermions(Settings& settings, bool back_reaction, bool prefer_leapfrog);
  /// Sets the length of the run.
  void end_at(Settings& settings, double mh_t);
  /// Gives the bosons and the fermions another seed.
  void reseed(std::uint64_t to);

  /// The length of a step, in 1/m_H.
  [[nodiscard]] double mh_dt() const { return model.bosons.am_h * dt; }

  bool precise;  ///< the preset
  ewlat::Geometry box;
  ewlat::Model model;
  double dt;
  std::uint64_t seed;
  std::optional<ewlat::Ensemble> ensemble;  ///< none for bosons alone
  ewlat::Integrator integrator;
  bool back_reacts = false;
  ewlat::BosonContent content;
  ewlat::Resources resources;
  ewlat::Footprint footprint;

  double until = 0;
  ewlat::Index steps = 0;
  ewlat::Index measure_every = 1;
  Measuring measuring;
  ewlat::Index checkpoint_every = 0;
  std::optional<double> time_limit;

  std::vector<std::string> facts;  ///< lines on what the parameters amount to
  std::vector<std::string> warnings;
  /// Each gets the whole table so far, whenever the run finishes or stops. The second kind is a line of the summary.
  std::vector<Remark> closing_warnings;
  std::vector<Remark> closing_lines;
  /// Puts into the folder of a new run whatever it needs to start again.
  std::function<void(const Plan&, const std::filesystem::path&)> keep_input;
  /// Builds the system, which is where the work starts.
  std::function<std::unique_ptr<Simulation>(const Plan&)> start;
};

ewlat::Geometry read_box(Settings& settings);
/// The value of --ranks, which is no parameter of the run, and is refused outside a dry run.
std::optional<int> planned_ranks(Settings settings);
/// Sets the threads, and gives the budget.
ewlat::Resources read_machine(Settings& settings, std::shared_ptr<const ewlat::Ranks> ranks);

/// Whether a table has all the rows of the run.
bool is_complete(const ewlat::ObservableTable& table, const Plan& plan);
/// The steps, sites and fields of a run, in words.
std::string work_of(const Plan& plan);
/// The processor time of a run, to within about a factor of two.
double core_hours(const Plan& plan);
/// A line that says so, if a dry run was given more memory than this machine has.
std::optional<std::string> sized_elsewhere(const Plan& plan);
/// The line of the log on the threads and the ranks.
std::string threads_of(const ewlat::Ranks& ranks);

struct Program {
  std::string name;
  std::string about;
  std::function<Plan(Settings&, std::shared_ptr<const ewlat::Ranks>)> plan;
};

/// The whole main() of a program that makes one run.
int run(const Program& program, int argc, char** argv);

}  // namespace program
