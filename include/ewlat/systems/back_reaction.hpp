// Fermions that act back on the bosons. They take one step at a time, between the bosons' drift and their kick.
#pragma once

#include <ewlat/systems/counterterm.hpp>
#include <ewlat/systems/measured_fermions.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

class BackReaction final : public MeasuredFermions {
 public:
  /// The bosons start again, so that Gauss's law counts the fermions' charge.
  BackReaction(FermionSetup given, ResponsiveBosons& bosons)
      : MeasuredFermions(std::move(given), bosons, false),
        bosons_(bosons),
        force_(roster().geometry(), roster().coupled_doublets(), roster().hypercharge()),
        charge_(roster().geometry()) {
    const FermionSetup& setup = fields_.setup;
    if (setup.has_counterterm()) counterterm_.emplace(setup.box, setup.model, bosons.dt(), setup.bosons);
    fields_.open_pass(0);
    totals_.note_start();
    ChargeField charge = fields_.store->charge();
    fields_.sum_over_ranks(charge);
    const FieldTallies tallies = step_fermions(true);
    for_each_site(setup.box, [&](Site x) { charge[x] = 0.5 * (charge[x] + charge_[x]); });
    bosons.begin_with(charge, force_);
    totals_.record(tallies);
  }

  void advance(Index steps) override {
    for (Index left = steps; left > 0; --left) {
      const bool tally = left == 1 || (left == 2 && totals_.three_point());
      FieldTallies tallies;
      const auto push = [&]() -> const FermionForce& {
        fields_.check_stable(step(), bosons_.view());
        tallies = step_fermions(tally);
        return force_;
      };
      bosons_.take_step_with(push, left == 1);
      if (tally) left == 1 ? totals_.record(tallies) : totals_.note(tallies);
    }
  }

  [[nodiscard]] const FermionForce* force() const override {
    if (has_force_) return &force_;
    fields_.store->force(step(), bosons_.view(), force_);
    complete_force();
    return &force_;
  }
  [[nodiscard]] const ChargeField* charge() const override { return &charge_; }
  [[nodiscard]] std::optional<Lattice<double>> counterterm_energy() const override {
    return counterterm_ ? std::optional(counterterm_->energy(bosons_.view())) : std::nullopt;
  }

  [[nodiscard]] double shared_energy() const override { return totals().mean[Total::energy]; }
  [[nodiscard]] Doubts doubts(double boson_energy) const override {
    const FermionSetup& setup = fields_.setup;
    Doubts all = MeasuredFermions::doubts(boson_energy);
    double taken = shared_energy();
    if (setup.model.fermions.yukawa.largest() > 0) {
      // Among several doublets, the sea's energy is known only through the counterterm.
      if (!counterterm_ && (setup.bosons.doublets > 1 || !setup.bosons.vacuum.empty())) return all;
      const BosonView now = bosons_.view();
      const auto rho = [&](int a) {
        return sum_over_sites(setup.box, [&](Site x) { return norm2(now.doublet(a)[x]); }) /
               static_cast<double>(setup.box.volume());
      };
      // Fermions that did not begin at Φ = 0 have lost more than this says.
      const Counterterm sea =
          counterterm_ ? *counterterm_ : Counterterm(setup.box, setup.model, bosons_.dt(), setup.bosons);
      taken -= sea.sea_at(setup.box, bosons_.dt(), rho);
    }
    return all += leak_doubts(-taken / boson_energy, setup.box, setup.model, setup.ensemble);
  }

  void save(ArchiveWriter& file) const override {
    const auto save_part = [&](const char* name, auto part) {
      field_saver(file, "fermions/")(name, make_lattice(charge_.geometry(), [&](Site x) { return charge_[x].*part; }));
    };
    save_part("charge", &GaugeCharge::isospin);
    if (roster().hypercharge()) save_part("hypercharge", &GaugeCharge::hyper);
    MeasuredFermions::save(file);
  }
  void load(const ArchiveReader& file) override {
    const auto load_part = [&]<class T>(const char* name, T GaugeCharge::*part) {
      Lattice<T> stored(charge_.geometry());
      field_loader(file, "fermions/")(name, stored);
      for_each_site(stored.geometry(), [&](Site x) { charge_[x].*part = stored[x]; });
    };
    load_part("charge", &GaugeCharge::isospin);
    if (roster().hypercharge()) load_part("hypercharge", &GaugeCharge::hyper);
    MeasuredFermions::load(file);
    has_force_ = false;
  }

 private:
  /// Takes the fermions' step among the present bosons, and finds their force.
  FieldTallies step_fermions(bool tally) {
    FieldTallies tallies = fields_.store->push(step(), bosons_.view(), force_, tally ? &charge_ : nullptr);
    complete_force();
    if (tally) fields_.sum_over_ranks(charge_);
    return tallies;
  }

  void complete_force() const {
    fields_.sum_over_ranks(force_.current);
    if (force_.current_y) fields_.sum_over_ranks(*force_.current_y);
    for (HiggsField<>& on_doublet : force_.yukawa) fields_.sum_over_ranks(on_doublet);
    if (counterterm_) counterterm_->add_to(force_, bosons_.view());
    has_force_ = true;
  }

  ResponsiveBosons& bosons_;
  std::optional<Counterterm> counterterm_;
  mutable FermionForce force_;
  mutable bool has_force_ = false;  ///< a checkpoint does not hold it
  ChargeField charge_;              ///< at n+½
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
