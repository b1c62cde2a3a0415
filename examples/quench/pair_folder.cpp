#include "pair_folder.hpp"

namespace program {
namespace {

using namespace ewlat;
namespace fs = std::filesystem;

const char* each_run(const Parameters& p) { return collides(p) ? "bubbles" : "tachyonic"; }

/// The runs that were begun in a folder, by their names. Any image is labelled as `image`.
std::map<std::string, QuenchLabel> stored_runs(const fs::path& folder, MirrorImage image = MirrorImage::cp) {
  std::map<std::string, QuenchLabel> runs;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    const std::string name = entry.path().filename();
    const QuenchLabel label{std::strtoull(&name[name.find('-') + 1], nullptr, 10),
                            name.ends_with("-mirror") ? image : MirrorImage::none};
    if (label.name() == name && holds_a_run(entry.path())) runs.emplace(name, label);
  }
  return runs;
}

void follow(const fs::path& folder, const Parameters& p, const std::vector<Option*>& options) {
  const auto runs = stored_runs(folder);
  if (folder.empty() || runs.empty()) return;
  StoredRun first(each_run(p), folder / runs.begin()->first, Ranks());
  for (Option* option : options) {
    if (option->source <= Option::fallback) option->fill_from(first.original.find(option->key, ""));
  }
}

QuenchPlan plan_of_folder(const fs::path& folder, Parameters& p, const Resources& machine) {
  follow_runs_in(folder, p);
  follow(folder, p, {&p.counterterm, &p.measure_every, &p.n_cs_every});
  return plan_quench(p, machine);
}

}  // namespace

bool holds_pairs(const fs::path& folder) { return !stored_runs(folder).empty(); }

void follow_runs_in(const fs::path& folder, Parameters& p) {
  follow(folder, p, {&p.preset, &p.mirror_fermions, &p.theta_zero, &p.magnetic_field});
  if (!collides(p)) follow(folder, p, {&p.thermal_masses});
  const bool violates_cp = *p.delta_cp != 0 || *p.delta_12 != 0 || *p.theta_c1 != 0 || *p.theta_c2 != 0 ||
                           p.scan->find("delta") != std::string::npos || p.scan->find("theta") != std::string::npos;
  if (violates_cp && !collides(p) && p.sites.source == Option::fallback && p.am_h.source == Option::fallback) {
    follow(folder, p, {&p.am_h});
    p.am_h.derive(0.75);  // the box of tachyonic is too small for an η
  }
  if (*p.scalars == "two-doublets") follow(folder, p, {&p.leading_doublet, &p.masses_by_vacuum});
  if (*p.flavour == "standard-model") follow(folder, p, {&p.mh_over_mw, &p.g2});
}

PairFolder::PairFolder(fs::path place, Parameters given, const Resources& machine)
    : path(std::move(place)),
      parameters(std::move(given)),
      quench(plan_of_folder(path, parameters, machine)),
      image(!parameters.pair.is_given() ? quench.usual_image
            : *parameters.pair == "p"   ? MirrorImage::p
                                        : MirrorImage::cp) {
  if (!path.empty() && !holds_pairs(path))
    require_own(path, {"asymmetry.csv", "runs.csv", "history.csv", doubts_file, "asymmetry.png"});
  const Plan& plan = quench.plan;
  if (plan.footprint.passes == 1)
    at_once = static_cast<int>(std::clamp<double>(0.99 * plan.footprint.budget / plan.footprint.bytes, 1, threads()));
  for (const auto& [name, label] : stored_runs(path, image)) {
    const bool extended = StoredRun(each_run(parameters), path / name, Ranks()).check(parameters_of(label));
    const auto table = kept_table(path, label);
    if (!extended && table && std::ssize(table->rows) == plan.times_measured(plan.measure_every))
      finished_.insert(name);
  }
}

void PairFolder::check_new(const QuenchLabel& label) const {
  if (!path.empty() && exists(path / label.name()) && !holds_a_run(path / label.name()))
    RunFolder::check_new(parameters_of(label), Launch{});
}

Parameters PairFolder::parameters_of(const QuenchLabel& label) const {
  Parameters p = parameters;
  p.program = each_run(p);
  p.fermion_seed.set(p.seed.set(static_cast<Index>(label.seed)));
  p.cp_mirror.set(label.image == MirrorImage::cp);
  p.p_mirror.set(label.image == MirrorImage::p);
  p.out.parse(path / label.name(), "");
  return p;
}

std::optional<ObservableTable> PairFolder::run(const QuenchLabel& label, const Launch& launch,
                                               const std::function<void(double)>& show) const {
  if (is_finished(label)) {
    remove_drafts(path / label.name());
    return kept_table(path, label);
  }
  const Launch alone{.clock = launch.clock};
  const Parameters p = parameters_of(label);
  if (asked_ending(p, alone) != Ending::finished) return std::nullopt;
  Plan plan = quench.plan;
  plan.ensemble = ensemble_of(p);
  plan.resources.memory_gb = plan.footprint.budget / at_once / 1e9;

  const bool begun = holds_a_run(*p.out);
  const RunFolder folder = begun ? RunFolder::reopen(*p.out, alone) : RunFolder::create(p, alone);
  Runner runner(plan, p, alone, folder, begun ? std::optional(StoredRun(p.program, *p.out, Ranks())) : std::nullopt,
                [&](const char* stage, double done) { stage != nullptr ? void() : show(done); });
  // From its file, so that a mean has the same digits whenever its runs were made.
  return runner.run() == Ending::finished ? kept_table(path, label) : std::nullopt;
}

}  // namespace program
