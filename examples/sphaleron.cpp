// The anomaly in a handmade sphaleron: the fermion number follows the Chern-Simons number.
#include "common/simulation.hpp"
#include "common/text.hpp"

namespace {

using namespace ewlat;
using namespace program;

Plan plan_sphaleron(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  Plan plan(settings, std::move(ranks));
  SphaleronPath path{settings.integer("transitions", -1'000'000, 1'000'000), settings.number("duration", 1e-9)};
  if (settings.given("radius")) path.radius = settings.number("radius");
  const auto transitions = static_cast<double>(std::abs(path.transitions));
  plan.end_at(settings, transitions * path.duration);
  plan.add_fermions(settings, /*back_reaction=*/false, /*prefer_leapfrog=*/false);

  settings.suggest("radius", exact(sphaleron_radius(plan.box, path)));
  if (const double radius = settings.number("radius"); transitions > radius / 3) {
    plan.warnings.push_back(cat("with radius = ", radius, " the lattice resolves N_w for only about ",
                                std::floor(radius / 3), " transitions, not ", transitions,
                                "; N_cs and N_f stay right"));
  }

  plan.start = [path](const Plan& p) {
    HandmadeSphaleron sphaleron(p.box, p.model, path);
    if (!p.ensemble) return simulation_of(PrescribedSystem(std::move(sphaleron), p.dt));
    return simulation_of(DrivenSystem(std::move(sphaleron), *p.ensemble, p.integrator, p.resources));
  };
  return plan;
}

}  // namespace

int main(int argc, char** argv) {
  return run({"sphaleron",
              "Drives the gauge and Higgs fields through sphaleron transitions, and evolves quantum fermions in them.",
              plan_sphaleron},
             argc, argv);
}
