// The two systems with fermions. With several ranks, all of them must call each member that measures the fermions.
#pragma once

#include <ewlat/fermions/charges.hpp>
#include <ewlat/systems/boson_systems.hpp>
#include <ewlat/systems/fermion_doubts.hpp>
#include <ewlat/systems/fermions.hpp>

#if EWLAT_DEFINITIONS
#include <ewlat/systems/back_reaction.hpp>
#include <ewlat/systems/riding.hpp>
#endif

namespace ewlat {

/// Names a measurement that a system tracks.
struct TrackedMeasurement {
  std::string name;
};

namespace detail::inline EWLAT_SIMD {

/// Gives an engine at step 0 its fermions. Without an integrator they take the default_integrator() at the bosons' dt.
void add_fermions(Engine& engine, FermionRole role, const Ensemble& ensemble, std::optional<Integrator> integrator,
                  const Resources& resources);

template <class Form, class Field, class Bosons>
concept BilinearsOf = std::copy_constructible<Form> &&
    std::is_invocable_r_v<std::vector<double>, Form&, const Field&, const Field&, const Bosons&>;

template <std::derived_from<AnyBosons> Bosons>
class SystemWithFermions : public SystemOf<Bosons> {
 public:
  SystemWithFermions(SystemWithFermions&&) noexcept = default;
  SystemWithFermions& operator=(SystemWithFermions&&) noexcept = default;

  /// N_f = (B+L)/2, less its value at step 0. The anomaly says that it is N_cs − N_cs_Y times the number of families.
  /// It is filtered if the model's FermionCouplings::filters(), as are its density, B and L. That costs a few steps'
  /// work.
  [[nodiscard]] double fermion_number() const { return fermions().numbers().mean[Total::number]; }
  /// Its standard error: 0 for Exact, and NaN for one replica or one pair.
  [[nodiscard]] double fermion_number_error() const { return fermions().numbers().error[Total::number]; }
  /// The same without the filter.
  [[nodiscard]] double bare_fermion_number() const { return fermions().totals().mean[Total::number]; }
  [[nodiscard]] double bare_fermion_number_error() const { return fermions().totals().error[Total::number]; }
  /// ⟨ψ†hψ⟩, less its value at step 0. With staggered time it is NaN, except with back-reaction, and for pairs that
  /// ride in dynamical bosons.
  [[nodiscard]] double fermion_energy() const { return fermions().totals().mean[Total::energy]; }
  [[nodiscard]] double fermion_energy_error() const { return fermions().totals().error[Total::energy]; }

  /// B and L, less their values at step 0. With one colour each equals N_f. With three, the anomaly makes each N_f/2.
  [[nodiscard]] double baryon_number() const { return fermions().numbers().mean[Total::baryons]; }
  [[nodiscard]] double baryon_number_error() const { return fermions().numbers().error[Total::baryons]; }
  [[nodiscard]] double lepton_number() const { return fermions().numbers().mean[Total::leptons]; }
  [[nodiscard]] double lepton_number_error() const { return fermions().numbers().error[Total::leptons]; }

  /// Its sum over the sites is fermion_number(). It needs the whole ensemble in one pass.
  [[nodiscard]] Lattice<double> fermion_number_density() const { return fermions().number_density(); }

  /// Adds a measurement of `size` bilinears: form(ψ(n), ψ(n+1), fields() at n) gives them for one field. It needs the
  /// leapfrog. With several passes, evolve() banks it at the measured steps that are multiples of `every`, and at the
  /// last. Call this before evolve() and before load_checkpoint().
  template <int Nflavour, BilinearsOf<Lattice<WilsonFermion<Nflavour>>, typename Bosons::Fields> Bilinears>
  TrackedMeasurement track(const std::string& name, Index size, Bilinears form, Index every = 1) {
    const int families = this->model().fermions.yukawa.families();
    require(!fermions().roster().staggered(), "a measurement of bilinears needs the leapfrog, since staggered time ",
            "keeps half of each field, or two members in one: give the system a Leapfrog as its integrator");
    require(Nflavour == families, "a form for ", Nflavour, " families was given to a model with ", families);
    const auto on_copy = [form = std::move(form)](const FieldCopy& copy, Index field, const AnyBosons& bosons) mutable {
      return form(copy.level<Nflavour>(field, bosons.step()), copy.level<Nflavour>(field, bosons.step() + 1),
                  static_cast<const Bosons&>(bosons).fields());
    };
    fermions().track({name, size, Form(on_copy)}, every);
    return {name};
  }

  /// Adds a measurement of these charges, as track() does: see fermions/charges.hpp.
  template <int Nflavour>
  TrackedMeasurement track_charges(const std::string& name, const std::vector<Charge>& charges, Index every = 1) {
    return track<Nflavour>(name, std::ssize(charges), form_of<Nflavour>(charges, false), every);
  }
  /// Likewise of one charge, summed over each layer of constant z.
  template <int Nflavour>
  TrackedMeasurement track_charge_profile(const std::string& name, const Charge& charge, Index every = 1) {
    return track<Nflavour>(name, this->geometry()[axis_z], form_of<Nflavour>({charge}, true), every);
  }

  /// Makes a tracked measurement at the present step.
  [[nodiscard]] FermionEstimate estimate(const TrackedMeasurement& measurement) const {
    return fermions().tally(fermions().tracked(measurement.name)).estimate(fermions().roster());
  }

  [[nodiscard]] const Footprint& footprint() const { return fermions().footprint(); }
  [[nodiscard]] const Ranks& ranks() const { return fermions().ranks(); }

