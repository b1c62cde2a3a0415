// The lattices of an asymmetry. limit_report.cpp has their results.
#include "limit_folder.hpp"

namespace program {
namespace {

using namespace ewlat;

/// The am_H of each lattice that has a folder in this one.
std::vector<double> stored_spacings(const std::filesystem::path& folder) {
  std::vector<double> found;
  std::error_code absent;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(folder, absent)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("spacing-") && holds_pairs(entry.path())) found.push_back(std::strtod(&name[8], nullptr));
  }
  return found;
}

bool asks_for_one_lattice(const Parameters& p) {
  return !p.spacings.is_given() &&
         (p.sites.source > Option::fallback || p.am_h.source > Option::fallback || p.stored || *p.preset == "paper");
}

/// Gives the box, as sites and am_h, and the spacings whatever defaults they need.
void choose_spacings(Parameters& p) {
  const auto is_set = [](const Option& option) { return option.source > Option::fallback; };
  if (p.spacings.is_given()) {
    if (std::ranges::min(*p.spacings) < 1e-6) p.spacings.reject("must all be positive");
    p.am_h.derive(std::ranges::max(*p.spacings));
    if (is_set(p.sites)) return;
  }
  Parameters usual = p;
  usual.am_h = Parameters(p.program).am_h;
  const auto [length, coarsest] = plan_quench(usual, {.memory_gb = 1e9, .planned_ranks = 1}).scales;
  const double am_h = p.am_h.derive(std::floor(100 * coarsest + 1e-6) / 100);
  // A multiple of 3 has a lattice with three quarters of its spacing.
  const Index unit = p.spacings.is_given() ? 1 : 6;
  p.sites.derive(
      std::vector<Index>(3, unit * std::llround(std::ceil(length / am_h / static_cast<double>(unit) - 1e-6))));
  p.spacings.derive({am_h, parsed<double>(rounded(0.75 * am_h, 6)), am_h / 2});
}

/// A multiple of three steps, so that the rows of the usual spacings fall together.
void choose_rows(Parameters& p) {
  const double three_steps = 3 * *p.am_h * p.dt.derive(preset_of(p).dt);
  p.measure_every.derive({parsed<double>(rounded(three_steps * std::ceil(1.2 / three_steps), 6)), true});
}

}  // namespace

LimitFolder::LimitFolder(std::filesystem::path place, Parameters given, const Resources& machine)
    : parameters(std::move(given)),
      path_(std::move(place)),
      extrapolates_(!holds_pairs(path_) && !asks_for_one_lattice(parameters)) {
  const std::vector<double> stored = stored_spacings(path_);
  if (!extrapolates_ && (parameters.spacings.is_given() || !stored.empty())) {
    refuse(path_.string(),
           stored.empty() ? " holds the runs of one lattice, and --spacings asks for several"
                          : " holds a continuum limit, and these options ask for one lattice",
           ". Give the same again, or another --out");
  }
  if (!extrapolates_) {
    parameters = lattices.emplace_back(path_, parameters, machine).parameters;
    return;
  }
  if (!path_.empty() && stored.empty())
    require_own(path_, {"asymmetry.csv", "spacings.csv", "runs.csv", "history.csv", doubts_file, "asymmetry.png"});

  choose_spacings(parameters);
  if (!collides(parameters)) choose_rows(parameters);
  const Parameters asked = parameters;
  plan_quench(parameters, machine);
  const Spacing box{box_of(parameters), *parameters.am_h};
  const auto folder_of = [&](const Spacing& lattice) {
    // What is given in lattice units belongs to the lattice of sites and am_h.
    Parameters p = asked;
    const double finer = box.am_h / lattice.am_h;
    p.sites.set({lattice.box[axis_x], lattice.box[axis_y], lattice.box[axis_z]});
    p.am_h.set(lattice.am_h);
    if (*parameters.cool > 0) p.cool.set(parsed<double>(rounded(*parameters.cool * finer * finer, 6)));
    if (p.particle_bin.is_given()) p.particle_bin.set(*p.particle_bin / finer);
    if (collides(p)) p.bubbles.set(*parameters.bubbles);
    return PairFolder(path_.empty() ? "" : path_ / lattice.name(), p, machine);
  };
  for (const Spacing& lattice : spacings_in(box, *parameters.spacings)) lattices.push_back(folder_of(lattice));
  for (const double am_h : stored) {
    const auto is_it = [&](const PairFolder& one) { return std::abs(one.spacing().am_h / am_h - 1) < 1e-5; };
    if (std::ranges::none_of(lattices, is_it))
      refuse(path_.string(), " holds runs at am_h = ", am_h,
             ", which these options leave out. Add it to --spacings, or give another --out");
  }

  // A default that differs from lattice to lattice stays a default.
  for (std::size_t i = 0; i < parameters.options().size(); ++i) {
    Option& ours = *parameters.options()[i];
    const auto differs = [&](const PairFolder& one) { return one.parameters.options()[i]->toml() != ours.toml(); };
    if (&ours != &parameters.cool && &ours != &parameters.sites && std::ranges::any_of(lattices, differs))
      ours = *asked.options()[i];
  }
}

void LimitFolder::move_to(const std::filesystem::path& place) {
  path_ = place;
  for (PairFolder& lattice : lattices) lattice.path = extrapolates_ ? place / lattice.spacing().name() : place;
}

}  // namespace program
