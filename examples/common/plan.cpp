#include "plan.hpp"

#include <ewlat/measure/particles.hpp>
#include <ewlat/scenarios/anomaly_balance.hpp>
#include <ewlat/scenarios/flavour.hpp>

namespace program {
namespace {

using namespace ewlat;

Model model_of(Parameters& p, const Preset& preset) {
  const bool same =
      p.singlet_wilson.derive(preset.singlet_wilson == SingletWilson::same ? "same" : "opposite") == "same";
  p.wilson_r.derive(preset.wilson_r);
  if (*p.flavour == "standard-model") {
    p.mh_over_mw.derive(standard_model_bosons().mh_over_mw);
    p.g2.derive(standard_model_bosons().g2);
    p.sin2_theta_w.derive(standard_model_bosons().sin2_theta_w);
  }
  const bool plain = p.dirac.derive(preset.dirac == DiracStencil::plain ? "plain" : "improved") == "plain";
  FermionCouplings fermions{.wilson_r = p.wilson_r.within(0),
                            .yukawa = yukawa_of(p),
                            .singlet_wilson = same ? SingletWilson::same : SingletWilson::opposite,
                            .dirac = plain ? DiracStencil::plain : DiracStencil::improved,
                            .fermion_number = preset.fermion_number};
  const bool filters = p.fermion_number.derive(fermions.filters() ? "filtered" : "bare") == "filtered";
  fermions.fermion_number = filters ? FermionCount::filtered : FermionCount::bare;
  const bool regular =
      p.magnetic_field.derive(preset.magnetic_field == PhotonField::regular ? "regular" : "unitary") == "regular";
  return {.bosons = couplings_of(p),
          .fermions = fermions,
          .magnetic_field = regular ? PhotonField::regular : PhotonField::unitary};
}

}  // namespace

double steps_of(const Period& period, double mh_dt) {
  return period.is_time && period.length > 0 ? std::max(1.0, std::round(period.length / mh_dt)) : period.length;
}

Index in_steps(Parameters::Key<Period>& period, double mh_dt, Index least) {
  const double count = steps_of(*period, mh_dt);
  if (!(count >= static_cast<double>(least) && count <= limits::steps))
    period.reject(cat("is out of range: it must come to from ", least, " to ", limits::steps, " steps"));
  return std::llround(period.set({count}).length);
}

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

Plan::Plan(Parameters& p, Resources machine, std::optional<Index> members)
    : preset(preset_of(p)),
      box(box_of(p)),
      model(model_of(p, preset)),
      dt(p.dt.derive(preset.dt)),
      resources(std::move(machine)) {
  resources.precision = *p.precision == "float" ? Precision::float32 : Precision::float64;
  content.hypercharge = model.bosons.hypercharge();
  p.mirrored_sky.derive(preset.mirrored_sky);
  p.fermion_seed.derive(p.seed.within(0));
  if (*p.flavour != "uniform") {
    before.lines.push_back(cat("units: with v = 246 GeV, mh_over_mw and g2 say that m_H is ",
                               rounded(higgs_vev_gev * *p.am_h / std::sqrt(model.bosons.vacuum_rho())), " GeV"));
  }
  if (*p.sampling == "probing") {
    p.replicas.derive(preset.replicas);
    p.members.derive(probing_members(members.value_or(preset.members), model.fermions.yukawa, content.hypercharge));
    const Index used =
        probing_members(p.members.within(1, limits::members), model.fermions.yukawa, content.hypercharge);
    if (used != *p.members) {
      before.warnings.push_back(cat("members = ", *p.members, " is rounded down to ", used,
                                    ": probing takes a power of two of momentum classes, and the next size is ",
                                    2 * used));
    }
    p.members.set(used);
  }
  ensemble = ensemble_of(p);
}

void Plan::end_at(Parameters& p, double mh_t, double first_mh_t) {
  until = mh_t;
  steps = steps_until(mh_t, model, dt, first_mh_t);
  const double mh_dt = model.bosons.am_h * dt;
  const Index every = std::max<Index>(filters() ? 10 : 1, std::llround(static_cast<double>(steps) / 200));
  p.measure_every.derive({static_cast<double>(filters() ? steps_off_the_swing(model.fermions, dt, every) : every)});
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

void Plan::choose_temperature(Parameters& p) {
  Parameters::Number& temperature = p.fermion_temperature;
  if (!ensemble) return Parameters::exclude({&temperature}, "needs fermions, and sampling is none");
  if (!content.fermion_ground_state && temperature.source == Option::unused) return;
  const auto ground = parsed<double>(rounded(ground_state_temperature(box) / model.bosons.am_h, 3));
  if (content.fermion_ground_state) temperature.derive(ground);
  if (temperature.within(0) == 0) temperature.set(ground);
  model.fermion_temperature = *temperature * model.bosons.am_h;
}

void Plan::size_up(Parameters& p, FermionRole fermions) {
  role = fermions;
  choose_temperature(p);
  // A sphaleron changes the masses only near its centre, which staggered time can take.
  const bool staggered =
      ensemble && (role == FermionRole::in_background
                       ? can_stagger(model, *ensemble, false)
                       : std::holds_alternative<StaggeredTime>(default_integrator(dt, model, *ensemble, role, preset)));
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
  add_room(400 * (rows(measure_every) + shells * rows(spectra_every) + bins * rows(particles_every) +
                  static_cast<double>(box.volume()) / box[axis_z] * rows(slices_every)));
  // Several passes hold what they measure, and a checkpoint copies that.
  const double numbers =
      (*p.colours == 3 ? 4 : 2) * (filters() ? 2 : 1) * rows(measure_every) + 4 * bins * rows(particles_every);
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
  if (footprint.temperature > 0) {
    before.lines.push_back(
        cat("fermions: they start in the Fermi-Dirac state of the first bosons, at T = ", *p.fermion_temperature,
            " m_H", is_warm() ? "" : ", which stands for the ground state", ". That is as much work as about ",
            rounded(footprint.start_steps, 2), " steps without back-reaction"));
  }
  if (role != FermionRole::in_background) before.doubts += boson_doubts(box, model, dt, content);
  if (ensemble) before.doubts += fermion_doubts(box, model, *ensemble, integrator, role, content);
  describe_measuring(p);
}

void Plan::add_work(const std::string& what, double boson_steps) {
  further_steps_ += boson_steps;
  before.lines.push_back(cat(what, ", as much work as about ", rounded(boson_steps, 2), " steps of the bosons"));
}

void Plan::describe_measuring(const Parameters& p) {
  const auto add = [&](const char* what, Index every, double each) {
    const Index count = times_measured(every);
    if (count > 0 && each > 0) add_work(cat(what, ": ", count), static_cast<double>(count) * each);
  };
  add("coolings", measure_every, 1.5 * *p.cool * (12 + std::pow(model.bosons.am_h, 2)));
  add("spectra", spectra_every, 20);
  add("snapshots", snapshot_every, 30);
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
    before.doubts.push_back(cat("particle_bin = ", *p.particle_bin, " is wider than the lowest massless energy, ",
                                rounded(lowest), ": the edge of the sea will be counted as particles"));
  }
}

std::vector<std::string> Plan::anomaly_remarks(const ObservableTable& table) const {
  if (!ensemble) return {};
  const int families = model.fermions.yukawa.families();
  const auto [number, b_minus_l, unfiltered] = anomaly_balance(table, families);
  const auto in_words = [](const Gap& gap) {
    return cat(rounded(gap.mean, 2), " on average and ", rounded(gap.rms, 2), " r.m.s.",
               gap.error > 0 ? cat(", with errors of ", rounded(gap.error, 2)) : "");
  };
  std::vector lines{cat("over the second half of the run, N_f - ", families > 1 ? cat(families, ' ') : "",
                        content.hypercharge ? "(N_cs - N_cs_Y)" : "N_cs", " is ", in_words(number))};
  if (b_minus_l) lines.push_back("  B - L is " + in_words(*b_minus_l));
  if (unfiltered) {
    lines.push_back(cat("  the filter missed fast fermions worth ", rounded(unfiltered->mean, 2), " +- ",
                        rounded(unfiltered->error, 2), ", the mean of N_f_bare - N_f"));
  }
  if (number.beyond_errors() || (b_minus_l && b_minus_l->beyond_errors()))
    lines.emplace_back(
        "  a gap beyond the errors is the lattice's: more members leave it, and a finer lattice shrinks it");
  return lines;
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
  const double hops = model.fermions.dirac == DiracStencil::improved ? 1.9 : model.fermions.wilson_r == 1 ? 1 : 1.3;
  const double filtered =
      filters() ? 3 * static_cast<double>(times_measured(measure_every)) * footprint.site_updates : 0;
  const double riding = 4.5 * hops * (resources.precision == Precision::float32 ? 1 : 2.2);
  const double update = back_reacts() ? 2 * riding : riding;
  const double warming = riding * footprint.start_steps * footprint.site_updates;
  const double bosons = (content.hypercharge ? 65 : 50) * static_cast<double>(resources.rank_count() * box.volume());
  const double step = update * footprint.site_updates + bosons * static_cast<double>(footprint.passes);
  return (static_cast<double>(steps) * step + update * (particle_updates_ + filtered) + bosons * further_steps_ +
          warming) /
         3.6e12;
}

}  // namespace program
