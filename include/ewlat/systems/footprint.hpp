// What a run with fermions will need, and in how many passes it fits. The systems make their checks through this.
#pragma once

#include <ewlat/core/archive.hpp>
#include <ewlat/fermions/integrators.hpp>
#include <ewlat/fermions/warm.hpp>
#include <ewlat/kernels/cpu_store.hpp>
#include <ewlat/systems/resources.hpp>

namespace ewlat {
namespace detail::inline EWLAT_SIMD {

/// All that defines the fermions of a system, and the company that they keep.
struct FermionSetup {
  Geometry box;
  Model model;
  Ensemble ensemble;
  Integrator integrator;
  bool back_reaction;
  Resources resources;
  BosonContent bosons{};

  [[nodiscard]] Roster roster() const;
  /// Throws InvalidInput if they cannot run.
  [[nodiscard]] Footprint footprint() const;
  /// What a checkpoint compares.
  [[nodiscard]] StoredParameters parameters() const;
  /// That of a warm start, or 0 for a free vacuum.
  [[nodiscard]] double temperature() const {
    const double asked = model.fermion_temperature.value_or(0);
    if (asked != 0) return asked;
    return model.fermion_temperature || bosons.fermion_ground_state ? ground_state_temperature(box) : 0;
  }
  [[nodiscard]] bool has_counterterm() const {
    return back_reaction && model.fermions.counterterm && model.fermions.yukawa.largest() > 0;
  }
};

/// The memory of a process as a function of the batches of fields that it holds.
struct MemoryModel {
  explicit MemoryModel(const FermionSetup& setup);

  [[nodiscard]] double bytes(Index held) const {
    const auto spaces = [&](double each) { return each * static_cast<double>(store.spaces(each, held, team)); };
    return fixed + static_cast<double>(held) * store.batch_bytes + (expands ? spaces(store.expansion_bytes) : 0) +
           (filters ? spaces(store.filter_bytes) + store.frame_bytes : 0);
  }

