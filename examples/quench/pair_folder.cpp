#include "pair_folder.hpp"

#include <ctime>
#include <ewlat/io/files.hpp>

#include "common/process.hpp"
#include "common/runner.hpp"
#include "common/text.hpp"

namespace program {
namespace {

using namespace ewlat;
namespace fs = std::filesystem;

constexpr auto each_run = "tachyonic";

/// A process that makes its runs alone, but shares the cores and the memory of its machine.
class Neighbour final : public Ranks {
 public:
  explicit Neighbour(int neighbours) : neighbours_(neighbours) {}
  [[nodiscard]] int on_this_machine() const override { return neighbours_; }

 private:
  int neighbours_;
};

bool has_begun(const fs::path& run) { return exists(run / parameters_file) || exists(run / checkpoint_file); }

/// The runs that were begun in a folder, in the order of their names. Any image is labelled as `image`.
std::vector<QuenchLabel> stored_runs(const fs::path& folder, MirrorImage image) {
  std::map<std::string, QuenchLabel> runs;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    const std::string name = entry.path().filename();
    const std::vector<std::string> words = split(name, '-');
    const auto seed = words.size() > 1 ? parse_integer(words[1]) : std::nullopt;
    const QuenchLabel label{static_cast<std::uint64_t>(seed.value_or(0)), words.size() > 2 ? image : MirrorImage::none};
    if (seed && label.name() == name && has_begun(entry.path())) runs.emplace(name, label);
  }
  std::vector<QuenchLabel> labels;
  labels.reserve(runs.size());
  for (const auto& [name, label] : runs) labels.push_back(label);
  return labels;
}

/// Two values follow the folder's runs unless they are given: the rows, whose default moves with `until`, and the
/// mirroring of the fermions, which runs from before that option lack.
GivenValues with_folder_defaults(GivenValues given, const fs::path& folder) {
  const std::vector<QuenchLabel> runs = stored_runs(folder, MirrorImage::cp);
  if (runs.empty()) {
    given.try_emplace("mirror_fermions", Given{"true", ""});
    return given;
  }
  const EarlierRun first(each_run, folder / runs[0].name(), Ranks());
  for (const char* key : {"measure_every", "mirror_fermions"}) {
    if (first.original.contains(key)) given.try_emplace(key, first.original.at(key));
  }
  return given;
}

GivenValues with_image(GivenValues given, MirrorImage image) {
  given["cp_mirror"] = {image == MirrorImage::cp ? "true" : "false", ""};
  given["p_mirror"] = {image == MirrorImage::p ? "true" : "false", ""};
  given["plot"] = {"false", ""};
  return given;
}

/// The keys that differ from those of a stored run. It refuses any that may not.
std::set<std::string> allowed_changes(const EarlierRun& earlier, const Settings& now) {
  std::set<std::string> changed = earlier.changes(now);
  for (const auto& [key, value] : earlier.original) {
    if (!now.recorded().contains(key)) changed.insert(key);
  }
  for (const Option& option : all_options()) {
    if (!changed.contains(option.key)) continue;
    const std::string before = earlier.original.contains(option.key) ? earlier.original.at(option.key).text : "none";
    const std::string after = now.recorded().contains(option.key) ? now.recorded().at(option.key) : "none";
    if (option.on_resume == OnResume::fixed || (option.key == "until" && parse_number(after) < parse_number(before))) {
      refuse("the run in ", earlier.path.string(), " has ", option.key, " = ", before, ", and these runs would have ",
             after, ". A folder holds one set of parameters: give the same again, or another --out");
    }
  }
  return changed;
}

ObservableTable stored_table(const fs::path& run) {
  return ObservableTable(cat(std::ifstream(run / table_file).rdbuf()));
}

/// The processor time of this thread, times the threads of its team.
double team_seconds() {
  timespec used{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return threads() * (static_cast<double>(used.tv_sec) + 1e-9 * static_cast<double>(used.tv_nsec));
}

/// Adds to the cost of a run in its cost.json.
void note_cost(const fs::path& run, bool finished, double seconds, double cpu_seconds, const Plan& plan) {
  const std::string before = cat(std::ifstream(run / "cost.json").rdbuf());
  const auto total = [&](const std::string& key, double more) {
    const auto place = before.find(cat('"', key, "\":"));
    return more + (place == std::string::npos ? 0 : std::strtod(&before[place + key.size() + 3], nullptr));
  };
  replace_file(run / "cost.json",
               cat("{\"finished\": ", finished ? "true" : "false", ", \"seconds\": ", total("seconds", seconds),
                   ", \"cpu_seconds\": ", total("cpu_seconds", cpu_seconds),
                   ", \"gigabytes\": ", plan.footprint.bytes / 1e9, "}"));
}

}  // namespace

PairFolder::Kind::Kind(GivenValues given, MirrorImage image, int neighbours)
    : settings(each_run, with_image(std::move(given), image)),
      quench(plan_quench(settings, std::make_shared<const Neighbour>(neighbours))) {
  settings.flag("plot");
}

Settings PairFolder::Kind::settings_for(std::uint64_t seed) const {
  Settings own = settings;
  for (const char* key : {"seed", "fermion_seed"}) own.record(key, static_cast<Settings::Integer>(seed));
  return own;
}

PairFolder::PairFolder(fs::path path, GivenValues given, std::optional<MirrorImage> image, int neighbours)
    : path_(std::move(path)),
      given_(with_folder_defaults(std::move(given), path_)),
      plain_(given_, MirrorImage::none, neighbours),
      image_(image.value_or(plain_.quench.usual_image)),
      mirrored_(given_, image_, neighbours) {
  const Footprint& size = quench().plan.footprint;
  if (size.passes == 1) at_once_ = static_cast<int>(std::clamp<double>(0.99 * size.budget / size.bytes, 1, threads()));
  check_stored_runs();
}

const PairFolder::Kind& PairFolder::kind_of(const QuenchLabel& label) const {
  return label.image == MirrorImage::none ? plain_ : mirrored_;
}

void PairFolder::check_stored_runs() {
  std::map<std::string, GivenValues> defaults;  // by the stored values but for the seeds, since a plan takes a while
  for (const QuenchLabel& label : stored_runs(path_, image_)) {
    EarlierRun earlier(each_run, path_ / label.name(), Ranks());
    std::string kind;
    for (const auto& [key, value] : earlier.original)
      kind += key.ends_with("seed") ? key : cat(key, '=', value.text, '\n');
    if (!defaults.contains(kind)) {
      earlier.fill_in_defaults(each_run, given_,
                               [&](Settings& then) { plan_quench(then, quench().plan.resources.ranks); });
      defaults[kind] = earlier.original;
    }
    if (earlier.original.contains("seed")) earlier.original.try_emplace("fermion_seed", earlier.original.at("seed"));
    earlier.original.insert(defaults[kind].begin(), defaults[kind].end());
    const auto changed = allowed_changes(earlier, kind_of(label).settings_for(label.seed));
    if (!changed.contains("until") && is_complete(stored_table(earlier.path), quench().plan))
      finished_.insert(label.name());
  }
}

std::optional<ObservableTable> PairFolder::run(const QuenchLabel& label, const Stopwatch& clock) const {
  const fs::path place = path_ / label.name();
  if (is_finished(label)) return stored_table(place);
  Plan plan = kind_of(label).quench.plan;
  if (stop_requested() || (plan.time_limit && clock.seconds() >= *plan.time_limit)) return std::nullopt;
  plan.reseed(label.seed);
  plan.resources.ranks = std::make_shared<const Ranks>();
  plan.resources.memory_gb = plan.footprint.budget / at_once_ / 1e9;

  const Stopwatch own_clock;
  const double used_before = team_seconds();
  const Ranks& alone = *plan.resources.ranks;
  const bool begun = has_begun(place);
  const RunFolder folder = begun ? RunFolder::reopen(place, alone) : RunFolder::create(place, each_run, {}, alone);
  const auto earlier = begun ? std::optional(EarlierRun(each_run, place, alone)) : std::nullopt;
  Runner runner(plan, kind_of(label).settings_for(label.seed).toml(), folder, earlier);
  const bool finished = runner.run(clock, /*show_progress=*/false) == Ending::finished;
  note_cost(folder.path(), finished, own_clock.seconds(), team_seconds() - used_before, plan);
  return finished ? std::optional(ObservableTable(runner.table())) : std::nullopt;
}

}  // namespace program
