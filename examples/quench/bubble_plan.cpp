// What collisions of bubbles add to the plan of a quench.
#include <ewlat/io/files.hpp>

#include "common/run_folder.hpp"
#include "quench_plan.hpp"

namespace program {

bool collides(const Parameters& p) {
  return p.program == "bubbles" || p.barrier.source > Option::fallback || p.bubbles.source > Option::fallback;
}

void derive_for_bubbles(Parameters& p) {
  std::vector<Option*> of_quenches = p.starting_with({"With --scalars", "Scalars"});
  Parameters::exclude(of_quenches, "belongs to a quench, and --barrier and --bubbles ask for collisions");
  p.sites.derive({80, 80, 80});
  p.am_h.derive(0.8);
  p.until.derive(80);
  std::vector<Option*> of_fermions =
      p.starting_with({"Fermion ensemble", "Flavour", "particles_every", "back_reaction"});
  if (!p.stored && std::ranges::none_of(of_fermions, &Option::is_given)) p.sampling.derive("none");
  const bool for_eta = p.program == "asymmetry";
  const Period every{steps_of({10, true}, *p.am_h * p.dt.derive(preset_of(p).dt))};
  p.slices_every.derive(for_eta ? Period{0} : every);
  if (!for_eta) return;
  p.measure_every.derive(every);
  if (p.cool.derive(parsed<double>(rounded(5 / (*p.am_h * *p.am_h), 2))) == 0)
    p.cool.reject("leaves no cooled winding, from which collisions take their eta");
}

ewlat::BubbleTransition plan_bubbles(Parameters& p, Plan& plan) {
  using namespace ewlat;
  const double am_h = plan.model.bosons.am_h;
  const Index count = p.bubbles.derive(BubbleTransition(plan.model.bosons, *p.barrier).count(plan.box));
  BubbleTransition transition(plan.model.bosons, *p.barrier, count);
  const CriticalBubble& bubble = transition.bubble();
  check_bubbles(plan.box, bubble, count);
  plan.slices_every = in_steps(p.slices_every, am_h * plan.dt);

  const double vacuum = std::sqrt(plan.model.bosons.vacuum_rho());
  const double distance = std::cbrt(static_cast<double>(plan.box.volume()) / static_cast<double>(count));
  plan.before.lines.push_back(cat("critical bubble: higgs = ", rounded(bubble(0) / vacuum, 4),
                                  " at its centre, and half that at the radius ", rounded(am_h * bubble.radius()),
                                  "/m_H; its wall is ", rounded(bubble.thickness(), 2), " sites thick"));
  plan.before.lines.push_back(
      cat("bubbles: ", count, ", with a volume of (", rounded(am_h * distance, 3), "/m_H)^3 for each"));
  ObservableTable profile({"radius", "higgs"}, {});
  for (int i = 0; bubble(0.05 * i / am_h) > 1e-3 * bubble(0); ++i)
    profile.rows.push_back({0.05 * i, bubble(0.05 * i / am_h) / vacuum});
  plan.keep_input = [profile](const std::filesystem::path& folder, const Ranks& ranks) {
    ranks.together([&] {
      if (ranks.rank() == 0) replace_file(folder / bubble_file, profile.csv());
    });
  };
  return transition;
}

}  // namespace program
