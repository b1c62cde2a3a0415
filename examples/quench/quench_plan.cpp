#include "quench_plan.hpp"

#include <ewlat/scenarios/sea_pull.hpp>

#include "common/text.hpp"
#include "energy_report.hpp"
#include "quench_start.hpp"

namespace program {
namespace {

using namespace ewlat;

/// A field that rolls down from Φ = 0 overshoots the vacuum by a factor √2, which makes the fermions heavier.
void check_time_step(Plan& plan, const Settings& settings, const QuenchChoices& choices) {
  const double energy = DiracOperator(plan.model.fermions).bound(std::sqrt(2 * choices.scalars.yukawa_rho()));
  if (plan.dt * energy >= 1) {
    settings.reject(
        "dt", cat("is unstable: once the Higgs field overshoots, the fermions need dt < ", rounded(1 / energy, 4)));
  }
  if (choices.back_reaction && plan.dt * energy > 0.6 + 1e-12) {
    plan.warnings.push_back(
        cat("with back-reaction, errors grow quickly past dt = ", rounded(0.6 / energy), ", and dt is ", plan.dt));
  }
}

/// Whether the counterterm is on. The preset turns it on where it has something to cancel, and can.
bool read_counterterm(const Plan& plan, Settings& settings, bool back_reaction) {
  const bool one_doublet = plan.content.doublets == 1;
  if (plan.precise && back_reaction && one_doublet && plan.model.fermions.yukawa.largest() > 0)
    settings.suggest("counterterm", "true");
  if (!settings.flag("counterterm")) return false;
  if (!back_reaction) settings.reject("counterterm", "has nothing to cancel unless fermions act back on the bosons");
  if (!one_doublet) settings.reject("counterterm", "is known for one doublet only");
  return true;
}

void warn_of_pull(Plan& plan, const SeaPull& pull, const ScalarSector& scalars) {
  const double share = std::abs(pull.slope) / scalars.yukawa_share / plan.model.bosons.mu2();
  if (share <= 0.03) return;
  plan.warnings.push_back(cat("the Dirac sea pulls on the Higgs field with ", std::round(100 * share),
                              "% of mu^2, which moves the vacuum; ",
                              plan.content.doublets == 1 ? "--counterterm true cancels the pull"
                                                         : "with two doublets there is no counterterm for that"));
}

/// A sampled sea is not Pauli-blocked. Fermions that are faster than light then radiate, and heat the bosons.
void warn_of_noise(Plan& plan) {
  plan.warnings.emplace_back(
      "the ensemble's noise acts on the bosons and biases them: check that results converge with --members");
  if (const double r = plan.model.fermions.wilson_r; 3 * r * r > 1) {
    plan.warnings.push_back(cat(
        "with wilson_r = ", r, ", above 0.577, the fermions outrun light and leak energy into the bosons: ",
        plan.precise ? "leave wilson_r to --preset precise" : "--preset precise, with its wilson_r = 0.5, stops that"));
  }
}

/// A field winds only if it varies along all three axes, and only the waves with k̂ < μ are drawn.
void warn_of_small_box(Plan& plan, const ScalarSector& scalars) {
  const double mu = std::sqrt(std::visit([](const auto& quench) { return quench.mu2(); }, scalars.quench));
  if (2 * std::sin(std::numbers::pi / plan.box.shortest_side()) < mu) return;
  plan.warnings.push_back(
      cat("the box is too small for a winding: along its shortest side the only unstable wave is the ",
          "constant one. With this am_h it needs sites = ", std::floor(std::numbers::pi / std::asin(mu / 2)) + 1,
          " or more"));
}

MirrorImage read_image(Settings& settings) {
  const bool cp = settings.flag("cp_mirror");
  if (!settings.flag("p_mirror")) return cp ? MirrorImage::cp : MirrorImage::none;
  if (cp) settings.reject("p_mirror", "conflicts with cp_mirror: choose one image");
  return MirrorImage::p;
}

}  // namespace

QuenchPlan plan_quench(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  const StartChoice start(settings, *ranks);
  Plan plan(settings, std::move(ranks));
  settings.suggest("mirror_fermions", "false");
  QuenchChoices choices{ScalarSector(settings, plan.model.bosons), settings.flag("back_reaction") && plan.ensemble,
                        read_image(settings), settings.flag("mirror_fermions"), start};
  const ScalarSector& scalars = choices.scalars;
  const bool back_reaction = choices.back_reaction;
  const Model one_doublet = plan.model;
  plan.model.fermions.yukawa = scalars.placed(plan.model.fermions.yukawa);
  plan.content = scalars.content();
  start.make_room(plan);
  plan.facts = scalars.description(plan.model.bosons.am_h);
  const bool counterterm = read_counterterm(plan, settings, back_reaction);
  plan.end_at(settings, settings.number("until", 0));

  // On one sublattice a sea member has no energy, so only pairs and shared fields give that column with staggered time.
  const bool pairs = plan.ensemble && std::holds_alternative<MaleFemale>(*plan.ensemble);
  plan.add_fermions(settings, back_reaction, /*prefer_leapfrog=*/!pairs && !(back_reaction && plan.precise));
  footprint(plan.box, plan.model, Leapfrog{plan.dt}, plan.resources, plan.content);
  if (plan.ensemble) check_time_step(plan, settings, choices);
  if (plan.ensemble && !pairs && !back_reaction && std::holds_alternative<StaggeredTime>(plan.integrator)) {
    plan.warnings.emplace_back("with this ensemble staggered time gives no energy_fermions: the column is nan");
  }
  if (counterterm) choices.counterterm = sea_pull(plan.box, one_doublet, plan.dt);
  if (back_reaction && !counterterm) warn_of_pull(plan, sea_pull(plan.box, one_doublet, plan.dt), scalars);
  if (back_reaction && !std::holds_alternative<Exact>(*plan.ensemble)) warn_of_noise(plan);
  choices.start.complete(settings, plan, scalars, choices.image);
  if (start.is_draw()) warn_of_small_box(plan, scalars);
  report_energy(plan, choices, one_doublet);

  const bool phases_matter = scalars.theta.delta_12 != 0 || (plan.ensemble && plan.model.fermions.yukawa.largest() > 0);
  const Yukawa acting_back = back_reaction ? plan.model.fermions.yukawa : Yukawa();
  const auto finish = [&](const auto& quench) {
    plan.start = [quench, choices](const Plan& p) { return start_quench(p, quench, choices); };
    return QuenchPlan{plan, quench.released_energy(), forbidding_symmetry(quench, scalars.theta, acting_back),
                      plan.content.doublets == 1 || phases_matter ? MirrorImage::cp : MirrorImage::p};
  };
  return std::visit(finish, scalars.quench);
}

}  // namespace program
