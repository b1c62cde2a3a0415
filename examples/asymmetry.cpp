// A baryon asymmetry with its error, from many quenches that each come with their mirror image, on several lattices.
#include <iostream>

#include "quench/limit_folder.hpp"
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
      if (p.out.is_given() && p.scan.is_given() && stored.empty())
        require_own(*p.out, {"scan.csv", doubts_file, "scan.png"});
      for (const std::string& value : stored) {
        if (holds_pairs(folder_at(value))) follow_runs_in(folder_at(value), p);
      }
      for (const std::string& value : scan_.values)
        folders_.emplace_back(folder_at(value), scan_.at(p, value), machine);
      for (const LimitFolder& folder : folders_) {
        for (const PairFolder& lattice : folder.lattices) {
          for (const std::uint64_t seed : folder.seeds_of(lattice, seeds_))
            lattice.check_new({seed, MirrorImage::none}), lattice.check_new({seed, lattice.image});
        }
      }
      for (const std::string& value : stored) {
        if (std::ranges::count(scan_.values, value) == 0) LimitFolder(folder_at(value), scan_.at(p, value), machine);
      }
    });
  }

  Status run() {
    if (!*p_.dry_run && p_.seeds.source == Option::fallback) refuse_long_job();
    Doubts predicted;
    for (std::size_t i = 0; i < folders_.size(); ++i) {
      for (const PairFolder& lattice : folders_[i].lattices) {
        for (const std::string& warning : lattice.quench.plan.before.warnings) warn(warning);
      }
      predicted += at(i, folders_[i].predicted_doubts());
    }
    warned_.insert(predicted.begin(), predicted.end());
    Parameters shown = folders_[0].parameters;
    if (!scan_.key.empty()) shown.find(scan_.key, "").source = Option::unused;
    if (launch_.announce(shown, needs(), predicted)) return Status::done;
    const RunFolder top = RunFolder::create(p_, launch_);
    launch_.say(std::cerr, cat("asymmetry in ", top.path().string(), '\n'));

    std::string scan = cat(scan_.key, ",observable,mean,error,pairs,doubts\n");
    Doubts doubts;
    bool finished = true;
    for (std::size_t i = 0; i < folders_.size() && finished; ++i) {
      LimitFolder& folder = folders_[i];
      folder.move_to(scan_.folder_at(top.path(), scan_.values[i]));
      const std::vector<PairsOnLattice> made = make_pairs(folder);
      finished = made.size() == folder.lattices.size() &&
                 made.back().pairs.size() == folder.seeds_of(folder.lattices.back(), seeds_).size();
      if (made.empty()) break;
      const Report report = folder.write(made, launch_);
      for (const std::string& row : report.rows) scan += cat(scan_.values[i], ',', row);
      doubts += at(i, report.doubts);
      top.write([&](const std::filesystem::path& place) {
        if (!scan_.key.empty()) write_doubts(place, doubts), replace_file(place / "scan.csv", scan);
      });
      for (const std::string& doubt : doubts) warn(doubt);
      launch_.say(std::cout, cat(at(i), join(report.lines, "\n"), '\n'));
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
    for (const LimitFolder& folder : folders_) {
      for (const PairFolder& lattice : folder.lattices) hours += core_hours(folder, lattice);
    }
    if (hours < 0.1) return;
    const auto& symmetry = folders_[0].lattices[0].quench.forbidding_symmetry;
    refuse("these runs take roughly ", rounded(hours, 2), " core-hours, so say how many you want with --seeds. ",
           symmetry ? cat("They would give no eta, which the symmetry ", *symmetry, " forbids. ") : "",
           "For a first asymmetry, in minutes, try: examples/run baryogenesis");
  }

  /// What stands before a line about one value of a scan.
  [[nodiscard]] std::string at(std::size_t i) const {
    return scan_.key.empty() ? "" : cat("at ", scan_.key, " = ", scan_.values[i], ", ");
  }

  /// The same for doubts, but for those that every value is known to have.
  [[nodiscard]] Doubts at(std::size_t i, Doubts doubts) const {
    for (std::string& doubt : doubts) {
      const auto has_it = [&](const LimitFolder& one) { return std::ranges::count(one.predicted_doubts(), doubt) > 0; };
      if (!std::ranges::all_of(folders_, has_it)) doubt.insert(0, at(i));
    }
    return doubts;
  }

  [[nodiscard]] Index runs_to_make(const LimitFolder& folder, const PairFolder& lattice) const {
    Index count = 0;
    for (const std::uint64_t seed : folder.seeds_of(lattice, seeds_)) {
      for (const MirrorImage image : {MirrorImage::none, lattice.image})
        count += lattice.is_finished({seed, image}) ? 0 : 1;
    }
    return count;
  }
  [[nodiscard]] Index runs_of_a_rank(const LimitFolder& folder, const PairFolder& lattice) const {
    return (runs_to_make(folder, lattice) + ranks_ - 1) / ranks_;
  }
  [[nodiscard]] double core_hours(const LimitFolder& folder, const PairFolder& lattice) const {
    return static_cast<double>(runs_to_make(folder, lattice)) * lattice.quench.plan.core_hours();
  }

  [[nodiscard]] std::vector<std::string> needs() const {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < folders_.size(); ++i) {
      const LimitFolder& folder = folders_[i];
      const auto add = [&](const auto&... words) { lines.push_back(cat(at(i), words...)); };
      for (const std::string& line : folder.lattices[0].quench.plan.before.lines) add(line);
      if (const auto& symmetry = folder.lattices[0].quench.forbidding_symmetry)
        add("symmetry: ", *symmetry, " forbids a mean N_cs and N_w. A CP-odd term such as --delta-cp breaks it");
      double hours = 0;
      Index of_a_rank = 0;
      for (const PairFolder& lattice : folder.lattices) {
        const Index runs = runs_to_make(folder, lattice);
        const Index pairs = std::ssize(folder.seeds_of(lattice, seeds_));
        add("work: ", folder.lattices.size() > 1 ? cat("at am_h = ", rounded(lattice.spacing().am_h), ", ") : "", pairs,
            lattice.image == MirrorImage::cp ? " CP" : " P", " pairs, with ", 2 * pairs - runs,
            " runs already done and ", runs, " runs still to make, each of ", lattice.quench.plan.work());
        hours += core_hours(folder, lattice);
        of_a_rank += runs_of_a_rank(folder, lattice);
      }
      const PairFolder& finest = folder.lattices.back();
      add("memory: ", in_gigabytes(finest.at_once * finest.quench.plan.footprint.bytes), " for ", finest.at_once,
          " runs at a time, of a budget of ", in_gigabytes(finest.quench.plan.footprint.budget));
      add("time: roughly ", rounded(hours, 2), " core-hours",
          ranks_ > 1 ? cat(", with up to ", of_a_rank, " runs on each of ", ranks_, " ranks") : "");
    }
    return lines;
  }

  [[nodiscard]] std::vector<PairsOnLattice> make_pairs(const LimitFolder& folder) const {
    // Runs that are only read take no time, and so are no part of the progress.
    double work = 0;
    std::vector<Spacing> spacings;
    for (const PairFolder& lattice : folder.lattices) {
      work += static_cast<double>(runs_of_a_rank(folder, lattice)) * lattice.quench.plan.core_hours();
      spacings.push_back(lattice.spacing());
    }
    Progress progress(launch_.speaks() && work > 0);
    progress.show(0);
    std::mutex one_at_a_time;
    double made = 0;
    const auto make = [&](const PairFolder& lattice, const QuenchLabel& label) {
      double before = 0;
      const auto show = [&](double done) {
        const std::scoped_lock lock(one_at_a_time);
        made += (done - std::exchange(before, done)) * lattice.quench.plan.core_hours();
        progress.show(std::min(1.0, made / work));
      };
      auto table = lattice.run(label, launch_, show);
      if (table && !lattice.is_finished(label)) show(1);
      return table;
    };
    const PairFolder& finest = folder.lattices.back();
    return run_pairs({seeds_, finest.image, finest.at_once, launch_.ranks}, spacings, [&](const Spacing& spacing) {
      const PairFolder& lattice =
          *std::ranges::find(folder.lattices, spacing.am_h, [](const PairFolder& one) { return one.spacing().am_h; });
      return [&](const QuenchLabel& label) { return make(lattice, label); };
    });
  }

  Launch& launch_;
  const Parameters& p_;
  std::vector<std::uint64_t> seeds_;
  Scan scan_;
  Index ranks_ = 1;                   ///< that share out the runs
  std::vector<LimitFolder> folders_;  ///< for each value of the scan
  std::set<std::string> warned_;
};

}  // namespace

int main(int argc, char** argv) {
  return launch(
      "asymmetry",
      "Measures a baryon asymmetry. Runs the quench of tachyonic, or the collisions of bubbles, for many seeds, each "
      "with its mirror image and on several lattices, and gives the continuum limit of the mean final N_w, N_cs and "
      "N_f. "
      "Given again, the same command keeps the finished runs, so seeds can be added.",
      plan_quench, [](Launch& self, Parameters& p) { return Asymmetry(self, p).run(); }, argc, argv);
}
