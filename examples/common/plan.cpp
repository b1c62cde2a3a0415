#include "plan.hpp"

#include <cstdlib>

#include "flavour_settings.hpp"
#include "process.hpp"
#include "text.hpp"

namespace program {
namespace {

using namespace ewlat;

/// Sets the defaults that both programs share, and says whether the preset is `precise`. A preset never changes.
bool read_preset(Settings& settings) {
  if (settings.word("preset") == "paper") return false;
  settings.suggest("wilson_r", "0.5");
  settings.suggest("singlet_wilson", "opposite");
  settings.suggest("dt", "0.1");
  settings.suggest("mirrored_sky", "true");
  return true;
}

/// By default ranks that share cores divide them.
void read_threads(Settings& settings) {
  static const int all = threads();
  const int usual = std::getenv("OMP_NUM_THREADS") != nullptr ? all : std::min(all, own_cores());
  set_threads(settings.automatic("threads") ? usual : static_cast<int>(settings.integer("threads", 1, 1024)));
}

std::optional<Ensemble> read_ensemble(Settings& settings, const Yukawa& yukawa, std::vector<std::string>& warnings) {
  const std::string sampling = settings.word("sampling");
  const Index members = settings.integer("members", 1, limits::members);
  const Index replicas = settings.integer("replicas", 1, limits::replicas);
  const auto seed = static_cast<std::uint64_t>(settings.integer("fermion_seed", 0));
  const bool mirrored_sky = settings.flag("mirrored_sky");
  if (sampling == "none") return std::nullopt;
  if (sampling == "exact") return Exact{};
  if (sampling == "male-female") return MaleFemale{members, seed};
  const Index used = probing_members(members, yukawa);
  settings.record("members", used);
  if (used != members && settings.given("members")) {
    warnings.push_back(cat("members = ", members, " is rounded down to ", used,
                           ": probing takes a power of two of momentum "
                           "classes, and the next size is ",
                           2 * used));
  }
  return Probing{used, replicas, seed, mirrored_sky};
}

}  // namespace

Geometry read_box(Settings& settings) {
  auto sides = settings.integers("sites");
  if (sides.size() == 1) sides.resize(3, sides[0]);
  if (sides.size() != 3) settings.reject("sites", "must be one number, or three");
  settings.record("sites", sides);
  return {sides[0], sides[1], sides[2]};
}

std::optional<int> planned_ranks(Settings settings) {
  if (!settings.given("ranks")) return std::nullopt;
  if (!settings.flag("dry_run"))
    settings.reject("ranks", "is for --dry-run: a real run gets its ranks from mpirun or srun");
  return static_cast<int>(settings.integer("ranks", 1, 1'000'000));
}

Resources read_machine(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  read_threads(settings);
  Resources resources{.ranks = std::move(ranks)};
  if (!settings.automatic("memory")) resources.memory_gb = settings.number("memory", 1e-9);
  resources.planned_ranks = planned_ranks(settings);
  if (!resources.planned_ranks && resources.memory_gb && Settings(settings).flag("dry_run"))
    resources.planned_ranks = resources.ranks->size();
  return resources;
}

Plan::Plan(Settings& settings, std::shared_ptr<const Ranks> ranks)
    : precise(read_preset(settings)),
      box(read_box(settings)),
      model{.bosons = {settings.number("am_h"), settings.number("mh_over_mw"), settings.number("g2")},
            .fermions = read_fermions(settings)},
      dt(settings.number("dt")),
      seed(settings.integer("seed", 0)) {
  steps_until(0, model, dt);  // checks the two numbers that turn a time into steps
  checkpoint_every = settings.steps("checkpoint_every", 0, mh_dt());
  settings.suggest("fermion_seed", std::to_string(seed));
  ensemble = read_ensemble(settings, model.fermions.yukawa, warnings);
  resources = read_machine(settings, std::move(ranks));
  resources.precision = settings.word("precision") == "float" ? Precision::float32 : Precision::float64;
  if (!settings.automatic("time_limit")) time_limit = settings.number("time_limit", 0);
  read_measuring(settings, *this);
}

void Plan::add_fermions(Settings& settings, bool back_reaction, bool prefer_leapfrog) {
  back_reacts = back_reaction;
  const bool staggered = ensemble && !prefer_leapfrog && can_stagger(model, *ensemble, back_reaction);
  settings.suggest("integrator", staggered ? "staggered" : "leapfrog");
  integrator = settings.word("integrator") == "staggered" ? Integrator{StaggeredTime{dt}} : Integrator{Leapfrog{dt}};
  const auto size_with = [&](double more_bytes) {
    Resources with = resources;
    with.room_for.bytes += more_bytes;
    footprint = ensemble ? ewlat::footprint(box, model, *ensemble, integrator, back_reaction, with, content)
                         : ewlat::footprint(box, with, content);
    return with;
  };
  resources = size_with(table_bytes(*this));
  if (const double banked = banked_numbers(*this) * footprint.banked_bytes; banked > 0) {
    try {
      resources = size_with(banked);
    } catch (const InvalidInput& error) {
      refuse(error.what(), ". Of what it needs, ", rounded(banked / 1e9),
             " GB holds what its passes measure: measure less often, or use fewer replicas");
    }
  }
  describe_measuring(settings, *this);
}

void Plan::end_at(Settings& settings, double mh_t) {
  until = mh_t;
  steps = steps_until(mh_t, model, dt);
  settings.suggest("measure_every", std::to_string(std::max<Index>(1, (steps + 100) / 200)));
  measure_every = settings.steps("measure_every", 1, mh_dt());
}

void Plan::reseed(std::uint64_t to) {
  seed = to;
  const auto set = [&](auto& chosen) {
    if constexpr (requires { chosen.seed; }) chosen.seed = to;
  };
  if (ensemble) std::visit(set, *ensemble);
}

bool is_complete(const ObservableTable& table, const Plan& plan) {
  return std::ssize(table.rows) == 1 + (plan.steps + plan.measure_every - 1) / plan.measure_every;
}

std::string work_of(const Plan& plan) {
  const Footprint& size = plan.footprint;
  std::string bosons = cat(plan.steps, " steps on ", plan.box.volume(), " sites");
  if (!plan.ensemble) return bosons;
  return cat(bosons, ", with ", size.fields, " fermion fields in ", size.passes,
             size.passes == 1 ? " pass: " : " passes: ", rounded(size.site_updates * static_cast<double>(plan.steps)),
             " two-spinor updates");
}

double core_hours(const Plan& plan) {
  // Nanoseconds on one core, from docs/performance.md.
  const double update = (plan.back_reacts ? 9 : 4.5) * (plan.model.fermions.wilson_r == 1 ? 1 : 1.3) *
                        (plan.resources.precision == Precision::float32 ? 1 : 2.2);
  const double bosons =
      150.0 * static_cast<double>(plan.footprint.passes * plan.resources.rank_count() * plan.box.volume());
  return (static_cast<double>(plan.steps) * (update * plan.footprint.site_updates + bosons) +
          update * plan.measuring.updates + bosons * plan.measuring.flow_steps) /
         3.6e12;
}

std::optional<std::string> sized_elsewhere(const Plan& plan) {
  if (!plan.resources.planned_ranks) return std::nullopt;
  const double budget = footprint(Geometry{2}, {.memory_gb = 1e9, .ranks = plan.resources.ranks}).budget;
  if (plan.footprint.bytes <= budget) return std::nullopt;
  return cat("this is sized for another machine: here a process can have ", rounded(budget / 1e9), " GB");
}

std::string threads_of(const Ranks& ranks) {
  return cat("threads: ", threads(), ranks.size() > 1 ? cat(" in each of ", ranks.size(), " ranks") : "");
}

}  // namespace program
