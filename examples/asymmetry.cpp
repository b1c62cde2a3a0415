// A baryon asymmetry with its error, from many quenches that each come with their mirror image.
#include <iostream>

#include "quench/pair_folder.hpp"
#include "quench/scan.hpp"

namespace {

using namespace ewlat;
using namespace program;

class Asymmetry {
 public:
  /// Makes every check, for all the values of a scan, and writes nothing.
  Asymmetry(Launch& launch, Parameters& p) : launch_(launch), p_(p), seeds_(seeds_of(p)), scan_(p) {
    Parameters::exclude({&p.start, &p.start_time, &p.temperature, &p.resume, &p.overwrite},
                        "has no meaning here: each run is a quench from its own seed's draw, in a folder of its own");
    for (Option* own : std::initializer_list<Option*>{&p.seed, &p.fermion_seed, &p.cp_mirror, &p.p_mirror}) {
      if (own->is_given() && !p.stored)
        warn(cat(own->origin, ": ", own->key, " is not used, since each run gets its own: see --seeds"));
    }
    p.cp_mirror.set(p.p_mirror.set(false));
    if (p.out.is_given() && holds_a_run(*p.out)) refuse(*p.out, " holds a single run: give another --out");
    RunFolder::check_new(p, launch);

    // Each rank makes whole runs, alone and within its share of the memory.
    Resources machine = launch.machine(p);
    ranks_ = machine.rank_count();
    machine = {.memory_gb = footprint(Geometry{2}, machine).budget / 1e9,
               .planned_ranks = machine.planned_ranks ? std::optional(1) : std::nullopt};
    launch.ranks->together([&] {
      const auto folder_at = [&](const std::string& value) {
        return p.out.is_given() ? scan_.folder_at(*p.out, value) : "";
      };
      const std::set<std::string> stored = scan_.stored_in(*p.out, p);
      if (p.out.is_given() && p.scan.is_given() && stored.empty()) require_own(*p.out, {"scan.csv", "scan.png"});
      for (const std::string& value : stored) follow_runs_in(folder_at(value), p);
      for (const std::string& value : scan_.values)
        folders_.emplace_back(folder_at(value), scan_.at(p, value), machine);
      for (const PairFolder& folder : folders_) {
        for (const std::uint64_t seed : seeds_)
          folder.check_new({seed, MirrorImage::none}), folder.check_new({seed, folder.image});
      }
      for (const std::string& value : stored) {
        if (std::ranges::count(scan_.values, value) == 0) PairFolder(folder_at(value), scan_.at(p, value), machine);
      }
    });
  }

  Status run() {
    if (!*p_.dry_run && p_.seeds.source == Option::fallback) refuse_long_job();
    for (const PairFolder& folder : folders_) {
      for (const std::string& warning : folder.quench.plan.before.warnings) warn(warning);
      for (const std::string& warning :
           folder.quench.forbidding_symmetry ? std::vector<std::string>() : folder.quench.doubts)
        warn(warning);
    }
    Parameters shown = folders_[0].parameters;
    if (!scan_.key.empty()) shown.find(scan_.key, "").source = Option::unused;
    if (launch_.announce(shown, needs())) return Status::done;
    const RunFolder top = RunFolder::create(p_, launch_);
    launch_.say(std::cerr, cat("asymmetry in ", top.path().string(), '\n'));

    std::string scan = cat(scan_.key, ",observable,mean,error,pairs,doubts\n");
    bool finished = true;
    for (std::size_t i = 0; i < folders_.size() && finished; ++i) {
      folders_[i].path = scan_.folder_at(top.path(), scan_.values[i]);
      const std::vector<QuenchPair> pairs = make_pairs(folders_[i]);
      finished = pairs.size() == seeds_.size();
      if (pairs.empty()) break;
      for (const std::string& row : folders_[i].write(pairs, launch_)) scan += cat(scan_.values[i], ',', row);
      if (!scan_.key.empty()) top.write([&](const auto& folder) { replace_file(folder / "scan.csv", scan); });
      const Remarks said = folders_[i].summary(pairs);
      for (const std::string& warning : said.warnings) warn(warned_.contains(warning) ? warning : at(i) + warning);
      launch_.say(std::cout, cat(at(i), join(said.lines, "\n"), '\n'));
      launch_.to_draw = top.path();
    }
    const Ending ending = finished ? Ending::finished : asked_ending(p_, launch_);
    launch_.say(std::cout,
                cat("asymmetry ", in_words(ending), " after ", duration_text(launch_.clock.seconds()), '\n',
                    finished ? "" : cat("the same command, with --out ", for_shell(top.path()), ", goes on\n"),
                    "results: ", top.path().string(), '\n'));
    return ending == Ending::signal ? Status::failed : Status::done;
  }

