// The measurements of the fermions, summed over fields, ranks and passes. How they move is left to a derived class.
#pragma once

#include <ewlat/systems/fermion_doubts.hpp>
#include <ewlat/systems/totals.hpp>
#include <mutex>

namespace ewlat::detail::inline EWLAT_SIMD {

class MeasuredFermions : public Fermions {
 public:
  MeasuredFermions(FermionSetup setup, const AnyBosons& bosons, bool prescribed)
      : fields_(std::move(setup), bosons), totals_(fields_, prescribed), prescribed_(prescribed) {
    measurements_.push_back({{}, 1, Ledger(totals_.change())});
    if (totals_.filters())
      measurements_.push_back(
          {{"filtered_totals", totals_.change().components(), FilteredTotals{}}, 1, Ledger(totals_.change())});
  }

  [[nodiscard]] const Footprint& footprint() const final { return fields_.footprint; }
  [[nodiscard]] const Ranks& ranks() const final { return fields_.ranks(); }
  [[nodiscard]] const Roster& roster() const final { return fields_.roster; }

  [[nodiscard]] FermionEstimate totals() const final { return totals_.estimate(of_all_passes(measurements_[0])); }
  [[nodiscard]] FermionEstimate numbers() const final {
    return totals_.estimate(of_all_passes(measurements_[totals_.filters() ? 1 : 0]));
  }

  [[nodiscard]] Lattice<double> number_density() const final {
    fields_.require_one_pass("the fermion number density");
    fields_.require_in_step();
    const BosonView bosons = fields_.bosons.view();
    Lattice<double> density(bosons.geometry());
    if (totals_.filters()) {
      fields_.store->filtered_number(step(), bosons, &density);
    } else {
      density = fields_.store->number_density(step(), bosons);
    }
    fields_.sum_over_ranks(density);
    const double mean_at_start = totals_.number_at_start() / static_cast<double>(density.geometry().volume());
    for (double& value : density.values()) value -= mean_at_start;
    return density;
  }

  void track(Probe probe, Index every) final {
    const auto& [name, components, kind] = probe;
    require_plain_name("measurement", name);
    require(find(name) == nullptr, "the measurement ", name, " is tracked already: give this one another name");
    require_within("the size of a measurement", components, 1, limits::sites);
    require_within("every", every, 1, limits::steps);
    require_memory("the measurement " + name,
                   static_cast<double>(2 * probe.grids() * components * roster().groups()) * sizeof(double));
    Ledger ledger({roster().groups(), components, probe.grids()});
    measurements_.push_back({std::move(probe), every, std::move(ledger)});
  }
  [[nodiscard]] const Probe& tracked(const std::string& name) const final {
    require(find(name) != nullptr, "this system does not track the measurement ", name);
    return find(name)->probe;
  }
  [[nodiscard]] Tally tally(const Probe& probe) const final {
    if (const Measurement* measurement = find(probe.name)) return of_all_passes(*measurement);
    fields_.require_one_pass("a measurement that is not tracked");
    return of_this_pass(probe);
  }

  [[nodiscard]] Doubts doubts(double /*boson_energy*/) const override {
    const FermionSetup& setup = fields_.setup;
    const FermionRole role = prescribed_           ? FermionRole::in_background
                             : setup.back_reaction ? FermionRole::back_reaction
                                                   : FermionRole::riding;
    return fermion_doubts(setup.box, setup.model, setup.ensemble, setup.integrator, role, setup.bosons);
  }

