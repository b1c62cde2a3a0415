#include "plan.hpp"

#include <ewlat/measure/particles.hpp>

namespace program {
namespace {

using namespace ewlat;

Model model_of(Parameters& p, const Preset& preset) {
  const bool same =
      p.singlet_wilson.derive(preset.singlet_wilson == SingletWilson::same ? "same" : "opposite") == "same";
  p.wilson_r.derive(preset.wilson_r);
  return {couplings_of(p), {p.wilson_r.within(0), yukawa_of(p), same ? SingletWilson::same : SingletWilson::opposite}};
}

/// A time is rounded to a whole number of steps, each of which takes `mh_dt`.
Index in_steps(Parameters::Key<Period>& period, double mh_dt, Index least = 0) {
  const double count =
      period->is_time && period->length > 0 ? std::max(1.0, std::round(period->length / mh_dt)) : period->length;
  if (!(count >= static_cast<double>(least) && count <= limits::steps))
    period.reject(cat("is out of range: it must come to from ", least, " to ", limits::steps, " steps"));
  return std::llround(period.set({count}).length);
}

}  // namespace

Geometry box_of(Parameters& p) {
  if (p.sites->size() == 1) p.sites.set(std::vector(3, p.sites->front()));
  if (p.sites->size() != 3) p.sites.reject("must be one number, or three");
  return {(*p.sites)[0], (*p.sites)[1], (*p.sites)[2]};
}

std::optional<Ensemble> ensemble_of(const Parameters& p) {
  const Index members = p.members.within(1, limits::members);
  const Index replicas = p.replicas.within(1, limits::replicas);
  const auto seed = static_cast<std::uint64_t>(p.fermion_seed.within(0));
  if (*p.sampling == "none") return std::nullopt;
  if (*p.sampling == "exact") return Exact{};
  if (*p.sampling == "male-female") return MaleFemale{members, seed};
  return Probing{members, replicas, seed, *p.mirrored_sky};
}

Plan::Plan(Parameters& p, Resources machine)
    : preset(*p.preset == "paper" ? paper_preset : precise_preset),
      box(box_of(p)),
      model(model_of(p, preset)),
      dt(p.dt.derive(preset.dt)),
      resources(std::move(machine)) {
  resources.precision = *p.precision == "float" ? Precision::float32 : Precision::float64;
  p.mirrored_sky.derive(preset.mirrored_sky);
  p.fermion_seed.derive(p.seed.within(0));
  if (*p.sampling == "probing") {
    const Index used = probing_members(p.members.within(1, limits::members), model.fermions.yukawa);
    if (used != *p.members && p.members.is_given()) {
      before.warnings.push_back(cat("members = ", *p.members, " is rounded down to ", used,
                                    ": probing takes a power of ", "two of momentum classes, and the next size is ",
                                    2 * used));
    }
    p.members.set(used);
  }
  ensemble = ensemble_of(p);
}

void Plan::end_at(Parameters& p, double mh_t) {
  until = mh_t;
  steps = steps_until(mh_t, model, dt);
  const double mh_dt = model.bosons.am_h * dt;
  p.measure_every.derive({std::max(1.0, std::round(static_cast<double>(steps) / 200))});
  measure_every = in_steps(p.measure_every, mh_dt, 1);
  spectra_every = in_steps(p.spectra_every, mh_dt);
  particles_every = in_steps(p.particles_every, mh_dt);
  snapshot_every = in_steps(p.snapshot_every, mh_dt);
  checkpoint_every = in_steps(p.checkpoint_every, mh_dt);
  if (*p.snapshot_fields && snapshot_every == 0)
    before.warnings.emplace_back("--snapshot-fields does nothing without --snapshot-every");
  if (particles_every == 0) Parameters::exclude({&p.particle_bin}, "does nothing without --particles-every");
  if (particles_every > 0 && !ensemble) p.particles_every.reject("needs fermions, and sampling is none");
  if (particles_every > 0) p.particle_bin.derive(parsed<double>(rounded(default_particle_bin(box))));
  resources.room_for = {spectra_every > 0,  particles_every > 0, p.cool.within(0, 1e7) > 0,
                        snapshot_every > 0, *p.snapshot_fields,  resources.room_for.bytes};
}

void Plan::size_up(Parameters& p, FermionRole fermions) {
  role = fermions;
  const bool staggered =
      ensemble && std::holds_alternative<StaggeredTime>(default_integrator(dt, model, *ensemble, role, preset));
  const bool staggers = p.integrator.derive(staggered ? "staggered" : "leapfrog") == "staggered";
  integrator = staggers ? Integrator{StaggeredTime{dt}} : Integrator{Leapfrog{dt}};

  const auto add_room = [&](double bytes) {
    resources.room_for.bytes += bytes;
    footprint = ensemble ? ewlat::footprint(box, model, *ensemble, integrator, back_reacts(), resources, content)
                         : ewlat::footprint(box, resources, content);
  };
  const auto rows = [&](Index every) { return static_cast<double>(times_measured(every)); };
  const double bins =
      particles_every > 0 ? std::clamp(DiracOperator(model.fermions).bound(0) / *p.particle_bin, 1.0, 1000.0) : 0;
  const auto shells = static_cast<double>(std::ranges::max(*p.sites)) / 2;
  add_room(400 * (rows(measure_every) + shells * rows(spectra_every) + bins * rows(particles_every)));
  // Several passes hold what they measure, and a checkpoint copies that.
  const double numbers = (*p.colours == 3 ? 4 : 2) * rows(measure_every) + 4 * bins * rows(particles_every);
  const double banked = (checkpoint_every > 0 || *p.time_limit ? 2 : 1) * numbers * footprint.banked_bytes;
  try {
    if (banked > 0) add_room(banked);
  } catch (const InvalidInput& error) {
    refuse(error.what(), ". Of what it needs, ", in_gigabytes(banked),
           " holds what its passes measure: measure less often, or use fewer replicas");
  }
  if (footprint.passes > 1 && snapshot_every > 0) {
    p.snapshot_every.reject(cat("needs the whole ensemble in memory at once, and this one takes ", footprint.passes,
                                " passes: use fewer members, or more memory"));
  }
  describe_measuring(p);
}

void Plan::describe_measuring(const Parameters& p) {
  if (*p.cool > 0) {
    const double each = std::ceil(*p.cool * (12 + std::pow(model.bosons.am_h, 2)));
    flow_steps_ = each * static_cast<double>(times_measured(measure_every));
    before.lines.push_back(
        cat("cooling: ", times_measured(measure_every), " flows of about ", each, " steps of the bosons each"));
  }
  if (spectra_every > 0) {
    before.lines.push_back(
        cat("spectra: ", times_measured(spectra_every), ", each as much work as about 10 steps of the bosons"));
  }
  if (particles_every == 0) return;
  const Index count = times_measured(particles_every);
  const Index products = particle_products(box, model, *p.particle_bin);
  // A field of staggered time has half the numbers, or two members.
  const Index more = count * products * (std::holds_alternative<StaggeredTime>(integrator) ? 2 : 1);
  particle_updates_ = static_cast<double>(more) * footprint.site_updates;
  before.lines.push_back(
      cat("particles: ", count, count == 1 ? " spectrum" : " spectra", " of about ", products,
          " products with h each, as much work as ", more, " more steps",
          counts_holes(box, model, *ensemble, back_reacts()) ? "" : "; of particles only, not holes"));
  if (const double lowest = 2 * default_particle_bin(box); *p.particle_bin > lowest) {
    before.warnings.push_back(cat("particle_bin = ", *p.particle_bin, " is wider than the lowest massless energy, ",
                                  rounded(lowest), ": the edge of the sea will be counted as particles"));
  }
}

std::string Plan::work() const {
  std::string bosons = cat(steps, " steps on ", box.volume(), " sites");
  if (!ensemble) return bosons;
  return cat(bosons, ", with ", footprint.fields, " fermion fields in ", footprint.passes,
             footprint.passes == 1 ? " pass: " : " passes: ",
             rounded(footprint.site_updates * static_cast<double>(steps)), " two-spinor updates");
}

double Plan::core_hours() const {
  // Nanoseconds on one core, from docs/performance.md.
  const double update = (back_reacts() ? 9 : 4.5) * (model.fermions.wilson_r == 1 ? 1 : 1.3) *
                        (resources.precision == Precision::float32 ? 1 : 2.2);
  const double bosons = 150.0 * static_cast<double>(footprint.passes * resources.rank_count() * box.volume());
  return (static_cast<double>(steps) * (update * footprint.site_updates + bosons) + update * particle_updates_ +
          bosons * flow_steps_) /
         3.6e12;
}

}  // namespace program
