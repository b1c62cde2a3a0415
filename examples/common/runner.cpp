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

Runner::Runner(Plan plan, const Parameters& p, const Launch& launch, const RunFolder& folder,
               const std::optional<StoredRun>& earlier, std::function<void(const char*, double)> show)
    : plan_(std::move(plan)),
      p_(p),
      launch_(launch),
      show_(std::move(show)),
      folder_(folder),
      from_checkpoint_(earlier && earlier->has_checkpoint) {
  plan_.watch = [this](const char* stage, double done) {
    // The time limit lets the first step be measured, so that each launch gets further than the last.
    const bool late =
        launch_.clock.seconds() >= p_.time_limit->value_or(HUGE_VAL) && (!first_step_ || step() != first_step_);
    if (stop_requested() || late) throw ewlat::Interrupted(stage);
    show_(stage, done);
  };
  plan_.resources.progress = [this](double done) {
    plan_.watch(simulation_ ? "counting the particles" : "starting the fermions", done);
  };
  plan_.resources.awaits_checkpoint = from_checkpoint_;
  if (!earlier) folder.write_parameters(p);  // at once, so that a run killed in its set-up can resume
  if (plan_.keep_input) plan_.keep_input(folder.path(), *plan_.resources.ranks);
  simulation_ = plan_.start(plan_, p);
  if (from_checkpoint_) simulation_->load(folder.path() / checkpoint_file);
  simulation_->check({.until = plan_.until, .measure_every = plan_.measure_every});
  if (earlier) folder.write_parameters(p);

  const auto begin = [&](const std::string& file) {
    if (from_checkpoint_ && earlier->tables.contains(file)) tables_[file] = earlier->tables.at(file);
    folder.write([&](const std::filesystem::path& place) { write_whole(place, file); });
  };
  tables_[table_file].names = simulation_->names;
  begin(table_file);
  keep(plan_.doubts(table()));
  if (plan_.spectra_every > 0) begin(spectra_file);
  if (plan_.slices_every > 0) begin(slices_file);
  for (const char* file : {particles_file, particle_totals_file}) {
    if (plan_.particles_every > 0) begin(file);
  }
}

Ending Runner::run() {
  Ending ending = Ending::finished;
  first_step_ = step();
  const Index every = plan_.checkpoint_every;
  const auto at_pause = [&](double done) {
    show_(nullptr, done);
    ending = asked_ending(p_, launch_);
    if (ending != Ending::finished || (every > 0 && step() > 0 && step() % every == 0)) save();
    return ending == Ending::finished;
  };
  const ewlat::Schedule schedule{
      .until = plan_.until,
      .measure_every = plan_.measure_every,
      .at_pause = at_pause,
      .pause_every = every > 0 ? every : ewlat::limits::steps,
      .totals_only = *p_.cool == 0};  // so that a checkpoint can follow a stop in the cooling
  try {
    // A last checkpoint lets the run be extended, and leaves no older one to resume from.
    if (simulation_->evolve(schedule, *this) && (every > 0 || from_checkpoint_)) save();
  } catch (const ewlat::Interrupted&) {
    ending = asked_ending(p_, launch_);
    save();
  } catch (const ewlat::Breakdown& error) {
    keep(ewlat::Doubts(plan_.before.doubts) += {error.what()});
    throw;
  }
  keep(plan_.doubts(table()));
  return ending;
}

void Runner::keep(const ewlat::Doubts& doubts) const {
  folder_.write([&](const std::filesystem::path& folder) { write_doubts(folder, doubts); });
}

void Runner::write_whole(const std::filesystem::path& folder, const std::string& file) {
  if (tables_[file].names.empty()) return void(std::filesystem::remove(folder / file));
  const std::string text = tables_[file].csv();
  ewlat::replace_file(folder / file, text);
  written_[file].bytes = text.size();
}

void Runner::add(const std::string& file, ewlat::ObservableTable rows) {
  ewlat::ObservableTable& table = tables_[file];
  const bool first = table.names.empty();
  if (first) table.names = rows.names;
  // A later release adds its columns at the end, and a table that began without them stays so.
  for (std::vector<double>& row : rows.rows) row.resize(table.names.size());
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
