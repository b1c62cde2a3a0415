#include "quench_plan.hpp"

#include <ewlat/ext/start_file.hpp>
#include <ewlat/scenarios/energy_balance.hpp>

#include "common/runner.hpp"

namespace program {
namespace {

using namespace ewlat;
namespace fs = std::filesystem;

/// Whether a run that is resumed has this file.
bool has_kept(const Parameters& p, const char* file) {
  return p.resume.is_given() && exists(fs::path(*p.resume) / file);
}

/// The file of --start, or the run's copy of it. There is none if a checkpoint is all that is left.
std::optional<fs::path> start_file_of(const Parameters& p) {
  if (!p.start.is_given()) return std::nullopt;
  if (has_kept(p, start_file)) return fs::path(*p.resume) / start_file;
  return has_kept(p, checkpoint_file) ? std::nullopt : std::optional<fs::path>(*p.start);
}

template <class Q>
void read_start(const fs::path& file, const Parameters& p, Plan& plan, Theory<Q>& theory) {
  footprint(plan.box, plan.resources, plan.content);  // so that a file too large is not read
  plan.resources.ranks->together([&] {
    auto start = load_start<Q::Fields::doublets, Q::Fields::singlets>(file);
    plan.content.fermion_ground_state = needs_ground_state(start, plan.model);
    start.origin.mh_t = *p.start_time;
    if (!*p.thermal_masses) start.origin.matching = {start.origin.matching.theta_zero};
    plan.content.temperature = start.origin.matching.temperature;
    theory.from_file = std::make_shared<const decltype(start)>(std::move(start));
  });
}

template <class Q>
void keep_start(const Parameters& p, Plan& plan, const Theory<Q>& theory) {
  plan.resources.ranks->together([&] {
    auto start = *theory.from_file;
    const GaussProjection done = project_onto_gauss_law(start, plan.model.bosons);
    plan.before.lines.push_back(done.change <= 1e-24 * done.kinetic
                                    ? "start: it obeys Gauss's law, so the projection leaves its momenta"
                                    : cat("start: it violates Gauss's law by up to ", rounded(done.violation),
                                          ". The projection moves its momenta by ",
                                          rounded(100 * std::sqrt(done.change / done.kinetic)), "% of their size"));
  });
  if (has_kept(p, start_file)) return;
  plan.keep_input = [start = theory.from_file](const fs::path& folder, const Ranks& ranks) {
    save_start(folder / start_file, *start, ranks);
  };
}

/// None if a checkpoint will replace the thermal state.
std::optional<HeatBath> heat_bath(const Parameters& p, Plan& plan) {
  if (p.start.is_given()) p.temperature.reject("conflicts with --start: choose one of the two");
  if (!*p.thermal_masses) {
    plan.before.doubts.emplace_back("without thermal_masses the temperature means something else on each lattice");
    plan.before.doubts += heat_doubts(plan.model.bosons, *p.temperature * *p.am_h, plan.ensemble.has_value());
  }
  if (*p.cp_mirror || *p.p_mirror) p.temperature.reject("has no use for a mirror image: another seed is as good");
  HeatBath bath{p.temperature.within(1e-6) * *p.am_h, static_cast<std::uint64_t>(*p.seed), plan.dt};
  check_heat_bath(bath, plan.model.bosons);
  if (has_kept(p, checkpoint_file)) return std::nullopt;
  plan.add_work(cat("start: thermal, at aT = ", rounded(bath.temperature),
                    ", which is beta_L = ", rounded(4 / (*p.g2 * bath.temperature))),
                40 * (3 / plan.dt + 100));  // rounds, each with its steps and its projection
  return bath;
}

Remarks energy_remarks(const Plan& plan, const ObservableTable& table, double quench_time) {
  Remarks said;
  const double largest = std::ranges::max(table.column("energy_bosons"), {}, [](double one) { return std::abs(one); });
  said.doubts = drift_doubts(energy_drift(table, plan.back_reacts(), quench_time), std::abs(largest), plan.box,
                             plan.model, plan.dt, plan.back_reacts());
  if (!plan.back_reacts()) return said;
  const auto [bosons, sea, taken, tadpole] = energy_exchange(table, plan.box, plan.model, plan.dt, plan.content);
  said.lines.push_back(
      cat("the fermions ", taken < 0 ? "gave" : "took", " an energy of ", rounded(std::abs(taken), 4), ", which is ",
          rounded(100 * std::abs(taken) / bosons), "% of the ", rounded(bosons, 4), " that the bosons began with",
          sea != 0 ? cat(" (apart from the ", rounded(sea, 4), " by which the Higgs field shifts their vacuum)") : ""));
  if (tadpole != 0 && !plan.model.fermions.counterterm) {
    said.lines.push_back(cat("without the counterterm, the tadpole of the Dirac sea pulls on the Higgs field with ",
                             rounded(100 * std::abs(tadpole)), "% of mu^2"));
  }
  said.doubts += leak_doubts(-taken / bosons, plan.box, plan.model, *plan.ensemble);
  return said;
}

template <class Q>
QuenchPlan plan_with(Theory<Q> theory, Parameters& p, Plan plan) {
  constexpr bool of_bubbles = std::same_as<Q, BubbleTransition>;
  const auto file = start_file_of(p);
  const bool back_reaction = *p.back_reaction && plan.ensemble;
  const bool massive = plan.ensemble && plan.model.fermions.yukawa.largest() > 0;
  plan.model.fermions.counterterm = p.counterterm.derive(plan.preset.counterterm && back_reaction && massive);
  if (p.counterterm.is_given() && *p.counterterm && !back_reaction)
    p.counterterm.reject("has nothing to cancel unless fermions act back on the bosons");
  // Left out of parameters.toml where it does nothing, so that the file with a yukawa edited in gets the default.
  if (!p.counterterm.is_given() && !(back_reaction && massive)) p.counterterm.source = Option::unused;
  if (*p.cp_mirror && *p.p_mirror) p.p_mirror.reject("conflicts with cp_mirror: choose one image");

  plan.content = boson_content<typename Q::Fields>(theory.quench, CpOddTerm(plan.model.bosons, theory.theta));
  plan.content.hypercharge = plan.model.bosons.hypercharge();
  plan.content.precision = *p.boson_precision == "float" ? Precision::float32 : Precision::float64;
  plan.content.start_has_links = p.start.is_given() || p.temperature.is_given();
  // The file's fields stay with the plan, and a heat bath has its own, in double.
  if (plan.content.start_has_links)
    plan.resources.room_for.bytes =
        (plan.content.hypercharge ? 35.0 : 29.0) * sizeof(double) * static_cast<double>(plan.box.volume());
  if (!p.start.is_given()) Parameters::exclude({&p.start_time}, "does nothing without --start");
  const double first = p.start.is_given() ? p.start_time.within(0, 1e12) : 0;
  p.theta_zero.derive(plan.preset.theta_zero);
  plan.model.theta_zero = p.theta_zero.within(0, 2);
  plan.model.thermal_masses = p.thermal_masses.derive(plan.preset.thermal_masses);
  if (p.temperature.is_given() && *p.thermal_masses) plan.content.temperature = p.temperature.within(1e-6) * *p.am_h;
  if (file) read_start(*file, p, plan, theory);
  if (p.temperature.is_given() || (of_bubbles && massive)) plan.content.fermion_ground_state = true;
  if (first > 0) p.until.derive(first + parsed<double>(p.until.usual));
  plan.end_at(p, p.until.within(0), first);
  p.n_cs_every.derive({static_cast<double>(plan.preset.n_cs_every)});
  plan.model.n_cs_every = in_steps(p.n_cs_every, plan.model.bosons.am_h * plan.dt);
  plan.size_up(p, back_reaction ? FermionRole::back_reaction : FermionRole::riding);
  footprint(plan.box, plan.model, Leapfrog{plan.dt}, plan.resources, plan.content);
  if (plan.ensemble && !back_reaction && *p.sampling != "male-female" && *p.integrator == "staggered")
    plan.before.lines.emplace_back("columns: energy_fermions is nan, since staggered time keeps half of each member");

  if (file) keep_start(p, plan, theory);
  if (p.temperature.is_given()) theory.bath = heat_bath(p, plan);
  plan.after = [since = *p.quench_time](const Plan& run, const auto& table) {
    return energy_remarks(run, table, since);
  };
  plan.start = [theory](const Plan& run, const Parameters& of) { return start_quench(run, of, theory); };

  const BosonCouplings& couplings = plan.model.bosons;
  const double mu2 = plan.content.mu2.value_or(couplings.mu2());
  const auto symmetry =
      forbidding_symmetry(theory.quench, theory.theta, back_reaction ? plan.model.fermions.yukawa : Yukawa());
  Doubts doubts = of_bubbles || symmetry ? Doubts() : asymmetry_doubts(plan.box, couplings, mu2);
  doubts += plan.before.doubts;
  if (of_bubbles && *p.bubbles == 1) doubts.emplace_back("one bubble meets only itself, and so makes no winding");
  const double am_f = plan.ensemble ? fermion_mass(plan.model, plan.content) : 0;
  const std::pair scales{of_bubbles ? 64 : 24 * couplings.am_h / std::sqrt(2 * mu2),
                         couplings.am_h / std::max({std::sqrt(2 * mu2), couplings.am_h / couplings.mh_over_mw, am_f})};
  return {plan,
          theory.quench.released_energy(),
          symmetry,
          Q::Fields::doublets == 1 || theory.theta.delta_12 != 0 || massive ? MirrorImage::cp : MirrorImage::p,
          of_bubbles || can_wind(plan.box, mu2),
          doubts,
          of_bubbles ? WindingOf::cooled_fields : WindingOf::fields,
          scales};
}

/// Options give masses in units of m_H.
TwoDoubletQuench two_doublets(Parameters& p) {
  const TwoDoubletQuartics quartics{*p.lambda_1, *p.lambda_2, *p.lambda_3, *p.lambda_4,
                                    *p.lambda_5, *p.lambda_6, *p.lambda_7};
  const double unit = *p.am_h * *p.am_h;
  const auto has = [](const Option& option) { return option.source > Option::fallback; };
  if (!has(p.m11_squared) && !has(p.m22_squared) && (has(p.tan_beta) || !has(p.m12_squared))) {
    if (!has(p.m12_squared))
      return {couplings_of(p), quartics, TwoDoubletVacuum{*p.tan_beta, *p.xi, p.m_charged.within(1e-6) * *p.am_h},
              *p.quench_time};
    Parameters::exclude({&p.m_charged}, "conflicts with m12_squared, which sets it: give one of the two");
    TwoDoubletQuench quench(
        couplings_of(p), quartics,
        two_doublet_vacuum(couplings_of(p), quartics, *p.tan_beta, *p.xi, unit * p.m12_squared->real()),
        *p.quench_time);
    const double needed = quench.mass_terms().m12_squared.imag() / unit;
    if (p.m12_squared->imag() != 0 && std::abs(p.m12_squared->imag() - needed) > 1e-3 * std::abs(*p.m12_squared))
      p.m12_squared.reject(cat("has no vacuum at this tan_beta and xi, which need the imaginary part ",
                               rounded(needed, 6), ": give its real part alone"));
    return quench;
  }
  Parameters::exclude({&p.tan_beta, &p.xi, &p.m_charged}, "conflicts with the mass terms: give the vacuum, or those");
  const TwoDoubletMassTerms masses{unit * p.m11_squared.derive(0), unit * p.m22_squared.derive(0),
                                   unit * p.m12_squared.derive(0)};
  return {couplings_of(p), quartics, masses, *p.quench_time};
}

}  // namespace

QuenchPlan plan_quench(Parameters& p, const Resources& machine) {
  if (collides(p)) {
    derive_for_bubbles(p);
    Plan plan(p, machine);
    const BubbleTransition transition = plan_bubbles(p, plan);
    return plan_with(Theory<BubbleTransition>{transition, {*p.delta_cp}}, p, plan);
  }
  Parameters::exclude(p.starting_with({"Bubbles"}), "does nothing without --barrier or --bubbles");
  std::vector<std::string> of_start;
  if (const auto file = start_file_of(p)) machine.ranks->together([&] { of_start = follow_start_file(*file, p); });
  // Quarks that only give the Higgs field its thermal mass cost nothing.
  if (p.temperature.is_given() && *p.sampling == "none" && *p.flavour == "standard-model") p.colours.derive(3);
  Plan plan(p, machine);
  plan.before.lines.insert(plan.before.lines.end(), of_start.begin(), of_start.end());
  const BosonCouplings couplings = plan.model.bosons;
  for (const std::string other : {"singlet", "two-doublets"}) {
    if (*p.scalars == other) continue;
    Parameters::exclude(p.starting_with({cat("With --scalars ", other).c_str()}),
                        cat("belongs to --scalars ", other, ", and the scalars here are ", *p.scalars));
  }
  const double unit = couplings.am_h;
  if (*p.scalars == "higgs")
    return plan_with(Theory<HiggsQuench>{HiggsQuench(couplings, p.quench_time.within(0)), {*p.delta_cp}}, p, plan);
  if (*p.scalars == "singlet") {
    if (*p.quench_time != 0) p.quench_time.reject("has no place here: the singlet quenches, in the time 1/m_singlet");
    const SingletQuench quench(couplings, {*p.lambda_p, p.m_singlet.within(1e-6) * unit});
    return plan_with(Theory<SingletQuench>{quench, {*p.delta_cp, 0, *p.theta_c1 / unit, *p.theta_c2 / (unit * unit)}},
                     p, plan);
  }
  const TwoDoubletQuench quench = two_doublets(p);
  const auto& [vacuum, rho, depth, neutral] = quench.spectrum();
  const double v = std::sqrt(rho / couplings.vacuum_rho());  // over that of the model
  Yukawa& yukawa = plan.model.fermions.yukawa;
  yukawa = quench.coupled_to(static_cast<int>(p.yukawa_doublet.within(1, 2)) - 1,
                             (*p.masses_by_vacuum ? 1 : 1 / v) * yukawa);
  plan.before.lines.push_back(cat("vacuum: tan_beta = ", rounded(vacuum.tan_beta), ", xi = ", rounded(vacuum.xi),
                                  ", and m_W is ", rounded(v), " times that of mh_over_mw"));
  plan.before.lines.push_back(cat("masses in m_H: neutral ", rounded(neutral[0] / unit, 4), ", ",
                                  rounded(neutral[1] / unit, 4), " and ", rounded(neutral[2] / unit, 4), "; charged ",
                                  rounded(vacuum.charged_mass / unit, 4)));
  if (*p.leading_doublet != "auto") plan.leading_doublet = *p.leading_doublet == "1" ? 0 : 1;
  if (plan.leading_doublet && plan.leading_doublet != (vacuum.tan_beta > 1 ? 1 : 0)) {
    plan.before.doubts.push_back(cat("N_w is that of doublet ", *p.leading_doublet,
                                     ", the smaller one, which may wind falsely: use leading_doublet = auto"));
  }
  return plan_with(Theory<TwoDoubletQuench>{quench, {*p.delta_cp, *p.delta_12}}, p, plan);
}

}  // namespace program
