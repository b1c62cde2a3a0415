// A baryon asymmetry with its error, from many quenches that each come with their mirror image.
#include <ewlat/io/files.hpp>
#include <iostream>

#include "common/process.hpp"
#include "common/run_folder.hpp"
#include "common/start.hpp"
#include "common/text.hpp"
#include "quench/pair_report.hpp"
#include "quench/pair_settings.hpp"

namespace {

using namespace ewlat;
using namespace program;

class Asymmetry {
 public:
  /// Makes every check, for all the values of a scan, and writes nothing.
  Asymmetry(Start& start, const GivenValues& given)
      : start_(start), options_(given), out_(options_.settings.path("out")) {
    start.ranks().together([&] {
      const std::filesystem::path top = out_.value_or("runs/new");
      if (exists(top / table_file)) refuse(top.string(), " holds a single run: give another --out");
      if (start.ranks().rank() == 0) check_new_folder(top, {});
      const auto open = [&](const std::string& value) {
        return PairFolder(out_ ? options_.folder_at(top, value) : "", options_.values_at(value), options_.image,
                          start.ranks().on_this_machine());
      };
      for (const std::string& value : options_.scan_values) folders_.push_back(open(value));
      for (const std::string& value : options_.stored_values(out_.value_or(""))) {
        if (std::ranges::count(options_.scan_values, value) == 0) open(value);
      }
    });
  }

  Status run() {
    const bool wants_plot = options_.settings.flag("plot");
    announce();
    if (options_.settings.flag("dry_run")) {
      start_.say(std::cout, cat(parameters(), "\n# ", join(needs(), "\n# "), '\n'));
      return Status::done;
    }
    const RunFolder top = RunFolder::create(out_, "asymmetry", {}, start_.ranks());
    start_.say(std::cerr, cat("asymmetry in ", top.path().string(), '\n', join(needs(), "\n"), '\n'));

    std::string scan = cat(options_.scan_key, ",observable,mean,error,pairs\n");
    bool finished = true;
    for (std::size_t i = 0; i < folders_.size() && finished; ++i) {
      folders_[i].move_to(options_.folder_at(top.path(), options_.scan_values[i]));
      const std::vector<QuenchPair> pairs = make_pairs(folders_[i]);
      finished = pairs.size() == options_.seeds.size();
      if (pairs.empty()) break;
      const PairReport report(folders_[i], pairs);
      scan += report.final_rows(options_.scan_values[i] + ',');
      start_.ranks().together([&] {
        if (start_.ranks().rank() != 0) return;
        report.write();
        if (!options_.scan_key.empty()) replace_file(top.path() / "scan.csv", scan);
      });
      for (const std::string& warning : report.warnings())
        start_.say(std::cerr, cat("warning: ", at(i), warning, '\n'));
      start_.say(std::cout, at(i) + report.summary());
      if (wants_plot) start_.to_draw = top.path();
    }
    return conclude(finished, top.path());
  }

 private:
  /// What stands before a line about one value of a scan.
  [[nodiscard]] std::string at(std::size_t i) const {
    return options_.scan_key.empty() ? "" : cat("at ", options_.scan_key, " = ", options_.scan_values[i], ", ");
  }

  void announce() const {
    std::set<std::string> said;
    for (std::size_t i = 0; i < folders_.size(); ++i) {
      for (const std::string& warning : folders_[i].quench().plan.warnings) {
        if (said.insert(warning).second) start_.say(std::cerr, cat("warning: ", warning, '\n'));
      }
      if (const auto& symmetry = folders_[i].quench().forbidding_symmetry) {
        start_.say(std::cerr,
                   cat("warning: ", at(i), "the symmetry ", *symmetry, " forbids a mean N_cs and N_w, so eta is ",
                       "zero but for noise. A CP-odd term such as --delta-cp breaks it\n"));
      }
    }
  }

  /// A parameter file for this program.
  [[nodiscard]] std::string parameters() const {
    Settings all = options_.settings;
    all.adopt(folders_[0].settings(), {"seed", "fermion_seed", "cp_mirror", "p_mirror", "plot", options_.scan_key});
    return all.toml();
  }

