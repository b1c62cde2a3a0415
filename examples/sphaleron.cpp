// The anomaly in a sphaleron transition: the fermion number follows the Chern-Simons number.
#include "common/simulation.hpp"

namespace {

using namespace ewlat;
using namespace program;

template <Background B>
std::unique_ptr<Simulation> ride_in(B background, const Plan& plan, const Parameters& p) {
  PrescribedSystem bosons(std::move(background), plan.dt);
  if (!plan.ensemble) return simulation_of(std::move(bosons), plan, p);
  return simulation_of(DrivenSystem(std::move(bosons), *plan.ensemble, plan.integrator, plan.resources), plan, p);
}

/// How much of the transitions the lattice has resolved.
Remarks shares_of(const Plan& plan, const ObservableTable& table, Index transitions) {
  if (std::ssize(table.rows) < plan.times_measured(plan.measure_every)) return {};
  const auto last = [&](const char* column) { return table.column(column).back(); };
  const auto wanted = static_cast<double>(transitions);
  Remarks said{{cat("N_cs is ", rounded(100 * last("N_cs") / wanted, 4), "% of the transitions")}, {}};
  if (plan.ensemble) {
    const double anomaly = plan.model.fermions.yukawa.families() * last("N_cs");
    said.lines[0] += cat(", and N_f is ", rounded(100 * last("N_f") / anomaly, 4), "% of the anomaly");
  }
  if (last("N_w") != wanted)
    said.lines.emplace_back(
        "N_w has missed a transition: this gauge is too steep for the lattice. N_cs and N_f do not depend on it");
  return said;
}

Plan plan_sphaleron(Parameters& p, const Resources& machine) {
  const bool over_saddle = *p.path == "saddle";
  if (!over_saddle && *p.preset != "paper") {
    p.sites.derive({16, 16, 16});
    p.duration.derive(10);
  }
  // A small lattice has room for more classes, and needs them.
  Plan plan(p, machine, box_of(p).volume() <= Geometry{24}.volume() ? std::optional<Index>(512) : std::nullopt);
  SphaleronPath path{p.transitions.within(-1'000'000, 1'000'000), p.duration.within(1e-9)};
  if (over_saddle) plan.resources.room_for.bytes = SaddlePath::bytes(plan.box, plan.model.bosons);
  plan.end_at(p, static_cast<double>(std::abs(path.transitions)) * path.duration);
  plan.size_up(p, FermionRole::in_background);
  plan.after = [path](const Plan& run, const ObservableTable& table) {
    return shares_of(run, table, path.transitions);
  };
  if (const double steps = path.duration / (*p.am_h * plan.dt); path.transitions != 0 && steps < 9) {
    plan.before.doubts.push_back(cat("a transition has only ", rounded(steps, 2), " steps, so N_cs will fall short by ",
                                     "5% or more: use a longer --duration, or a smaller --dt"));
  }
  if (over_saddle) {
    Parameters::exclude({&p.radius}, "has no place with --path saddle: the true sphaleron has its own size");
    saddle_bytes(plan.box, plan.model.bosons);
    if (const auto doubt = saddle_doubt(plan.box, plan.model.bosons)) plan.before.doubts.push_back(*doubt);
    plan.add_work("path: over the saddle", 400 * std::pow(*p.mh_over_mw / *p.am_h, 2));
    plan.start = [path](const Plan& run, const Parameters& of) {
      std::optional<SaddlePath> background;
      run.resources.ranks->together([&] {
        background.emplace(find_saddle(run.box, run.model.bosons, run.progress_of("finding the saddle")),
                           run.model.fermions, path, run.progress_of("descending from the saddle"));
      });
      return ride_in(std::move(*background), run, of);
    };
    return plan;
  }
  path.radius = p.radius.derive(sphaleron_radius(plan.box, path));
  if (sphaleron_radius(plan.box, path) < 3.5 && path.transitions != 0) {
    plan.before.doubts.push_back(cat("with radius = ", *p.radius, " the lattice hardly resolves the sphaleron: ",
                                     "N_cs and N_f will fall short by 5% or more"));
  }
  plan.start = [path](const Plan& run, const Parameters& of) {
    return ride_in(HandmadeSphaleron(run.box, run.model, path), run, of);
  };
  return plan;
}

}  // namespace

int main(int argc, char** argv) {
  return run("sphaleron",
             "Drives the gauge and Higgs fields through sphaleron transitions, and evolves quantum fermions in them.",
             plan_sphaleron, argc, argv);
}
