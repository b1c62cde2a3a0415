#include "start_settings.hpp"

#include <ewlat/ext/start_file.hpp>
#include <ewlat/scenarios/thermal.hpp>

#include "common/resume.hpp"
#include "common/text.hpp"

namespace program {
namespace {

using namespace ewlat;

constexpr auto no_vacuum = "the fermions' vacuum is known only at U = 1. Give --sampling none, for bosons alone";

std::string in_words(const GaussProjection& done) {
  if (done.change <= 1e-24 * done.kinetic) return "start: it obeys Gauss's law, so the projection leaves its momenta";
  return cat("start: it violates Gauss's law by up to ", rounded(done.violation),
             ". The projection moves its momenta by ", rounded(100 * std::sqrt(done.change / done.kinetic)),
             "% of their size");
}

}  // namespace

StartChoice::StartChoice(Settings& settings, const Ranks& ranks)
    : from_checkpoint_(resumes_from_checkpoint(settings)), thermal_(settings.given("temperature")) {
  if (!settings.given("start")) return;
  if (thermal_) settings.reject("temperature", "conflicts with --start: choose one of the two");
  const std::string named = settings.any_text("start");
  if (std::ranges::any_of(named, [](unsigned char c) { return c < ' '; }))
    settings.reject("start", "has a control character in its name: rename the file");
  const std::filesystem::path kept = std::filesystem::path(settings.path("resume").value_or("")) / start_file;
  const bool is_kept = settings.given("resume") && exists(kept);
  given_ = true;
  if (from_checkpoint_ && !is_kept) return;
  file_ = is_kept ? kept : std::filesystem::path(named);

  std::string sides;
  ranks.together([&] { sides = start_geometry(*file_).name(); });
  settings.suggest("sites", sides);
  if (read_box(settings).name() != sides)
    settings.reject("sites", cat("conflicts with ", named, ", which has sites = ", sides, ": leave sites out"));
}

void StartChoice::make_room(Plan& plan) const {
  if (is_draw()) return;
  plan.content.start_has_links = true;
  // The file's fields, and the work of their projection.
  if (given_) plan.resources.room_for.bytes = 60.0 * sizeof(double) * static_cast<double>(plan.box.volume());
}

template <class Fields>
void StartChoice::read_file(const Settings& settings, Plan& plan) {
  plan.resources.ranks->together([&] {
    auto start = load_start<Fields::doublets, Fields::singlets>(*file_);
    if (plan.ensemble && !has_unit_links(start))
      settings.reject("start", cat("has other links than U = 1, and ", no_vacuum));
    auto projected = start;
    plan.facts.push_back(in_words(project_onto_gauss_law(projected, plan.model.bosons)));
    fields_ = std::make_shared<const AnyStart>(std::move(start));
  });
  plan.keep_input = [fields = fields_](const Plan& p, const std::filesystem::path& folder) {
    std::visit([&](const auto& start) { save_start(folder / start_file, start, *p.resources.ranks); }, *fields);
  };
}

void StartChoice::complete(Settings& settings, Plan& plan, const ScalarSector& scalars, MirrorImage image) {
  if (file_)
    std::visit([&]<class Q>(const Q& /*quench*/) { read_file<typename Q::Fields>(settings, plan); }, scalars.quench);
  if (!thermal_) return;
  const double temperature = settings.number("temperature", 1e-6) * plan.model.bosons.am_h;
  if (plan.ensemble) settings.reject("temperature", cat("gives other links than U = 1, and ", no_vacuum));
  if (image != MirrorImage::none)
    settings.reject("temperature", "has no use for a mirror image: another seed is as good");
  check_heat_bath({temperature, plan.seed, plan.dt}, plan.model.bosons);
  plan.facts.push_back(cat("start: thermal, at aT = ", rounded(temperature),
                           ", which is beta_L = ", rounded(4 / (plan.model.bosons.g2 * temperature)),
                           ". Warming takes at least ", std::round(96 / plan.dt), " steps"));
  if (!from_checkpoint_) temperature_ = temperature;
}

}  // namespace program
