// Part of fermions.hpp: measurements, and their banking over passes.

namespace ewlat::detail::inline EWLAT_SIMD {

EWLAT_INLINE void Fermions::require_one_pass(std::string_view what) const {
  require(pass_.size() == roster_.size(), what, " needs the whole ensemble in memory at once: raise the memory budget");
}

EWLAT_INLINE void Fermions::check_form(int families) const {
  require(!roster_.staggered(),
          "an expectation value needs the leapfrog: staggered time keeps half of each field, or two members in one");
  require(families == roster_.dirac().yukawa().families(), "a form for ", families,
          " families was given to a model with ", roster_.dirac().yukawa().families());
}

EWLAT_INLINE void Fermions::for_each_held(const std::function<void(const FieldCopy&, Index)>& visit) const {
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
  Lattice<double> density = store_->number_density(step_, bosons);
  sum_over_ranks(density);
  for (double& value : density.values()) value -= at_start_.total(number) / static_cast<double>(setup_.box.volume());
  return density;
}

EWLAT_INLINE void Fermions::track(const std::string& name, Index components, Index every, Form form) {
  require(is_plain_name(name), "the measurement \"", name,
          "\" needs a name of letters, digits and underscores, under which checkpoints can hold it");
  require(std::ranges::count(measurements_, name, &Measurement::name) == 0, "the measurement ", name,
          " is tracked already: give this one another name");
  require_within("the size of a measurement", components, 1, limits::sites);
  require_within("every", every, 1, limits::steps);
  require_memory("the measurement " + name, static_cast<double>(components * roster_.groups()) * 4 * sizeof(double));
  measurements_.push_back({name, every, std::move(form), Ledger(roster_.groups(), components)});
}

EWLAT_INLINE Tally Fermions::of_this_pass(const Measurement& measurement, const BosonView* bosons) const {
  if (!measurement.form) return totals_ - at_start_;
  Tally tally = measurement.ledger.zero();
  ranks().together([&] {
    for_each_held([&](const FieldCopy& copy, Index f) {
      const std::vector<double> values = measurement.form(copy, f, step_, bosons->first());
      require(std::ssize(values) == tally.components(), "the measurement ", measurement.name, " gave ", values.size(),
              " numbers, but it is tracked with the size ", tally.components());
      for (Index i = 0; i < tally.components(); ++i) tally.add(roster_.group(f), i, roster_.weight(f) * values[i]);
    });
  });
  ranks().sum(tally.numbers());
  return tally;
}

EWLAT_INLINE FermionEstimate Fermions::estimate(const Measurement& measurement, const BosonView* bosons) const {
  require(
      in_last_pass() && measurement.ledger.fields_at(step_) == pass_.begin,
      "this ensemble is larger than the memory budget and takes several passes, so its observables exist only at "
      "the steps that evolve() measures",
      measurement.every > 1 ? text(", and ", measurement.name, " only at the multiples of ", measurement.every) : "");
  return (measurement.ledger.at(step_) + of_this_pass(measurement, bosons)).estimate(roster_);
}

EWLAT_INLINE FermionEstimate Fermions::estimate(const std::string& name, BosonView bosons) const {
  const auto found = std::ranges::find(measurements_.begin() + 1, measurements_.end(), name, &Measurement::name);
  require(found != measurements_.end(), "this system does not track the measurement ", name);
  return estimate(*found, &bosons);
}

EWLAT_INLINE FermionEstimate Fermions::totals() const {
  FermionEstimate result = estimate(measurements_[0], nullptr);
  const bool unknown = std::isnan(result.mean[energy]) || (!energy_by_group_ && result.error[energy] != 0);
  if (unknown) result.error[energy] = std::numeric_limits<double>::quiet_NaN();
  for (std::vector<double>* part : {&result.mean, &result.error}) part->resize(leptons + 1, double{(*part)[number]});
  return result;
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
