// Gauge field, Higgs field and fermions, each acting on the others.
#pragma once

#include <ewlat/systems/dynamic_bosons.hpp>
#include <ewlat/systems/fermion_state.hpp>

namespace ewlat {

/// The whole ensemble must fit into memory. Its noise drives the bosons and leaks energy into their short waves, which
/// biases results: check that they converge with the number of members.
template <Potential V = QuarticPotential>
class CoupledSystem : public detail::DynamicBosons<V>, public detail::FermionState {
 public:
  CoupledSystem(const Model& model, const HiggsStart& start, const Ensemble& ensemble, const Integrator& integrator,
                V potential, const Resources& resources = {})
      : CoupledSystem(ewlat::footprint(start.phi.geometry(), model, ensemble, integrator, true, resources), model,
                      start, ensemble, integrator, std::move(potential), resources) {}

  CoupledSystem(const Model& model, const HiggsStart& start, const Ensemble& ensemble, const Integrator& integrator,
                const Resources& resources = {}) requires std::same_as<V, QuarticPotential>
      : CoupledSystem(model, start, ensemble, integrator, QuarticPotential(model.bosons), resources) {}

  void advance(Index steps = 1) {
    this->check_advance(steps);
    for (Index left = steps; left > 0; --left) {
      this->drift();
      this->publish_fields();
      if (const std::string problem = obstacle(this->fields()); !problem.empty()) this->break_down(problem);
      const bool tally = left == 1 || (left == 2 && three_point_energy());
      const detail::FieldTallies tallies = step_fermions(tally);
      if (left == 1) {
        this->kick_and_publish(&source_);
        finish_step(tallies);
      } else {
        this->kick(&source_, this->dt());
        if (tally) note(tallies);
      }
    }
  }

  /// The largest violation of Gauss's law. It is at the rounding level of the fermions' precision.
  [[nodiscard]] double gauss_residue() const {
    return this->largest_gauss_residue([&](Site x) { return charge_[x]; });
  }

  /// Its sum over the sites is fermion_number().
  [[nodiscard]] Lattice<double> fermion_number_density() const { return number_density(this->fields()); }

 private:
  CoupledSystem(const Footprint& needs, const Model& model, const HiggsStart& start, const Ensemble& ensemble,
                const Integrator& integrator, V potential, const Resources& resources)
      : detail::DynamicBosons<V>(model, start, detail::time_step(integrator), std::move(potential)),
        FermionState(this->geometry(), model, ensemble, integrator, resources, needs, detail::Among::coupled),
        source_(this->geometry()),
        charge_(this->geometry()) {
    open_pass(0, start.fermion_vacuum, this->fields());
    detail::ChargeField before = store().charge();
    sum_over_ranks(before);
    const detail::FieldTallies tallies = step_fermions(true);
    const auto charge = make_lattice(this->geometry(), [&](Site x) { return 0.5 * (before[x] + charge_[x]); });
    this->begin(start, charge, &source_);
    finish_step(tallies);
  }

  detail::FieldTallies step_fermions(bool tally) {
    auto tallies = store().push(this->step(), this->fields(), source_, tally ? &charge_ : nullptr);
    sum_over_ranks(source_);
    if (tally) sum_over_ranks(charge_);
    return tallies;
  }

  void finish_step(const detail::FieldTallies& tallies) {
    const bool finite = record(this->step(), tallies, [this] { return this->next_fields(); });
    if (!finite) this->break_down("the fermions are no longer finite");
  }

  friend detail::Archivist;
  void archive(detail::Archive& file) {
    archive_fermion_parameters(file, true);
    this->archive_bosons(file);
    detail::archive_field(file, "fermions/charge", charge_);
    archive_fermions(file);
  }

  Lattice<detail::FermionSource<>> source_;
  detail::ChargeField charge_;  ///< at n+½
};

CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&)->CoupledSystem<QuarticPotential>;
CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&, const Resources&)
    ->CoupledSystem<QuarticPotential>;

}  // namespace ewlat
