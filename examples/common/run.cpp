// A single run, from its values to its summary.
#include <algorithm>
#include <iostream>

#include "runner.hpp"
#include "start.hpp"
#include "text.hpp"

namespace program {
namespace {

/// What a run is, and needs.
std::vector<std::string> needs(const Plan& plan) {
  const ewlat::Footprint& size = plan.footprint;
  std::vector<std::string> lines = plan.facts;
  const int ranks = plan.resources.rank_count();
  lines.push_back(cat("memory: ", rounded(size.bytes / 1e9), " GB",
                      ranks > 1 ? cat(" in each of ", ranks, " ranks") : "", ", of a budget of ",
                      rounded(size.budget / 1e9), " GB"));
  if (const auto line = sized_elsewhere(plan)) lines.push_back(*line);
  lines.insert(lines.end(),
               {"work: " + work_of(plan), cat("time: roughly ", rounded(core_hours(plan), 2), " core-hours"),
                threads_of(*plan.resources.ranks)});
  return lines;
}

/// The last row of a table, in words.
std::string last_values(const ewlat::ObservableTable& table) {
  if (table.rows.empty()) return {};
  std::size_t width = 16;
  for (const std::string& name : table.names) width = std::max(width, name.size());
  std::string text;
  for (std::size_t i = 0; i < table.names.size(); ++i) {
    const std::string& name = table.names[i];
    text += cat("  ", name, std::string(width + 1 - name.size(), ' '), rounded(table.rows.back()[i], 6), '\n');
  }
  return text;
}

class Invocation {
 public:
  Invocation(const Program& program, Start& start) : program_(program), start_(start) {}

  Status run(GivenValues given) {
    if (given.contains("resume")) given = reopen(given);
    Settings settings(program_.name, given);
    const bool overwrite = settings.flag("overwrite");
    const bool dry_run = settings.flag("dry_run");
    wants_plot_ = settings.flag("plot");
    const Plan plan = checked_plan(settings);
    const NewRun fresh{settings.toml(), overwrite, settings.path("start")};
    ranks().together([&] {
      if (!earlier_ && ranks().rank() == 0) check_new_folder(settings.path("out").value_or("runs/new"), fresh);
    });
    for (const std::string& warning : plan.warnings) say(std::cerr, cat("warning: ", warning, '\n'));

    if (dry_run) {
      say(std::cout, cat(settings.toml(), "\n# ", join(needs(plan), "\n# "), '\n'));
      return Status::done;
    }
    if (!earlier_) folder_ = RunFolder::create(settings.path("out"), program_.name, fresh, ranks());
    if (earlier_ && !earlier_->has_checkpoint) {
      const ewlat::ObservableTable table(earlier_->tables.at(table_file));
      if (is_complete(table, plan) && !earlier_->changes(settings).contains("until"))
        return summarise("already finished", plan, table);
      say(std::cerr, "there is no checkpoint yet: the run starts again from step 0\n");
    }
    say(std::cerr, cat(program_.name, " in ", folder_->path().string(), "\n", join(needs(plan), "\n"), '\n'));
    return carry_out(plan, settings.toml());
  }

 private:
  [[nodiscard]] const ewlat::Ranks& ranks() const { return start_.ranks(); }
  void say(std::ostream& out, const std::string& text) const { start_.say(out, text); }

  /// Opens the folder of --resume, and adds its stored values to the given ones.
  GivenValues reopen(const GivenValues& given) {
    Settings settings(program_.name, given);
    const std::string path = *settings.path("resume");
    std::error_code ignored;
    if (settings.flag("overwrite")) settings.reject("overwrite", "conflicts with --resume, which keeps the results");
    if (settings.given("out") && !std::filesystem::equivalent(*settings.path("out"), path, ignored)) {
      settings.reject("out", "conflicts with --resume: a run goes on in its own folder");
    }
    folder_ = RunFolder::reopen(path, ranks());
    earlier_.emplace(program_.name, folder_->path(), ranks());
    earlier_->fill_in_defaults(program_.name, given,
                               [&](Settings& then) { program_.plan(then, start_.shared_ranks()); });
    return earlier_->overridden_by(given);
  }

  Plan checked_plan(Settings& settings) const {
    std::optional<Plan> plan;
    try {
      plan = program_.plan(settings, start_.shared_ranks());
    } catch (const ewlat::OutOfMemory&) {
      throw;
    } catch (const ewlat::InvalidInput&) {
      if (earlier_) earlier_->check(settings);  // a changed value is the cause to name, whatever else it upset
      throw;
    }
    if (earlier_) earlier_->check(settings);
    return *plan;
  }

  Status carry_out(const Plan& plan, const std::string& parameters) {
    Runner runner(plan, parameters, *folder_, earlier_);
    if (runner.step() > 0) say(std::cerr, cat("resumed at step ", runner.step(), '\n'));
    if (wants_plot_) start_.to_draw = folder_->path();
    const Ending ending = runner.run(start_.clock(), ranks().rank() == 0);
    if (wants_plot_) start_.to_draw = folder_->path();  // again, since it may have moved
    const ewlat::ObservableTable table(runner.table());
    if (ending == Ending::finished) return summarise("finished", plan, table);
    if (table.rows.empty()) start_.to_draw.reset();
    summarise(cat("stopped by ", ending == Ending::signal ? "a signal" : "the time limit", " at step ", runner.step(),
                  " of ", plan.steps),
              plan, table);
    say(std::cout, cat("checkpoint written; go on with --resume ", for_shell(folder_->path()), '\n'));
    return ending == Ending::signal ? Status::failed : Status::done;
  }

  Status summarise(const std::string& ending, const Plan& plan, const ewlat::ObservableTable& table) const {
    for (const Remark& check : plan.closing_warnings) {
      if (const auto warning = check(table)) say(std::cerr, cat("warning: ", *warning, '\n'));
    }
    std::string lines = last_values(table);
    for (const Remark& remark : plan.closing_lines) {
      if (const auto line = remark(table)) lines += *line + '\n';
    }
    say(std::cout, cat(program_.name, ' ', ending, " after ", duration_text(start_.clock().seconds()), ", using ",
                       rounded(peak_memory() / 1e9), " GB\n", lines, "results: ", folder_->path().string(), '\n'));
    return Status::done;
  }

  const Program& program_;
  Start& start_;
  std::optional<RunFolder> folder_;
  std::optional<EarlierRun> earlier_;
  bool wants_plot_ = false;
};

}  // namespace

int run(const Program& program, int argc, char** argv) {
  const auto body = [&](Start& start, const GivenValues& given) { return Invocation(program, start).run(given); };
  return start_program(program.name, program.about, body, argc, argv);
}

}  // namespace program