  StoreNeeds store;
  Index batches;  ///< in the ensemble
  Index least;    ///< that a process must hold
  Index team = threads();
  bool expands;  ///< whether it counts particles, or starts warm
  bool filters;
  double fixed;
};

}  // namespace detail::inline EWLAT_SIMD

/// The dt below which the fermions are stable in the vacuum, or in a quench when the Higgs field overshoots that by √2.
/// With back-reaction, errors grow quickly past 0.6 of it.
inline double fermion_step_limit(const Model& model, const BosonContent& content = {}) {
  const double overshoot = content.quench ? std::numbers::sqrt2 : 1;
  return 1 / DiracOperator(model.fermions).bound(overshoot * detail::higgs_in_vacuum(model, content));
}

/// Whether StaggeredTime is valid.
inline bool can_stagger(const Model& model, const Ensemble& ensemble, bool back_reaction) {
  return detail::obstacle_to_staggering(model.fermions.yukawa, ensemble, back_reaction).empty();
}

/// Where the fermions move: in a background; in dynamical bosons that do not feel them; or in bosons that do.
enum class FermionRole { in_background, riding, back_reaction };

/// StaggeredTime where it is valid and gives all that the Leapfrog does. For members that ride it does not. It lacks
/// the energy that dynamical bosons ask for. And where masses change throughout the box, its N_f has an error that
/// grows with the volume.
inline Integrator default_integrator(double dt, const Model& model, const Ensemble& ensemble, FermionRole role,
                                     const Preset& preset = precise_preset) {
  const bool back_reaction = role == FermionRole::back_reaction;
  const bool suits = (role == FermionRole::in_background && model.fermions.yukawa.largest() == 0) ||
                     std::holds_alternative<MaleFemale>(ensemble) || (back_reaction && preset.shared_fields);
  return suits && can_stagger(model, ensemble, back_reaction) ? Integrator{StaggeredTime{dt}} : Leapfrog{dt};
}

inline namespace EWLAT_SIMD {

/// The needs of a DrivenSystem, or with back-reaction of a CoupledSystem. Throws InvalidInput if it cannot run.
inline Footprint footprint(const Geometry& box, const Model& model, const Ensemble& ensemble,
                           const Integrator& integrator, bool back_reaction, const Resources& resources = {},
                           BosonContent content = {}) {
  content.hypercharge = model.bosons.hypercharge();
  return detail::FermionSetup{box, model, ensemble, integrator, back_reaction, resources, content}.footprint();
}

}  // namespace EWLAT_SIMD

#if EWLAT_DEFINITIONS

namespace detail::inline EWLAT_SIMD {

EWLAT_INLINE Roster FermionSetup::roster() const {
  return {
      box,           DiracOperator(model.fermions), ensemble,         std::holds_alternative<StaggeredTime>(integrator),
      back_reaction, model.bosons.hypercharge(),    temperature() > 0};
}

EWLAT_INLINE StoredParameters FermionSetup::parameters() const {
  const auto entries = [](const ComplexMatrix& m) {
    const auto* numbers = reinterpret_cast<const double*>(m.data());
    return std::vector(numbers, numbers + 2 * m.size());
  };
  const Roster fields = roster();
  StoredParameters list{{"back_reaction", back_reaction ? 1.0 : 0.0},
                        {"sampling", static_cast<double>(ensemble.index())}};
  const auto add_draws = [&]<class Sampled>(const Sampled& drawn) {
    if constexpr (!std::same_as<Sampled, Exact>) {
      list.emplace_back("members", static_cast<double>(drawn.members));
      list.emplace_back("draws", static_cast<double>(fields.draws()));
      list.emplace_back("fermion_seed", std::vector{static_cast<double>(drawn.seed >> 32U),
                                                    static_cast<double>(drawn.seed & 0xffffffffU)});
    }
    if constexpr (std::same_as<Sampled, Probing>) list.emplace_back("mirrored_sky", drawn.mirrored_sky ? 1 : 0);
  };
  std::visit(add_draws, fields.ensemble());

  const DiracOperator& h = fields.dirac();
  list.emplace_back("staggered", fields.staggered() ? 1 : 0);
  list.emplace_back("precision", static_cast<double>(8 * bytes_of(resources.precision)));
  list.emplace_back("wilson_r", h.wilson().doublet);
  list.emplace_back("opposite_singlet_wilson", h.wilson().singlet != h.wilson().doublet ? 1 : 0);
  list.emplace_back("improved_dirac", h.wilson().stencil == DiracStencil::improved ? 1 : 0);
  list.emplace_back("filtered_fermion_number", model.fermions.filters() ? 1 : 0);
  list.emplace_back("colours", h.yukawa().colours());
  list.emplace_back("yukawa_doublets", h.yukawa().doublets());
  for (int a = 0; a < h.yukawa().doublets(); ++a) {
    list.emplace_back(a == 0 ? "yukawa_right" : text("yukawa_right_", a + 1), entries(h.yukawa().right(a)));
    list.emplace_back(a == 0 ? "yukawa_left" : text("yukawa_left_", a + 1), entries(h.yukawa().left(a)));
  }
  list.emplace_back("fermion_image", static_cast<double>(fields.image()));
  list.emplace_back("fermion_temperature", temperature());
  list.emplace_back("planar", fields.planar() ? 1 : 0);
  // A file that does not say whether it has a counterterm may have either.
  list.emplace_back("counterterm", has_counterterm() ? 1 : 0, has_counterterm() ? 1 : 0);
  return list;
}

EWLAT_INLINE MemoryModel::MemoryModel(const FermionSetup& setup)
    : store(cpu_store_needs(setup.roster(), setup.resources.precision, setup.back_reaction)),
      batches(divide_up(setup.roster().size(), store.batch_fields)),
      least(setup.back_reaction ? divide_up(batches, setup.resources.rank_count()) : 1),
      expands(setup.resources.room_for.particles || setup.temperature() > 0),
      filters(setup.model.fermions.filters()),
      fixed(boson_bytes(setup.box, setup.bosons, setup.resources.room_for, true) + store.fixed_bytes) {
  // The currents, the charge, and the force on each doublet.
  const Index sources = (setup.bosons.hypercharge ? 4 : 3) * sizeof(SU2Algebra<>) + sizeof(GaugeCharge) +
                        setup.model.fermions.yukawa.doublets() * sizeof(HiggsMatrix<>);
  // The gauge in which a warm start is drawn, and the work of finding it.
  if (setup.temperature() > 0) fixed += static_cast<double>(setup.box.volume() * 36 * sizeof(double));
  if (setup.back_reaction) fixed += static_cast<double>(setup.box.volume() * sources);
}

/// The least memory in which a process can hold its share.
inline double least_bytes(FermionSetup setup, const Geometry& box, const Ensemble& ensemble) {
  setup.box = box;
  setup.ensemble = ensemble;
  const MemoryModel memory(setup);
  return memory.bytes(memory.least);
}

/// The ensemble with the most members that fits, in words, or nothing.
inline std::string fewer_members(const FermionSetup& setup, double budget) {
  const auto fits = [&](const Ensemble& fewer) { return least_bytes(setup, setup.box, fewer) <= budget; };
  Index members = 0;
  if (const auto* probing = std::get_if<Probing>(&setup.ensemble)) {
    const Index fewest = sea_states(setup.model.fermions.yukawa, setup.model.bosons.hypercharge());
    Probing fewer = *probing;
    for (fewer.members = fewest; fewer.members < probing->members && fits(fewer); fewer.members *= 2)
      members = fewer.members;
  } else if (const auto* pairs = std::get_if<MaleFemale>(&setup.ensemble)) {
    members = largest_that_fits(1, pairs->members, [&](Index n) { return fits(MaleFemale{n}); });
  }
  return members > 0 ? text("the largest ensemble that fits is members = ", members, "; with this one ") : "";
}

EWLAT_INLINE Footprint FermionSetup::footprint() const {
  const double dt = time_step(integrator);
  check(model.bosons);
  require(model.fermions.yukawa.doublets() <= bosons.doublets, "the fermions have Yukawa couplings to ",
          model.fermions.yukawa.doublets(), " doublets, but the bosons have ", bosons.doublets);
  if (model.bosons.hypercharge()) require_hypercharge_kept(model.fermions.yukawa);
  check_fermion_step(box, DiracOperator(model.fermions), higgs_in_vacuum(model, bosons), dt);
  require(dt < fermion_step_limit(model, bosons), "dt = ", dt,
          " is unstable: once the Higgs field overshoots, the fermions need dt < ",
          rounded(fermion_step_limit(model, bosons)));
  require(!back_reaction || bosons.leapfrog, "fermions can only act back on bosons whose stepper is the Leapfrog");
  if (back_reaction) Scheme(Leapfrog{dt}).check(model.bosons, bosons);
  if (has_counterterm()) coupled_vacuum(model, bosons);
  const std::string obstacle = obstacle_to_staggering(model.fermions.yukawa, ensemble, back_reaction);
  require(std::holds_alternative<Leapfrog>(integrator) || obstacle.empty(),
          "integrator = staggered is not valid here: ", obstacle, ". Use the leapfrog");
  const double coldest = std::min(1e-3, ground_state_temperature(box) / 2);
  require(temperature() == 0 || (temperature() >= coldest && temperature() <= 1e6), "fermion_temperature is ",
          temperature(), " in lattice units: it must be from ", rounded(coldest), " to 1e6, or 0 for the ground state");
  const Roster fields = roster();
  require(!back_reaction || !fields.planar(), "a planar ensemble is exact only in sums over layers, and so cannot act ",
          "back on the bosons: use a DrivenSystem, or another ensemble");

  const double budget = memory_budget(resources);
  const auto all_threads = resources.ranks->gather(threads());
  MemoryModel memory(*this);
  memory.team = static_cast<Index>(*std::ranges::max_element(all_threads));
  if (memory.bytes(memory.least) > budget) {
    throw InvalidInput(memory_refusal(box, budget, back_reaction ? fewer_members(*this, budget) : "",
                                      [&](const Geometry& other) { return least_bytes(*this, other, ensemble); }));
  }

  // As few passes as fit, about equally large, and each with the same number of batches for every thread.
  const Index share = divide_up(memory.batches, resources.rank_count());
  Index held = largest_that_fits(1, share, [&](Index batches) { return memory.bytes(batches) <= budget; });
  if (held < share) {
    const Index team = std::min(held, static_cast<Index>(all_threads[0]));
    held = team * divide_up(divide_up(share, divide_up(share, held / team * team)), team);
  }
  const double bound = fields.dirac().bound(higgs_in_vacuum(model, bosons));
  // A product takes both sublattices, and adds its term to the sum. A time doubler needs a series of its own.
  const double start_steps =
      fields.warm() ? (fields.staggered() ? 2 : 1) * 1.3 *
                          static_cast<double>(products_to_warm(temperature(), bound, dt, resources.precision))
                    : 0;
  const Index per_pass = std::min(fields.size(), held * resources.rank_count() * memory.store.batch_fields);
  return {.bytes = memory.bytes(held),
          .budget = budget,
          .fields = fields.size(),
          .fields_per_pass = per_pass,
          .passes = divide_up(fields.size(), per_pass),
          .site_updates = static_cast<double>(fields.size()) * static_cast<double>(box.volume()) *
                          fields.shape().multiplets() * fields.shape().slots() / 2,
          .banked_bytes = per_pass < fields.size() ? static_cast<double>(2 * sizeof(double) * fields.groups() + 64) : 0,
          .temperature = temperature(),
          .start_steps = start_steps};
}

}  // namespace detail::inline EWLAT_SIMD

#endif

}  // namespace ewlat
