#include "runner.hpp"

#include <cstring>
#include <ewlat/io/files.hpp>
#include <iostream>

namespace program {

Ending asked_ending(const Parameters& p, const Launch& launch) {
  std::array<double, 2> votes{stop_requested() ? 1.0 : 0.0,
                              launch.clock.seconds() >= p.time_limit->value_or(HUGE_VAL) ? 1.0 : 0.0};
  launch.ranks->sum(votes);
  return votes[0] > 0 ? Ending::signal : votes[1] > 0 ? Ending::time_limit : Ending::finished;
}

std::string in_words(Ending ending) {
  return ending == Ending::finished ? "finished"
         : ending == Ending::signal ? "stopped by a signal"
                                    : "stopped by the time limit";
}

Runner::Runner(const Plan& plan, const Parameters& p, const RunFolder& folder, const std::optional<StoredRun>& earlier)
    : plan_(plan), p_(p), folder_(folder), from_checkpoint_(earlier && earlier->has_checkpoint) {
  if (!earlier) folder.write_parameters(p);  // at once, so that a run killed in its set-up can resume
  if (plan.keep_input) plan.keep_input(folder.path(), *plan.resources.ranks);
  simulation_ = plan.start(plan, p);
  if (from_checkpoint_) simulation_->load(folder.path() / checkpoint_file);
  simulation_->check({.until = plan.until, .measure_every = plan.measure_every});
  if (earlier) folder.write_parameters(p);

  const auto begin = [&](const std::string& file) {
    if (from_checkpoint_ && earlier->tables.contains(file)) tables_[file] = earlier->tables.at(file);
    folder.write([&](const std::filesystem::path& place) { write_whole(place, file); });
  };
  tables_[table_file].names = simulation_->names;
  begin(table_file);
  if (plan.spectra_every > 0) begin(spectra_file);
  for (const char* file : {particles_file, particle_totals_file}) {
    if (plan.particles_every > 0) begin(file);
  }
}

Ending Runner::run(const Launch& launch, bool show_progress) {
  Ending ending = Ending::finished;
  Progress progress(show_progress);
  const Index every = plan_.checkpoint_every;
  const auto at_pause = [&](double done) {
    progress.show(done);
    ending = asked_ending(p_, launch);
    if (ending != Ending::finished || (every > 0 && step() > 0 && step() % every == 0)) save();
    return ending == Ending::finished;
  };
  const ewlat::Schedule schedule{.until = plan_.until,
                                 .measure_every = plan_.measure_every,
                                 .at_pause = at_pause,
                                 .pause_every = every > 0 ? every : ewlat::limits::steps,
                                 .totals_only = true};
  // A last checkpoint lets the run be extended, and leaves no older one to resume from.
  if (simulation_->evolve(schedule, *this) && (every > 0 || from_checkpoint_)) save();
  return ending;
}

void Runner::write_whole(const std::filesystem::path& folder, const std::string& file) {
  if (tables_[file].names.empty()) return void(std::filesystem::remove(folder / file));
  const std::string text = tables_[file].csv();
  ewlat::replace_file(folder / file, text);
  written_[file].bytes = text.size();
}

void Runner::add(const std::string& file, const ewlat::ObservableTable& rows) {
  ewlat::ObservableTable& table = tables_[file];
  const bool first = std::exchange(table.names, rows.names).empty();
  table.rows.insert(table.rows.end(), rows.rows.begin(), rows.rows.end());
  Written& written = written_[file];
  written = {written.bytes, step(), rows.rows.size()};
  folder_.write([&](const std::filesystem::path& folder) {
    if (std::error_code lost; first || file_size(folder / file, lost) != written.bytes) {
      if (!first) std::cerr << cat("warning: ", file, " was changed or removed during the run, and is written anew\n");
      return write_whole(folder, file);
    }
    const std::string text = rows.csv_rows();
    if (!(std::ofstream(folder / file, std::ios::app) << text << std::flush))
      throw ewlat::WriteError(cat((folder / file).string(), " could not be written: ", std::strerror(errno)));
    written.bytes += text.size();
  });
}

void Runner::save() const {
  // A resumed run measures its first step again, if that is still a step to measure.
  Tables before = tables_;
  for (const auto& [file, written] : written_) {
    if (written.last_step == step()) before[file].rows.resize(before[file].rows.size() - written.last_rows);
  }
  folder_.write([](const std::filesystem::path& /*is_still_there*/) {});
  simulation_->save(folder_.path() / checkpoint_file, notes_of(p_, before));
}

}  // namespace program
