#include "runner.hpp"

#include <ewlat/systems/evolve.hpp>

#include "process.hpp"

namespace program {

Runner::Runner(const Plan& plan, std::string parameters, const RunFolder& folder,
               const std::optional<EarlierRun>& earlier)
    : plan_(plan),
      parameters_(std::move(parameters)),
      folder_(folder),
      resumed_from_checkpoint_(earlier && earlier->has_checkpoint) {
  if (!earlier) {  // at once, so that a run killed in its set-up can resume
    if (plan.keep_input) plan.keep_input(plan, folder.path());
    folder.write_parameters(parameters_);
  }
  simulation_ = plan.start(plan);
  if (resumed_from_checkpoint_) simulation_->load(folder.path() / checkpoint_file, ranks());
  simulation_->check({.until = plan.until, .measure_every = plan.measure_every});
  if (earlier) folder.write_parameters(parameters_);

  Tables kept = resumed_from_checkpoint_ ? earlier->tables : Tables{{table_file, simulation_->header()}};
  if (plan.measuring.spectra_every > 0) kept.try_emplace(spectra_file);
  for (const char* file : {particles_file, particle_totals_file}) {
    if (plan.measuring.particles_every > 0) kept.try_emplace(file);
  }
  for (const char* file : {table_file, spectra_file, particles_file, particle_totals_file}) {
    if (kept.contains(file)) folder.start_table(file, tables_[file].text = kept.at(file));
  }
}

Ending Runner::run(const Stopwatch& clock, bool show_progress) {
  Ending ending = Ending::finished;
  Progress progress(show_progress);
  const ewlat::Index every = plan_.checkpoint_every;
  const auto at_pause = [&](double done) {
    progress.show(done);
    std::array<double, 2> votes{stop_requested() ? 1.0 : 0.0,
                                plan_.time_limit && clock.seconds() >= *plan_.time_limit ? 1.0 : 0.0};
    ranks().sum(votes);
    ending = votes[0] > 0 ? Ending::signal : votes[1] > 0 ? Ending::time_limit : Ending::finished;
    if (ending != Ending::finished || (every > 0 && step() > 0 && step() % every == 0)) save();
    return ending == Ending::finished;
  };
  const ewlat::Schedule schedule{.until = plan_.until,
                                 .measure_every = plan_.measure_every,
                                 .at_pause = at_pause,
                                 .pause_every = every > 0 ? every : ewlat::limits::steps,
                                 .totals_only = true};
  // A last checkpoint lets the run be extended, and leaves no older one to resume from.
  if (simulation_->evolve(schedule, *this) && (every > 0 || resumed_from_checkpoint_)) save();
  return ending;
}

void Runner::add(const std::string& file, const ewlat::ObservableTable& rows) {
  Table& table = tables_.at(file);
  if (table.text.empty()) folder_.start_table(file, table.text = rows.csv_header());
  table.last_step = step();
  table.last_start = table.text.size();
  table.text += rows.csv_rows();
  folder_.append(file, table.text, table.last_start);
}

void Runner::save() const {
  Notes notes{parameters_, {}};
  // A resumed run measures its first step again, if that is still a step to measure.
  for (const auto& [file, table] : tables_)
    notes.tables[file] = table.last_step == step() ? table.text.substr(0, table.last_start) : table.text;
  folder_.check_present();
  simulation_->save(folder_.path() / checkpoint_file, notes.text(), ranks());
}

}  // namespace program
