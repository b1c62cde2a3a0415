#include "measuring.hpp"

#include <ewlat/measure/particles.hpp>

#include "plan.hpp"
#include "text.hpp"

namespace program {
namespace {

using namespace ewlat;

/// The multiples of `every`, and the last step.
Index times_measured(const Plan& plan, Index every) { return 1 + (plan.steps + every - 1) / every; }

/// About. A width that is out of range is refused later.
Index particle_bins(const Plan& plan) {
  if (plan.measuring.particles_every == 0) return 0;
  return std::llround(
      std::clamp(DiracOperator(plan.model.fermions).bound(0) / plan.measuring.particle_bin, 1.0, 1000.0));
}

void describe_particles(Plan& plan) {
  const Measuring& measuring = plan.measuring;
  const Index count = times_measured(plan, measuring.particles_every);
  const Index products = particle_products(plan.box, plan.model, measuring.particle_bin);
  // A field of staggered time has half the numbers, or two members.
  const Index steps = count * products * (std::holds_alternative<StaggeredTime>(plan.integrator) ? 2 : 1);
  plan.measuring.updates = static_cast<double>(steps) * plan.footprint.site_updates;
  plan.facts.push_back(cat("particles: ", count, count == 1 ? " spectrum of about " : " spectra of about ", products,
                           " products with h each: ", rounded(measuring.updates), " two-spinor updates, as in ", steps,
                           " more steps"));
  if (!counts_holes(plan.box, plan.model, *plan.ensemble, plan.back_reacts)) {
    plan.warnings.emplace_back(
        "this ensemble counts particles only: with these Yukawa couplings the holes differ from them, and it has no "
        "members in the sky. --sampling male-female counts both");
  }
  if (const double lowest = 2 * default_particle_bin(plan.box); measuring.particle_bin > lowest) {
    plan.warnings.push_back(cat("particle_bin = ", measuring.particle_bin,
                                " is wider than the lowest massless energy, ", rounded(lowest),
                                ": the edge of the sea will be counted as particles"));
  }
}

}  // namespace

void read_measuring(Settings& settings, Plan& plan) {
  Measuring& measuring = plan.measuring;
  measuring.spectra_every = settings.steps("spectra_every", 0, plan.mh_dt());
  measuring.particles_every = settings.steps("particles_every", 0, plan.mh_dt());
  measuring.snapshot_every = settings.steps("snapshot_every", 0, plan.mh_dt());
  measuring.snapshot_fields = settings.flag("snapshot_fields");
  measuring.cool = settings.number("cool", 0);
  if (measuring.cool > 1e7) settings.reject("cool", "is out of range: it must be at most 1e7");
  if (measuring.snapshot_fields && measuring.snapshot_every == 0)
    plan.warnings.emplace_back("--snapshot-fields does nothing without --snapshot-every");

  if (measuring.particles_every > 0) {
    if (!plan.ensemble) settings.reject("particles_every", "needs fermions, and sampling is none");
    settings.suggest("particle_bin", rounded(default_particle_bin(plan.box), 3));
    measuring.particle_bin = settings.number("particle_bin");
  } else if (settings.given("particle_bin")) {
    settings.reject("particle_bin", "does nothing without --particles-every");
  }
  plan.resources.room_for = {.spectra = measuring.spectra_every > 0,
                             .particles = measuring.particles_every > 0,
                             .cooling = measuring.cool > 0,
                             .snapshots = measuring.snapshot_every > 0,
                             .snapshot_fields = measuring.snapshot_fields};
}

double table_bytes(const Plan& plan) {
  const auto rows = [&](Index every, Index each) {
    return every > 0 ? static_cast<double>(times_measured(plan, every)) * static_cast<double>(each) : 0;
  };
  const Index shells = std::max({plan.box[axis_x], plan.box[axis_y], plan.box[axis_z]});
  // A row of the main table is held as text, and in the end also as words and as numbers.
  return 900 * rows(plan.measure_every, 1) + 200 * (rows(plan.measuring.spectra_every, shells / 2) +
                                                    rows(plan.measuring.particles_every, particle_bins(plan)));
}

double banked_numbers(const Plan& plan) {
  const Index every = plan.measuring.particles_every;
  const double totals = (plan.model.fermions.yukawa.colours() == 3 ? 4.0 : 2.0) *
                        static_cast<double>(times_measured(plan, plan.measure_every));
  const double all =
      totals + (every > 0 ? 4.0 * static_cast<double>(particle_bins(plan) * times_measured(plan, every)) : 0);
  return plan.checkpoint_every > 0 || plan.time_limit ? 2 * all : all;  // a checkpoint copies them
}

void describe_measuring(const Settings& settings, Plan& plan) {
  const Measuring& measuring = plan.measuring;
  if (plan.footprint.passes > 1 && measuring.snapshot_every > 0) {
    settings.reject("snapshot_every", cat("needs the whole ensemble in memory at once, and this one takes ",
                                          plan.footprint.passes, " passes: use fewer members, or more memory"));
  }
  if (measuring.cool > 0) {
    const double steps = std::ceil(measuring.cool * (12 + std::pow(plan.model.bosons.am_h, 2)));
    plan.measuring.flow_steps = steps * static_cast<double>(times_measured(plan, plan.measure_every));
    plan.facts.push_back(cat("cooling: ", times_measured(plan, plan.measure_every), " flows of about ", steps,
                             " steps of the bosons each"));
  }
  if (measuring.spectra_every > 0) {
    plan.facts.push_back(cat("spectra: ", times_measured(plan, measuring.spectra_every),
                             ", each as much work as about 10 steps of the bosons"));
  }
  if (measuring.particles_every > 0) describe_particles(plan);
}

}  // namespace program
