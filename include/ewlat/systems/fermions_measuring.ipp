// Part of fermions.hpp: measurements, and their banking over passes.

namespace ewlat::detail::inline EWLAT_SIMD {

EWLAT_INLINE void Fermions::require_one_pass(std::string_view what) const {
  require(pass_.size() == roster_.size(), what, " needs the whole ensemble in memory at once: raise the memory budget");
}

EWLAT_INLINE void Fermions::require_in_step() const {
  require(!ahead_, "this Schedule has totals_only, so an observer that reads the fermions' fields must be an AtEvery");
}

EWLAT_INLINE void Fermions::check_form(int families) const {
  require(!roster_.staggered(),
          "an expectation value needs the leapfrog: staggered time keeps half of each field, or two members in one");
  require(families == roster_.dirac().yukawa().families(), "a form for ", families,
          " families was given to a model with ", roster_.dirac().yukawa().families());
}

EWLAT_INLINE void Fermions::for_each_held(const std::function<void(const FieldCopy&, Index)>& visit) const {
  require_in_step();
  FieldCopy copy(roster_, bytes_of(setup_.resources.precision));
  for (Index f = held().begin; f < held().end; ++f) {
    store_->copy_out(f, copy.bytes());
    visit(copy, f);
  }
}

EWLAT_INLINE double Fermions::expectation(const Form& form, BosonView bosons) const {
  require_one_pass("an expectation value that is not tracked");
  double sum = 0;
  ranks().together([&] {
    for_each_held(
        [&](const FieldCopy& copy, Index f) { sum += roster_.weight(f) * form(copy, f, step_, bosons.first())[0]; });
  });
  ranks().sum(std::span(&sum, 1));
  return sum;
}

EWLAT_INLINE Lattice<double> Fermions::number_density(BosonView bosons) const {
  require_one_pass("the fermion number density");
  require_in_step();
  Lattice<double> density = store_->number_density(step_, bosons);
  sum_over_ranks(density);
  for (double& value : density.values()) value -= at_start_.total(number) / static_cast<double>(setup_.box.volume());
  return density;
}

EWLAT_INLINE Fermions::Probe Fermions::probe_of(const std::string& name, Index components, Form form) {
  return {name, components, [form = std::move(form)](const Fermions& fermions, BosonView bosons, const Sink& sink) {
            fermions.for_each_held(
                [&](const FieldCopy& copy, Index f) { sink(f, form(copy, f, fermions.step_, bosons.first())); });
          }};
}

EWLAT_INLINE Fermions::Probe Fermions::probe_of(const CountLayout& particles) {
  // The name holds the width, so that what was banked with one is never added to a count with another.
  std::string name = "particles_in_bins_of_" + rounded(particles.bin, 12);
  std::ranges::replace_if(
      name, [](char c) { return !is_plain_name({c}); }, '_');
  return {name, particles.size(), [particles](const Fermions& fermions, BosonView bosons, const Sink& sink) {
            fermions.require_in_step();
            const Roster& roster = fermions.roster_;
            const ParticleCount count(particles, roster.dirac().bound(fermions.largest_higgs(bosons, 0)),
                                      time_step(fermions.setup_.integrator));
            fermions.store_->expand(fermions.step_, bosons, count.expansion(), [&](Index f, const FieldMoments& found) {
              sink(f, count(found, std::copysign(1, roster.weight(f))));
            });
          }};
}

EWLAT_INLINE const Fermions::Measurement* Fermions::tracked(const std::string& name) const {
  for (const Measurement& measurement : std::span(measurements_).subspan(1)) {
    if (measurement.probe.name == name) return &measurement;
  }
  return nullptr;
}

EWLAT_INLINE void Fermions::track(Probe probe, Index every) {
  const auto& [name, components, measure] = probe;
  require(is_plain_name(name), "the measurement \"", name,
          "\" needs a name of letters, digits and underscores, under which checkpoints can hold it");
  require(tracked(name) == nullptr, "the measurement ", name, " is tracked already: give this one another name");
  require_within("the size of a measurement", components, 1, limits::sites);
  require_within("every", every, 1, limits::steps);
  require_memory("the measurement " + name, static_cast<double>(components * roster_.groups()) * 4 * sizeof(double));
  Ledger ledger(roster_.groups(), components);
  measurements_.push_back({std::move(probe), every, std::move(ledger)});
}

EWLAT_INLINE Tally Fermions::of_this_pass(const Measurement& measurement, const BosonView* bosons) const {
  if (!measurement.probe.measure) return totals_ - at_start_;
  Tally sums = measurement.ledger.zero();
  std::mutex one_at_a_time;
  ranks().together([&] {
    measurement.probe.measure(*this, *bosons, [&](Index f, const std::vector<double>& values) {
      require(std::ssize(values) == sums.components(), "the measurement ", measurement.probe.name, " gave ",
              values.size(), " numbers, but it is tracked with the size ", sums.components());
      const std::scoped_lock lock(one_at_a_time);
      for (Index i = 0; i < sums.components(); ++i) sums.add(roster_.group(f), i, roster_.weight(f) * values[i]);
    });
  });
  ranks().sum(sums.numbers());
  return sums;
}

EWLAT_INLINE Tally Fermions::of_all_passes(const Measurement& measurement, const BosonView* bosons) const {
  require(in_last_pass() && measurement.ledger.fields_at(step_) == pass_.begin,
          "this ensemble is larger than the memory budget and takes several passes, so its observables exist only at "
          "the steps that evolve() measures",
          measurement.every > 1
              ? text(", and ", measurement.probe.name, " only at the multiples of ", measurement.every)
              : "");
  return measurement.ledger.at(step_) + of_this_pass(measurement, bosons);
}

EWLAT_INLINE FermionEstimate Fermions::estimate(const std::string& name, BosonView bosons) const {
  require(tracked(name) != nullptr, "this system does not track the measurement ", name);
  return of_all_passes(*tracked(name), &bosons).estimate(roster_);
}

EWLAT_INLINE Tally Fermions::tally(const Probe& probe, BosonView bosons) const {
  if (const Measurement* measurement = tracked(probe.name)) return of_all_passes(*measurement, &bosons);
  require_one_pass("a measurement that is not tracked");
  return of_this_pass({probe, 1, Ledger(roster_.groups(), probe.components)}, &bosons);
}

EWLAT_INLINE FermionEstimate Fermions::totals() const {
  FermionEstimate result = of_all_passes(measurements_[0], nullptr).estimate(roster_);
  const bool unknown = std::isnan(result.mean[energy]) || (!energy_by_group_ && result.error[energy] != 0);
  if (unknown) result.error[energy] = std::numeric_limits<double>::quiet_NaN();
  for (std::vector<double>* part : {&result.mean, &result.error}) part->resize(leptons + 1, double{(*part)[number]});
  return result;
}

EWLAT_INLINE bool Fermions::tracks_at(Index n) const {
  return std::any_of(measurements_.begin() + 1, measurements_.end(),
                     [&](const auto& one) { return n % one.every == 0; });
}

EWLAT_INLINE void Fermions::bank(Index last, BosonView bosons) {
  for (Measurement& measurement : measurements_) {
    if (!measurement.due(step_, last) || measurement.ledger.fields_at(step_) != pass_.begin) continue;
    measurement.ledger.bank(step_, pass_.end, of_this_pass(measurement, &bosons));
  }
}

EWLAT_INLINE bool Fermions::has_banked(Index fields, Index end, Index every, Index last) const {
  for (Index n = 0; fields > 0 && n < end; n = n < last ? std::min(n + every, last) : end) {
    for (const Measurement& measurement : measurements_) {
      if (measurement.due(n, last) && measurement.ledger.fields_at(n) < fields) return false;
    }
  }
  return true;
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