  [[nodiscard]] Index runs_to_make(const PairFolder& folder) const {
    Index count = 0;
    for (const std::uint64_t seed : options_.seeds) {
      for (const MirrorImage image : {MirrorImage::none, folder.image()})
        count += folder.is_finished({seed, image}) ? 0 : 1;
    }
    return count;
  }

  /// Ranks share out whole runs.
  [[nodiscard]] std::string each_rank(const PairFolder& folder) const {
    const Index ranks = options_.ranks.value_or(start_.ranks().size());
    return ranks > 1
               ? cat(", with up to ", (runs_to_make(folder) + ranks - 1) / ranks, " runs on each of ", ranks, " ranks")
               : "";
  }

  [[nodiscard]] std::vector<std::string> needs() const {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < folders_.size(); ++i) {
      const PairFolder& folder = folders_[i];
      const Plan& plan = folder.quench().plan;
      for (const std::string& fact : plan.facts) lines.push_back(at(i) + fact);
      lines.push_back(cat(at(i), "work: ", options_.seeds.size(), folder.image() == MirrorImage::cp ? " CP" : " P",
                          " pairs, with ", runs_to_make(folder), " runs still to make, each of ", work_of(plan)));
      lines.push_back(cat(at(i), "memory: ", rounded(folder.at_once() * plan.footprint.bytes / 1e9), " GB for ",
                          folder.at_once(), " runs at a time, of a budget of ", rounded(plan.footprint.budget / 1e9),
                          " GB"));
      if (const auto line = sized_elsewhere(plan)) lines.push_back(at(i) + *line);
      lines.push_back(cat(at(i), "time: roughly ",
                          rounded(static_cast<double>(runs_to_make(folder)) * core_hours(plan), 2), " core-hours",
                          each_rank(folder)));
    }
    lines.push_back(threads_of(start_.ranks()));
    return lines;
  }

  std::vector<QuenchPair> make_pairs(const PairFolder& folder) const {
    for (const std::uint64_t seed : options_.seeds) {
      for (const QuenchLabel& label : {QuenchLabel{seed, MirrorImage::none}, {seed, folder.image()}}) {
        if (folder.is_finished(label))
          start_.say(std::cerr, cat((folder.path() / label.name()).string(), ": already done\n"));
      }
    }
    // Runs that are only read take no time, and so are no part of the progress.
    const Index ranks = start_.ranks().size();
    const Index own = (runs_to_make(folder) + ranks - 1) / ranks;
    std::atomic<Index> made = 0;
    Progress progress(start_.ranks().rank() == 0 && own > 0);
    progress.show(0);
    const auto show = [&](double /*done*/) {
      progress.show(std::min(1.0, static_cast<double>(made) / static_cast<double>(std::max<Index>(own, 1))));
    };
    return run_pairs({options_.seeds, folder.image(), folder.at_once(), start_.shared_ranks(), show},
                     [&](const QuenchLabel& label) {
                       auto table = folder.run(label, start_.clock());
                       made += folder.is_finished(label) ? 0 : 1;
                       return table;
                     });
  }

  [[nodiscard]] Status conclude(bool finished, const std::filesystem::path& top) const {
    std::array<double, 1> signals{stop_requested() ? 1.0 : 0.0};
    start_.ranks().sum(signals);
    const std::string ending = finished         ? "finished"
                               : signals[0] > 0 ? "stopped by a signal"
                                                : "stopped by the time limit";
    start_.say(std::cout, cat("asymmetry ", ending, " after ", duration_text(start_.clock().seconds()), '\n',
                              finished ? "" : cat("the same command, with --out ", for_shell(top), ", goes on\n"),
                              "results: ", top.string(), '\n'));
    return !finished && signals[0] > 0 ? Status::failed : Status::done;
  }

  Start& start_;
  PairSettings options_;
  std::optional<std::string> out_;
  std::vector<PairFolder> folders_;  ///< for each value of the scan
};

}  // namespace

int main(int argc, char** argv) {
  return start_program(
      "asymmetry",
      "Measures a baryon asymmetry. Runs the quench of tachyonic for many seeds, each with its mirror "
      "image, and averages the final N_w, N_cs and N_f. Given again, the same command keeps the finished "
      "runs, so seeds can be added.",
      [](Start& start, const GivenValues& given) { return Asymmetry(start, given).run(); }, argc, argv);
}
