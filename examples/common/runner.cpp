#include "runner.hpp"

#include <ewlat/systems/evolve.hpp>
#include <numeric>

#include "process.hpp"

namespace program {

Runner::Runner(const Plan& plan, std::string parameters, RunFolder& folder, const std::optional<EarlierRun>& earlier)
    : plan_(plan),
      parameters_(std::move(parameters)),
      folder_(folder),
      resumed_from_checkpoint_(earlier && earlier->has_checkpoint) {
  if (!earlier) folder.replace(parameters_file, parameters_);  // at once, so that a run killed in its set-up can resume
  simulation_ = plan.start(plan);
  table_ = resumed_from_checkpoint_ ? earlier->table : simulation_->header();
  if (resumed_from_checkpoint_) simulation_->load(folder.path() / checkpoint_file, ranks());
  simulation_->check({.until = plan.until, .measure_every = plan.measure_every});
  if (earlier) folder.replace(parameters_file, parameters_);
  folder.start_table(table_);
}

Ending Runner::run(const Stopwatch& clock, bool show_progress) {
  Ending ending = Ending::finished;
  Progress progress(show_progress);
  const auto at_pause = [&](double done) {
    progress.show(done);
    std::array<double, 2> votes{stop_requested() ? 1.0 : 0.0,
                                plan_.time_limit && clock.seconds() >= *plan_.time_limit ? 1.0 : 0.0};
    ranks().sum(votes);
    ending = votes[0] > 0 ? Ending::signal : votes[1] > 0 ? Ending::time_limit : Ending::finished;
    if (due(plan_.snapshot_every)) snapshot();
    if (ending != Ending::finished || (step() > 0 && due(plan_.checkpoint_every))) save();
    return ending == Ending::finished;
  };
  const ewlat::Index pause_every = std::gcd(plan_.checkpoint_every, plan_.snapshot_every);
  const ewlat::Schedule schedule{plan_.until, plan_.measure_every, at_pause,
                                 pause_every > 0 ? pause_every : ewlat::limits::steps};

  if (due(plan_.snapshot_every)) snapshot();
  if (simulation_->evolve(schedule, [this](const std::string& row) { add_row(row); })) {
    if (plan_.snapshot_every > 0) snapshot();
    // A last checkpoint lets the run be extended, and leaves no older one to resume from.
    if (plan_.checkpoint_every > 0 || resumed_from_checkpoint_) save();
  }
  return ending;
}

void Runner::add_row(const std::string& row) {
  last_row_step_ = step();
  last_row_start_ = table_.size();
  table_ += row;
  folder_.append(row);
}

void Runner::save() const {
  // A resumed run measures its first step again, if that is still a step to measure.
  const Notes notes{parameters_, last_row_step_ == step() ? table_.substr(0, last_row_start_) : table_};
  simulation_->save(folder_.path() / checkpoint_file, notes.text(), ranks());
}

void Runner::snapshot() const { simulation_->snapshot(folder_.snapshot_path(step()), ranks()); }

}  // namespace program
