// Gauge field, scalars and fermions, each acting on the others.
#pragma once

#include <ewlat/systems/driven_system.hpp>

namespace ewlat::inline EWLAT_SIMD {

/// The template arguments are those of a BosonicSystem. The whole ensemble must fit into memory. Its noise drives the
/// bosons and leaks energy into their short waves, which biases results: check that they converge with the members.
template <class V = QuarticPotential, class Fields = BosonFields<>, class... Terms>
requires detail::Theory<V, Fields, Terms...>
class CoupledSystem
    : public detail::BosonMembers<CoupledSystem<V, Fields, Terms...>, detail::BosonsOf<V, Fields, Terms...>>,
      public detail::FermionMembers<CoupledSystem<V, Fields, Terms...>> {
  using Bosons = detail::BosonsOf<V, Fields, Terms...>;
  using Start = detail::StartOf<Fields>;

 public:
  /// Adds fermions to bosons at step 0, which have the Leapfrog and the same dt. They start again, so that Gauss's law
  /// counts the fermions' charge.
  CoupledSystem(BosonicSystem<V, Fields, Terms...> bosons, const Ensemble& ensemble, const Integrator& integrator,
                const Resources& resources = {})
      : CoupledSystem(
            {bosons.geometry(), bosons.model(), ensemble, integrator, true, resources, detail::content_of(bosons)},
            [&] {
              detail::check_joining(bosons, integrator);
              detail::require(bosons.bosons(detail::Internal{}).scheme().leapfrog(),
                              "fermions can only act back on bosons whose stepper is the Leapfrog");
              return std::move(bosons).dismantle(detail::Internal{});
            }) {}

  CoupledSystem(const Model& model, const HiggsStart& start, const Ensemble& ensemble, const Integrator& integrator,
                V potential, const Resources& resources = {})
      : CoupledSystem({start.phi.geometry(), model, ensemble, integrator, true, resources}, [&] {
          Start all(start);
          Bosons bosons(model, all, detail::Scheme(Leapfrog{detail::time_step(integrator)}),
                        {model.bosons.g2, std::move(potential)}, 0.0);
          return std::pair(std::move(bosons), std::move(all));
        }) {}

  CoupledSystem(const Model& model, const HiggsStart& start, const Ensemble& ensemble, const Integrator& integrator,
                const Resources& resources = {}) requires std::same_as<V, QuarticPotential>
      : CoupledSystem(model, start, ensemble, integrator, QuarticPotential(model.bosons), resources) {}

  void advance(Index steps = 1) {
    detail::check_advance(*this, steps);
    gate_.pass([&] {
      for (Index left = steps; left > 0; --left) {
        const bool tally = left == 1 || (left == 2 && fermions_.three_point_energy());
        detail::FieldTallies tallies;
        bosons_.take_step(
            left == 1, [&]() -> const auto& {
              bosons_.publish_fields();
              fermions_.check_stable(bosons_.step(), bosons_.fields());
              tallies = step_fermions(tally);
              return force_;
            });
        if (tally) left == 1 ? record(tallies) : fermions_.note(tallies);
      }
    });
  }

  /// The largest violation of Gauss's law. It is at the rounding level of the fermions' precision.
  [[nodiscard]] double gauss_residue() const { return bosons_.gauss_residue(&charge_); }

  /// The mean over n±½. With several ranks, all of them must call it.
  [[nodiscard]] detail::MomentaOf<Fields> momenta_at_step() const {
    if (has_force_) return bosons_.momenta_at_step(&force_);
    const detail::FermionForce force = fermions_.force(bosons_.fields());
    return bosons_.momenta_at_step(&force);
  }

  // For checkpoints.

  [[nodiscard]] const Bosons& bosons(detail::Internal /*key*/) const { return bosons_; }
  [[nodiscard]] const detail::Fermions& fermions(detail::Internal /*key*/) const { return fermions_; }
  [[nodiscard]] detail::Fermions& fermions(detail::Internal /*key*/) { return fermions_; }
  [[nodiscard]] const detail::Gate& gate(detail::Internal /*key*/) const { return gate_; }
  [[nodiscard]] detail::Gate& gate(detail::Internal /*key*/) { return gate_; }

  [[nodiscard]] detail::StoredParameters parameters(detail::Internal /*key*/) const {
    return detail::joined(fermions_.parameters(), bosons_.parameters());
  }
  void save(detail::ArchiveWriter& file) const {
    bosons_.save(file);
    detail::field_saver(file, "fermions/")("charge", charge_);
    fermions_.save(file);
  }
  void load(const detail::ArchiveReader& file) {
    bosons_.load(file);
    detail::field_loader(file, "fermions/")("charge", charge_);
    fermions_.load(file);
    has_force_ = false;
  }

 private:
  /// The fermions are checked first, so that a run that cannot fit is refused before make_bosons() is called.
  template <std::invocable Make>
  CoupledSystem(detail::FermionSetup setup, const Make& make_bosons)
      : CoupledSystem{detail::Fermions(std::move(setup), false), make_bosons()} {}

  CoupledSystem(detail::Fermions fermions, std::pair<Bosons, Start> bosons)
      : fermions_(std::move(fermions)),
        bosons_(std::move(bosons.first)),
        force_(bosons.second.geometry(), fermions_.roster().coupled_doublets()),
        charge_(bosons.second.geometry()) {
    const Start& start = bosons.second;
    fermions_.open_pass(0, start.fermion_vacuum, bosons_.fields());
    detail::ChargeField charge = fermions_.store().charge();
    fermions_.sum_over_ranks(charge);
    const detail::FieldTallies tallies = step_fermions(true);
    for_each_site(start.geometry(), [&](Site x) { charge[x] = 0.5 * (charge[x] + charge_[x]); });
    bosons_.begin(start, charge, &force_);
    record(tallies);
  }

  /// Takes the fermions' step among the published bosons, and finds their force.
  detail::FieldTallies step_fermions(bool tally) {
    auto tallies = fermions_.store().push(bosons_.step(), bosons_.fields(), force_, tally ? &charge_ : nullptr);
    fermions_.sum_over_ranks(force_);
    has_force_ = true;
    if (tally) fermions_.sum_over_ranks(charge_);
    return tallies;
  }

  void record(const detail::FieldTallies& tallies) {
    fermions_.record(bosons_.step(), tallies, [this](const auto& use) { use(bosons_.next_fields()); });
  }

  detail::Fermions fermions_;
  Bosons bosons_;
  detail::FermionForce force_;
  bool has_force_ = false;      ///< a checkpoint does not hold it
  detail::ChargeField charge_;  ///< at n+½
  detail::Gate gate_;
};

CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&)->CoupledSystem<>;
CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&, const Resources&)->CoupledSystem<>;

template <class V>
requires(!std::same_as<V, Resources>)
    CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&, V, const Resources& = {})
->CoupledSystem<detail::CheckedPotential<V, BosonFields<>>>;

}  // namespace ewlat::inline EWLAT_SIMD