 private:
  void warn(const std::string& warning) {
    if (warned_.insert(warning).second) launch_.say(std::cerr, cat("warning: ", warning, '\n'));
  }

  void refuse_long_job() const {
    double hours = 0;
    for (const PairFolder& folder : folders_)
      hours += static_cast<double>(runs_to_make(folder)) * folder.quench.plan.core_hours();
    if (hours < 0.1) return;
    const auto& symmetry = folders_[0].quench.forbidding_symmetry;
    refuse("these runs take roughly ", rounded(hours, 2), " core-hours, so say how many you want with --seeds. ",
           symmetry ? cat("They would give no eta, which the symmetry ", *symmetry, " forbids. ") : "",
           "For a first asymmetry, in minutes, try: examples/run baryogenesis");
  }

  /// What stands before a line about one value of a scan.
  [[nodiscard]] std::string at(std::size_t i) const {
    return scan_.key.empty() ? "" : cat("at ", scan_.key, " = ", scan_.values[i], ", ");
  }

  [[nodiscard]] Index runs_to_make(const PairFolder& folder) const {
    Index count = 0;
    for (const std::uint64_t seed : seeds_) {
      for (const MirrorImage image : {MirrorImage::none, folder.image})
        count += folder.is_finished({seed, image}) ? 0 : 1;
    }
    return count;
  }
  [[nodiscard]] Index runs_of_a_rank(const PairFolder& folder) const {
    return (runs_to_make(folder) + ranks_ - 1) / ranks_;
  }

  [[nodiscard]] std::vector<std::string> needs() const {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < folders_.size(); ++i) {
      const PairFolder& folder = folders_[i];
      const Plan& plan = folder.quench.plan;
      const Index runs = runs_to_make(folder);
      const auto add = [&](const auto&... words) { lines.push_back(cat(at(i), words...)); };
      for (const std::string& line : plan.before.lines) add(line);
      if (const auto& symmetry = folder.quench.forbidding_symmetry)
        add("symmetry: ", *symmetry, " forbids a mean N_cs and N_w. A CP-odd term such as --delta-cp breaks it");
      add("work: ", seeds_.size(), folder.image == MirrorImage::cp ? " CP" : " P", " pairs, with ",
          2 * std::ssize(seeds_) - runs, " runs already done and ", runs, " runs still to make, each of ", plan.work());
      add("memory: ", in_gigabytes(folder.at_once * plan.footprint.bytes), " for ", folder.at_once,
          " runs at a time, of a budget of ", in_gigabytes(plan.footprint.budget));
      add("time: roughly ", rounded(static_cast<double>(runs) * plan.core_hours(), 2), " core-hours",
          ranks_ > 1 ? cat(", with up to ", runs_of_a_rank(folder), " runs on each of ", ranks_, " ranks") : "");
    }
    return lines;
  }

  [[nodiscard]] std::vector<QuenchPair> make_pairs(const PairFolder& folder) const {
    // Runs that are only read take no time, and so are no part of the progress.
    const auto own = static_cast<double>(runs_of_a_rank(folder));
    Progress progress(launch_.speaks() && own > 0);
    progress.show(0);
    std::mutex one_at_a_time;
    double made = 0;
    return run_pairs({seeds_, folder.image, folder.at_once, launch_.ranks}, [&](const QuenchLabel& label) {
      double before = 0;
      const auto show = [&](double done) {
        const std::scoped_lock lock(one_at_a_time);
        made += done - std::exchange(before, done);
        progress.show(std::min(1.0, made / own));
      };
      auto table = folder.run(label, launch_, show);
      if (table && !folder.is_finished(label)) show(1);
      return table;
    });
  }

  Launch& launch_;
  const Parameters& p_;
  std::vector<std::uint64_t> seeds_;
  Scan scan_;
  Index ranks_ = 1;                  ///< that share out the runs
  std::vector<PairFolder> folders_;  ///< for each value of the scan
  std::set<std::string> warned_;
};

}  // namespace

int main(int argc, char** argv) {
  return launch(
      "asymmetry",
      "Measures a baryon asymmetry. Runs the quench of tachyonic, or the collisions of bubbles, for many seeds, each "
      "with its mirror image, and averages the final N_w, N_cs and N_f. Given again, the same command keeps the "
      "finished runs, so seeds can be added.",
      plan_quench, [](Launch& self, Parameters& p) { return Asymmetry(self, p).run(); }, argc, argv);
}
