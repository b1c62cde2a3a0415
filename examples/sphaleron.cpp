// The anomaly in a handmade sphaleron: the fermion number follows the Chern-Simons number.
#include "common/simulation.hpp"
#include "common/text.hpp"

namespace {

using namespace ewlat;
using namespace program;

template <Background B>
std::unique_ptr<Simulation> ride_in(B background, const Plan& plan) {
  if (!plan.ensemble) return simulation_of(PrescribedSystem(std::move(background), plan.dt), plan);
  return simulation_of(DrivenSystem(std::move(background), *plan.ensemble, plan.integrator, plan.resources), plan);
}

void take_handmade_path(Plan& plan, Settings& settings, const SphaleronPath& path) {
  settings.suggest("radius", exact(sphaleron_radius(plan.box, path)));
  const auto transitions = static_cast<double>(std::abs(path.transitions));
  if (const double radius = settings.number("radius"); transitions > 0 && radius < 3.5) {
    plan.warnings.push_back(cat("with radius = ", radius,
                                " the lattice hardly resolves N_w or the sphaleron: N_cs and N_f will fall ",
                                "short by 5% or more"));
  } else if (transitions > radius / 3) {
    plan.warnings.push_back(cat("with radius = ", radius, " the lattice resolves N_w for only about ",
                                std::floor(radius / 3), " transitions, not ", transitions,
                                ". That does not affect N_cs and N_f"));
  }
  plan.start = [path](const Plan& p) { return ride_in(HandmadeSphaleron(p.box, p.model, path), p); };
}

void take_saddle_path(Plan& plan, const Settings& settings, const SphaleronPath& path) {
  if (path.radius) settings.reject("radius", "has no place with --path saddle: the true sphaleron has its own size");
  saddle_bytes(plan.box, plan.model.bosons);
  if (const auto doubt = saddle_doubt(plan.box, plan.model.bosons)) plan.warnings.push_back(*doubt);
  if (std::abs(path.transitions) > 1)
    plan.warnings.emplace_back(
        "on this path the lattice may resolve N_w for the first transition only. That does not affect N_cs and N_f");
  plan.start = [path](const Plan& p) {
    SaddlePath background(find_saddle(p.box, p.model.bosons), p.model.fermions, path);
    return ride_in(std::move(background), p);
  };
}

Plan plan_sphaleron(Settings& settings, std::shared_ptr<const Ranks> ranks) {
  Plan plan(settings, std::move(ranks));
  const bool over_saddle = settings.word("path") == "saddle";
  if (over_saddle) plan.resources.room_for.bytes = SaddlePath::bytes(plan.box);
  SphaleronPath path{settings.integer("transitions", -1'000'000, 1'000'000), settings.number("duration", 1e-9)};
  if (settings.given("radius")) path.radius = settings.number("radius");
  plan.end_at(settings, static_cast<double>(std::abs(path.transitions)) * path.duration);
  plan.add_fermions(settings, /*back_reaction=*/false, /*prefer_leapfrog=*/false);
  if (const double steps = path.duration / plan.mh_dt(); path.transitions != 0 && steps < 9) {
    plan.warnings.push_back(
        cat("a transition has only ", rounded(steps, 2),
            " steps, so N_cs will fall short by 5% or more: ", "use a longer --duration, or a smaller --dt"));
  }
  over_saddle ? take_saddle_path(plan, settings, path) : take_handmade_path(plan, settings, path);
  return plan;
}

}  // namespace

int main(int argc, char** argv) {
  return run({"sphaleron",
              "Drives the gauge and Higgs fields through sphaleron transitions, and evolves quantum fermions in them.",
              plan_sphaleron},
             argc, argv);
}