 protected:
  SystemWithFermions(SystemOf<Bosons> alone, FermionRole role, const Ensemble& ensemble,
                     const std::optional<Integrator>& integrator, const Resources& resources)
      : SystemOf<Bosons>(std::move(alone)) {
    add_fermions(engine_of(*this), role, ensemble, integrator, resources);
  }

 private:
  [[nodiscard]] Fermions& fermions() const { return fermions_of(engine_of(*this)); }

  template <int Nflavour>
  [[nodiscard]] ChargeForm<Nflavour> form_of(const std::vector<Charge>& charges, bool by_layer) const {
    return {charges, this->model().fermions, fermions().roster().shape().singlets, this->dt(), by_layer};
  }
};

/// The system of bosons that a source stands for.
template <class Source>
using Carrier = std::conditional_t<OnEngine<Source>, Source, PrescribedSystem<Source>>;

inline double step_of(const std::optional<Integrator>& integrator) {
  return integrator ? time_step(*integrator) : precise_preset.dt;
}

#if EWLAT_DEFINITIONS

EWLAT_INLINE void add_fermions(Engine& engine, FermionRole role, const Ensemble& ensemble,
                               std::optional<Integrator> integrator, const Resources& resources) {
  AnyBosons& bosons = engine.bosons();
  engine.check_intact();
  if (!integrator) integrator = default_integrator(bosons.dt(), bosons.model(), ensemble, role);
  require(engine.fermions() == nullptr, "this system has fermions already");
  require(bosons.step() == 0, "fermions can only join bosons at step 0, and these are at ", bosons.step());
  require(bosons.dt() == step_of(integrator), "the bosons have dt = ", bosons.dt(),
          " and the fermions dt = ", step_of(integrator), ": make them equal, or leave the fermions' integrator out");
  const bool back_reaction = role == FermionRole::back_reaction;
  const FermionSetup setup{bosons.geometry(), bosons.model(), ensemble,        *integrator,
                           back_reaction,     resources,      bosons.content()};
  if (back_reaction) {
    engine.join(std::make_unique<BackReaction>(setup, static_cast<ResponsiveBosons&>(bosons)));
  } else {
    engine.join(std::make_unique<Riding>(setup, engine, role == FermionRole::in_background));
  }
  if (resources.awaits_checkpoint) engine.await_checkpoint();
}

#endif

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

/// Fermions without back-reaction, in a Background, or in a BosonicSystem or a PrescribedSystem at step 0. An ensemble
/// larger than the memory budget is taken through time in several passes by evolve().
template <class Source>
class DrivenSystem : public detail::SystemWithFermions<typename detail::Carrier<Source>::Bosons> {
  using Carrier = detail::Carrier<Source>;

 public:
  DrivenSystem(Source source, const Ensemble& ensemble, const std::optional<Integrator>& integrator = {},
               const Resources& resources = {})
      : detail::SystemWithFermions<typename Carrier::Bosons>(
            carrier_of(std::move(source), integrator),
            Carrier::dynamic ? FermionRole::riding : FermionRole::in_background, ensemble, integrator, resources) {}

 private:
  static Carrier carrier_of(Source source, [[maybe_unused]] const std::optional<Integrator>& integrator) {
    if constexpr (detail::OnEngine<Source>) {
      return source;
    } else {
      return Carrier(std::move(source), detail::step_of(integrator));
    }
  }
};

/// Gauge field, scalars and fermions, each acting on the others. The template arguments are those of a BosonicSystem.
/// The whole ensemble must fit into memory. Its noise drives the bosons: check that results converge with the members.
template <class V = QuarticPotential, class Fields = BosonFields<>, class... Terms>
requires detail::Theory<V, Fields, Terms...>
class CoupledSystem : public detail::SystemWithFermions<detail::BosonsOf<V, Fields, Terms...>> {
 public:
  /// Adds fermions to bosons at step 0, whose stepper is the Leapfrog.
  CoupledSystem(BosonicSystem<V, Fields, Terms...> alone, const Ensemble& ensemble,
                const std::optional<Integrator>& integrator = {}, const Resources& resources = {})
      : detail::SystemWithFermions<detail::BosonsOf<V, Fields, Terms...>>(std::move(alone), FermionRole::back_reaction,
                                                                          ensemble, integrator, resources) {}

  CoupledSystem(const Model& model, HiggsStart start, const Ensemble& ensemble,
                const std::optional<Integrator>& integrator, V potential, const Resources& resources = {})
      : CoupledSystem({model, std::move(start), Leapfrog{detail::step_of(integrator)}, std::move(potential)}, ensemble,
                      integrator, resources) {}

  CoupledSystem(const Model& model, HiggsStart start, const Ensemble& ensemble,
                const std::optional<Integrator>& integrator = {},
                const Resources& resources = {}) requires std::same_as<V, QuarticPotential>
      : CoupledSystem(model, std::move(start), ensemble, integrator, QuarticPotential(model.bosons), resources) {}
};

CoupledSystem(const Model&, HiggsStart, const Ensemble&, const std::optional<Integrator>&, Resources)->CoupledSystem<>;

template <class V>
CoupledSystem(const Model&, HiggsStart, const Ensemble&, const std::optional<Integrator>&, V, const Resources& = {})
    -> CoupledSystem<detail::CheckedPotential<V, BosonFields<>>>;

}  // namespace EWLAT_SIMD
}  // namespace ewlat
