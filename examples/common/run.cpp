// From the command line to the exit status.
#include <algorithm>
#include <iostream>

#include "parameter_file.hpp"
#include "process.hpp"
#include "runner.hpp"
#include "text.hpp"

namespace program {
namespace {

enum Status { done = 0, failed = 1, bad_input = 2, broke_down = 3 };

/// The options, over the values of the parameter file, which rank 0 reads for all.
GivenValues given_values(const std::string& program, CommandLine line, const ewlat::Ranks& ranks) {
  if (!line.file) return line.values;
  std::string text;
  ranks.together([&] {
    if (ranks.rank() == 0) text = read_text_file(*line.file);
  });
  line.values.merge(parse_parameters(program, ranks.share(text), *line.file));
  return line.values;
}

/// The memory and the work of a run.
std::vector<std::string> needs(const Plan& plan) {
  const ewlat::Footprint& size = plan.footprint;
  const int ranks = plan.resources.ranks->size();
  std::vector<std::string> lines{cat("memory: ", rounded(size.bytes / 1e9), " GB", ranks > 1 ? " in each process" : "",
                                     ", of a budget of ", rounded(size.budget / 1e9), " GB"),
                                 cat("work: ", plan.steps, " steps on ", plan.box.volume(), " sites")};
  if (plan.ensemble) {
    lines[1] +=
        cat(", with ", size.fields, " fermion fields in ", size.passes,
            size.passes == 1 ? " pass: " : " passes: ", rounded(size.site_updates * static_cast<double>(plan.steps)),
            " two-spinor updates");
  }
  lines.push_back(cat("threads: ", ewlat::threads(), ranks > 1 ? cat(" in each of ", ranks, " ranks") : ""));
  return lines;
}

/// The last row of a table, in words.
std::string last_values(const Table& table) {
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

bool is_complete(const Table& table, const Plan& plan) {
  return std::ssize(table.rows) == 1 + (plan.steps + plan.measure_every - 1) / plan.measure_every;
}

/// One start of a program. Only rank 0 prints.
class Invocation {
 public:
  Invocation(const Program& program, const Process& process) : program_(program), process_(process) {}

  Status run(std::vector<std::string> arguments) {
    const CommandLine line = parse_command_line(program_.name, program_.about, std::move(arguments));
    if (line.answer) {
      say(std::cout, *line.answer);
      return done;
    }

    GivenValues given = given_values(program_.name, line, ranks());
    if (given.contains("resume")) given = reopen(given);
    Settings settings(program_.name, given);
    const bool overwrite = settings.flag("overwrite");
    const bool dry_run = settings.flag("dry_run");
    wants_plot_ = settings.flag("plot");
    const Plan plan = checked_plan(settings);
    ranks().together([&] {
      if (!earlier_ && process_.speaks()) check_new_folder(settings.path("out").value_or("runs/new"), overwrite);
    });
    for (const std::string& warning : plan.warnings) say(std::cerr, cat("warning: ", warning, '\n'));

    if (dry_run) {
      say(std::cout, cat(settings.toml(), "\n# ", join(needs(plan), "\n# "), '\n'));
      return done;
    }
    if (!earlier_) folder_ = RunFolder::create(settings.path("out"), program_.name, overwrite, ranks());
    if (earlier_ && !earlier_->has_checkpoint) {
      const Table table(earlier_->table);
      if (is_complete(table, plan) && !earlier_->changes(settings).contains("until"))
        return summarise("already finished", plan, table);
      say(std::cerr, "there is no checkpoint yet: the run starts again from step 0\n");
    }
    say(std::cerr, cat(program_.name, " in ", folder_->path().string(), "\n", join(needs(plan), "\n"), '\n'));
    return carry_out(plan, settings.toml());
  }

  /// Draws what there is, also after a breakdown.
  void draw() const {
    if (wants_plot_ && has_rows_ && process_.speaks()) plot(folder_->path());
  }

  void say(std::ostream& out, const std::string& text) const {
    if (process_.speaks()) out << text << std::flush;
  }

 private:
  [[nodiscard]] const ewlat::Ranks& ranks() const { return *process_.ranks(); }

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
    earlier_.emplace(program_.name, *folder_, ranks());
    earlier_->fill_in_defaults(program_.name, given, [&](Settings& then) { program_.plan(then, process_.ranks()); });
    return earlier_->overridden_by(given);
  }

  Plan checked_plan(Settings& settings) const {
    std::optional<Plan> plan;
    try {
      plan = program_.plan(settings, process_.ranks());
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
    has_rows_ = true;
    const Ending ending = runner.run(clock_);
    const Table table(runner.table());
    if (ending == Ending::finished) return summarise("finished", plan, table);
    has_rows_ = !table.rows.empty();
    summarise(cat("stopped by ", ending == Ending::signal ? "a signal" : "the time limit", " at step ", runner.step(),
                  " of ", plan.steps),
              plan, table);
    say(std::cout, cat("checkpoint written; go on with --resume ", folder_->path(), '\n'));
    return ending == Ending::signal ? failed : done;
  }

  Status summarise(const std::string& ending, const Plan& plan, const Table& table) const {
    for (const Remark& check : plan.closing_warnings) {
      if (const auto warning = check(table)) say(std::cerr, cat("warning: ", *warning, '\n'));
    }
    std::string lines = last_values(table);
    for (const Remark& remark : plan.closing_lines) {
      if (const auto line = remark(table)) lines += *line + '\n';
    }
    say(std::cout, cat(program_.name, ' ', ending, " after ", duration_text(clock_.seconds()), ", using ",
                       rounded(peak_memory() / 1e9), " GB\n", lines, "results: ", folder_->path().string(), '\n'));
    return done;
  }

  const Program& program_;
  const Process& process_;
  Stopwatch clock_;
  std::optional<RunFolder> folder_;
  std::optional<EarlierRun> earlier_;
  bool wants_plot_ = false;
  bool has_rows_ = false;
};

}  // namespace

int run(const Program& program, int argc, char** argv) {
  const Process process;
  Invocation invocation(program, process);
  const auto report_alone = [&](const char* message, Status status) {
    std::cerr << cat("error: ", message, '\n');
    process.abort_others(status);
    return status;
  };
  // These errors reach all ranks together as a rule, and then one speaks for all.
  const auto report = [&](const std::exception& error, Status status) {
    if (!process.all_have_failed()) return report_alone(error.what(), status);
    invocation.say(std::cerr, cat("error: ", error.what(), '\n'));
    return status;
  };
  Status status = failed;
  try {
    status = invocation.run({argv + 1, argv + argc});
  } catch (const ewlat::OutOfMemory& error) {
    return report_alone(error.what(), failed);
  } catch (const ewlat::InvalidInput& error) {
    return report(error, bad_input);
  } catch (const ewlat::WriteError& error) {
    return report(error, failed);
  } catch (const ewlat::Breakdown& error) {
    status = report(error, broke_down);
  } catch (const std::bad_alloc&) {
    return report_alone("out of memory", failed);
  } catch (const std::exception& error) {
    return report_alone(error.what(), failed);
  } catch (...) {
    return report_alone("an exception of unknown type", failed);
  }
  invocation.draw();
  return status;
}

}  // namespace program