  [[nodiscard]] StoredParameters parameters() const final {
    StoredParameters list = fields_.setup.parameters();
    for (const Measurement& measurement : std::span(measurements_).subspan(1)) {
      // A file that never tracked it has banked nothing, and so agrees with any size.
      const auto size = static_cast<double>(measurement.probe.components);
      list.emplace_back("size_of_" + measurement.probe.name, size, size);
    }
    return list;
  }
  void save(ArchiveWriter& file) const override {
    totals_.save(file);
    for (const Measurement& measurement : measurements_) measurement.ledger.save(file, measurement.path());
    fields_.save(file);
  }
  void load(const ArchiveReader& file) override {
    fields_.load(file);
    for (Measurement& measurement : measurements_) measurement.ledger.load(file, measurement.path());
    totals_.load(file, measurements_[0].ledger);
  }

 protected:
  struct Measurement {
    Probe probe;  ///< without a name for the totals, which come first
    Index every;
    Ledger ledger;

    [[nodiscard]] bool due(Index n, Index last) const { return n % every == 0 || n == last; }
    [[nodiscard]] std::string path() const {
      return probe.name.empty() ? "fermions/banked_totals" : "fermions/banked_measurements/" + probe.name;
    }
  };

  [[nodiscard]] Index step() const { return fields_.bosons.step(); }

  [[nodiscard]] Tally of_this_pass(const Probe& probe) const {
    if (probe.name.empty()) return totals_.change();
    if (std::holds_alternative<FilteredTotals>(probe.kind)) return totals_.filtered_change();
    fields_.require_in_step();
    Tally sums(roster().groups(), probe.components, probe.grids());
    const auto& progress = fields_.setup.resources.progress;
    double done = 0;
    std::mutex one_at_a_time;
    const auto add = [&](Index f, const std::vector<double>& values) {
      require(std::ssize(values) == sums.components(), "the measurement ", probe.name, " gave ", values.size(),
              " numbers, but it is tracked with the size ", sums.components());
      const std::scoped_lock lock(one_at_a_time);
      for (Index i = 0; i < sums.components(); ++i) sums.add(roster().group(f), i, roster().weight(f) * values[i]);
      if (progress) progress(++done / static_cast<double>(fields_.held().size()));
    };
    const auto* form = std::get_if<Form>(&probe.kind);
    ranks().together([&] { form != nullptr ? measure(*form, add) : measure(std::get<CountLayout>(probe.kind), add); });
    ranks().sum(sums.numbers());
    return sums;
  }

  HeldFields fields_;
  Totals totals_;
  std::vector<Measurement> measurements_;

 private:
  /// Takes the components of a measurement for one field. Several threads may call it at once.
  using Sink = std::function<void(Index field, const std::vector<double>& components)>;

  void measure(const Form& form, const Sink& sink) const {
    FieldCopy copy = fields_.blank_copy();
    for (Index f = fields_.held().begin; f < fields_.held().end; ++f) {
      fields_.store->copy_out(f, copy.bytes());
      sink(f, form(copy, f, fields_.bosons));
    }
  }
  void measure(const CountLayout& layout, const Sink& sink) const {
    const BosonView bosons = fields_.bosons.view();
    const ParticleCount count(layout, roster().dirac().bound(fields_.largest_higgs(bosons)), fields_.bosons.dt());
    fields_.store->expand(step(), bosons, count.expansion(), [&](Index f, const FieldMoments& found) {
      sink(f, count(found, std::copysign(1, roster().weight(f))));
    });
  }

  [[nodiscard]] Tally of_all_passes(const Measurement& measurement) const {
    require(fields_.in_last_pass() && measurement.ledger.fields_at(step()) == fields_.pass().begin,
            "this ensemble is larger than the memory budget and takes several passes, so its observables exist only at "
            "the steps that evolve() measures",
            measurement.every > 1
                ? text(", and ", measurement.probe.name, " only at the multiples of ", measurement.every)
                : "");
    return measurement.ledger.at(step()) + of_this_pass(measurement.probe);
  }

  [[nodiscard]] const Measurement* find(const std::string& name) const {
    for (const Measurement& measurement : std::span(measurements_).subspan(1)) {
      if (measurement.probe.name == name) return &measurement;
    }
    return nullptr;
  }

  bool prescribed_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
