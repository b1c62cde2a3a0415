// A tachyonic electroweak transition: the Higgs potential flips, and gauge field, Higgs field and fermions evolve.
#include "common/energy_report.hpp"
#include "common/simulation.hpp"
#include "common/text.hpp"

namespace {

using namespace ewlat;
using namespace program;

/// A field that rolls down from Φ = 0 overshoots the vacuum by a factor √2, which makes the fermions heavier.
void check_time_step(Plan& plan, const Settings& settings, bool back_reaction) {
  const double energy = DiracOperator(plan.model.fermions).bound(std::sqrt(2 * plan.model.bosons.vacuum_rho()));
  if (plan.dt * energy >= 1) {
    settings.reject(
        "dt", cat("is unstable: once the Higgs field overshoots, the fermions need dt < ", rounded(1 / energy, 4)));
  }
  if (back_reaction && plan.dt * energy > 0.6 + 1e-12) {
    plan.warnings.push_back(
        cat("with back-reaction, errors grow quickly past dt = ", rounded(0.6 / energy), ", and dt is ", plan.dt));
  }
}

/// What the counterterm must cancel: nothing, if it is off.
SeaPull plan_counterterm(Plan& plan, bool counterterm) {
  const SeaPull pull = sea_pull(plan.box, plan.model, plan.dt);
  if (counterterm) return pull;
  if (const double share = std::abs(pull.slope) / plan.model.bosons.mu2(); share > 0.03) {
    plan.warnings.push_back(cat("the Dirac sea pulls on the Higgs field with ", std::round(100 * share),
                                "% of mu^2, which moves the vacuum; --counterterm true cancels the pull"));
  }
  return {};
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

Plan plan_quench(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  Plan plan(settings, std::move(ranks));
  const bool back_reaction = settings.flag("back_reaction") && plan.ensemble;
  if (plan.precise && back_reaction && plan.model.fermions.yukawa.largest() > 0)
    settings.suggest("counterterm", "true");
  const bool counterterm = settings.flag("counterterm");
  const bool mirror = settings.flag("cp_mirror");
  if (counterterm && !back_reaction)
    settings.reject("counterterm", "has nothing to cancel unless fermions act back on the bosons");
  plan.end_at(settings, settings.number("until", 0));

  // On one sublattice a sea member has no energy, so only pairs and shared fields give that column with staggered time.
  const bool pairs = plan.ensemble && std::holds_alternative<MaleFemale>(*plan.ensemble);
  plan.add_fermions(settings, back_reaction, /*prefer_leapfrog=*/!pairs && !(back_reaction && plan.precise));
  footprint(plan.box, plan.model, Leapfrog{plan.dt}, plan.resources);
  if (plan.ensemble) check_time_step(plan, settings, back_reaction);
  if (plan.ensemble && !pairs && !back_reaction && std::holds_alternative<StaggeredTime>(plan.integrator)) {
    plan.warnings.emplace_back("with this ensemble staggered time gives no energy_fermions: the column is nan");
  }
  const SeaPull pull = back_reaction ? plan_counterterm(plan, counterterm) : SeaPull{};
  if (back_reaction && !std::holds_alternative<Exact>(*plan.ensemble)) warn_of_noise(plan);
  report_energy(plan, back_reaction, pull);

  plan.start = [=](const Plan& p) {
    HiggsStart start = tachyonic_start(p.box, p.model, p.seed);
    if (mirror) start = cp_image(start);
    const auto with_columns = [](auto system) {
      return simulation_of(std::move(system), BosonEnergy{}, FermionEnergy{}, GaussResidue{});
    };
    if (back_reaction) {
      const WithCounterterm potential(QuarticPotential(p.model.bosons), pull);
      return with_columns(CoupledSystem(p.model, start, *p.ensemble, p.integrator, potential, p.resources));
    }
    BosonicSystem bosons(p.model, std::move(start), Leapfrog{p.dt});
    if (!p.ensemble) return with_columns(std::move(bosons));
    return with_columns(DrivenSystem(std::move(bosons), *p.ensemble, p.integrator, p.resources));
  };
  return plan;
}

}  // namespace

int main(int argc, char** argv) {
  return run(
      {"tachyonic", "Quenches the Higgs potential, and evolves gauge field, Higgs field and quantum fermions together.",
       plan_quench},
      argc, argv);
}
