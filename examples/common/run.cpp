// A single run, from its parameters to its summary.
#include <iomanip>
#include <iostream>

#include "runner.hpp"

namespace program {
namespace {

using MakePlan = std::function<Plan(Parameters&, const ewlat::Resources&)>;

/// What a run is, and needs.
std::vector<std::string> needs(const Plan& plan) {
  std::vector<std::string> lines = plan.before.lines;
  const int ranks = plan.resources.rank_count();
  lines.insert(
      lines.end(),
      {cat("memory: ", in_gigabytes(plan.footprint.bytes), ranks > 1 ? cat(" in each of ", ranks, " ranks") : "",
           ", of a budget of ", in_gigabytes(plan.footprint.budget)),
       "work: " + plan.work(), cat("time: roughly ", rounded(plan.core_hours(), 2), " core-hours")});
  return lines;
}

void summarise(const std::string& heading, const Plan& plan, const ewlat::ObservableTable& table,
               const RunFolder& folder, const Launch& launch) {
  std::ostringstream text;
  text << heading << " after " << duration_text(launch.clock.seconds()) << ", using " << in_gigabytes(peak_memory())
       << '\n';
  std::size_t width = 16;
  for (const std::string& name : table.names) width = std::max(width, name.size());
  for (std::size_t i = 0; !table.rows.empty() && i < table.names.size(); ++i) {
    text << "  " << std::left << std::setw(static_cast<int>(width + 1)) << table.names[i]
         << rounded(table.rows.back()[i], 6) << '\n';
  }
  Remarks remarks;
  if (table.rows.size() > 1) {
    if (plan.after) remarks = plan.after(plan, table);
    std::ranges::move(plan.anomaly_remarks(table), std::back_inserter(remarks.lines));
  }
  launch.say(std::cerr, cat(remarks.doubts));
  if (const std::size_t count = plan.doubts(table).size(); count > 0)
    launch.say(std::cerr, cat(doubts_file, " lists ", count, count == 1 ? " doubt" : " doubts", " about this run\n"));
  for (const std::string& line : remarks.lines) text << line << '\n';
  launch.say(std::cout, cat(text.str(), "results: ", folder.path().string(), '\n'));
}

Plan checked_plan(const MakePlan& make, Parameters& p, const Launch& launch, const std::optional<StoredRun>& earlier) {
  try {
    return make(p, launch.machine(p));
  } catch (const ewlat::InvalidInput&) {
    if (earlier) earlier->check(p);  // a changed value is the cause to name, whatever else it upset
    throw;
  }
}

Status carry_out(const Plan& plan, const Parameters& p, Launch& launch, const RunFolder& folder,
                 const std::optional<StoredRun>& earlier) {
  std::optional<Progress> progress(launch.speaks());
  std::optional<Runner> runner;
  try {
    runner.emplace(plan, p, launch, folder, earlier, [&](const char* stage, double done) {
      stage != nullptr ? progress->show(stage, done) : progress->show(done);
    });
  } catch (const ewlat::Interrupted& stage) {
    progress.reset();
    const Ending ending = asked_ending(p, launch);
    launch.say(std::cout, cat(p.program, ' ', in_words(ending), " while ", stage.what(),
                              ", which each launch does anew; go on with --resume ", for_shell(folder.path()), '\n'));
    return ending == Ending::signal ? Status::failed : Status::done;
  }
  if (runner->step() > 0) launch.say(std::cerr, cat("resumed at step ", runner->step(), '\n'));
  launch.to_draw = folder.path();
  const Ending ending = runner->run();
  progress.reset();
  launch.to_draw = runner->table().rows.empty() ? std::nullopt : std::optional(folder.path());  // it may have moved
  const bool stopped = ending != Ending::finished;
  summarise(cat(p.program, ' ', in_words(ending), stopped ? cat(" at step ", runner->step(), " of ", plan.steps) : ""),
            plan, runner->table(), folder, launch);
  if (stopped) launch.say(std::cout, cat("checkpoint written; go on with --resume ", for_shell(folder.path()), '\n'));
  return ending == Ending::signal ? Status::failed : Status::done;
}

Status make_run(const MakePlan& make, Launch& launch, Parameters& p) {
  std::optional<RunFolder> folder;
  std::optional<StoredRun> earlier;
  if (p.resume.is_given()) {
    if (*p.overwrite) p.overwrite.reject("conflicts with --resume, which keeps the results");
    if (std::error_code ignored; p.out.is_given() && !std::filesystem::equivalent(*p.out, *p.resume, ignored))
      p.out.reject("conflicts with --resume: a run goes on in its own folder");
    folder = RunFolder::reopen(*p.resume, launch);
    earlier.emplace(p.program, *p.resume, *launch.ranks);
    for (const Parameters* stored : {&earlier->edited, &earlier->original}) p.fill_from(*stored, /*resuming=*/true);
  }
  const Plan plan = checked_plan(make, p, launch, earlier);
  const bool extended = earlier && earlier->check(p);
  if (!earlier) RunFolder::check_new(p, launch);
  for (const std::string& warning : plan.before.warnings) launch.say(std::cerr, cat("warning: ", warning, '\n'));
  if (launch.announce(p, needs(plan), plan.before.doubts)) return Status::done;

  if (!earlier) folder = RunFolder::create(p, launch);
  if (earlier && !earlier->has_checkpoint) {
    const ewlat::ObservableTable& table = earlier->tables.at(table_file);
    if (!extended && std::ssize(table.rows) == plan.times_measured(plan.measure_every)) {
      folder->write([&](const std::filesystem::path& place) {
        remove_drafts(place);
        write_doubts(place, plan.doubts(table));
      });
      summarise(p.program + " already finished", plan, table, *folder, launch);
      return Status::done;
    }
    launch.say(std::cerr, "there is no checkpoint yet: the run starts again from step 0\n");
  }
  launch.say(std::cerr, cat(p.program, " in ", folder->path().string(), '\n'));
  return carry_out(plan, p, launch, *folder, earlier);
}

}  // namespace

int run(const std::string& name, const std::string& about, const MakePlan& plan, int argc, char** argv) {
  return launch(
      name, about, plan, [&](Launch& self, Parameters& p) { return make_run(plan, self, p); }, argc, argv);
}

}  // namespace program
