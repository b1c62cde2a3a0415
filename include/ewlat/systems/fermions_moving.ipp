// Part of fermions.hpp: the start of a pass, and the tallies that the store makes as it steps.

namespace ewlat::detail::inline EWLAT_SIMD {

EWLAT_INLINE Fermions::Fermions(FermionSetup setup, bool prescribed)
    : setup_(std::move(setup)),
      footprint_(setup_.footprint()),
      roster_(setup_.roster()),
      batch_fields_(MemoryModel(setup_).store.batch_fields),
      three_point_energy_(roster_.equal_time() && !prescribed),
      store_(make_cpu_store(roster_, setup_.resources.precision, time_step(setup_.integrator))),
      totals_(roster_.groups(), roster_.dirac().yukawa().colours() == 3 ? 4 : 2),
      at_start_(totals_),
      last_tally_(totals_),
      measurements_{{{}, 1, Ledger(roster_.groups(), totals_.components())}} {
  require(!setup_.resources.planned_ranks,
          "Resources::planned_ranks is for footprint(): a system runs on the ranks that it has");
}

EWLAT_INLINE Fermions::Fermions(Fermions&& other) noexcept = default;
EWLAT_INLINE Fermions& Fermions::operator=(Fermions&& other) noexcept = default;
EWLAT_INLINE Fermions::~Fermions() = default;

EWLAT_INLINE Range Fermions::share_of(int rank) const {
  const Range batches = Range{0, divide_up(pass_.size(), batch_fields_)}.part(rank, ranks().size());
  const auto field = [&](Index batch) { return std::min(pass_.begin + batch * batch_fields_, pass_.end); };
  return {field(batches.begin), field(batches.end)};
}

EWLAT_INLINE double Fermions::largest_higgs(BosonView bosons, double phi0) const {
  if (!roster_.shape().singlets) return 0;
  const Yukawa& y = roster_.dirac().yukawa();
  double mass = 0;
  for (int a = 0; a < y.doublets(); ++a)
    mass += y.largest(a) * std::max(largest_norm(bosons.doublet(a)), a == 0 ? std::abs(phi0) : 0);
  return mass / y.largest();
}

EWLAT_INLINE std::string Fermions::instability(BosonView bosons, double phi0) const {
  return fermion_instability(roster_.dirac(), largest_higgs(bosons, phi0), time_step(setup_.integrator));
}

EWLAT_INLINE void Fermions::check_stable(Index n, BosonView bosons) const {
  const std::string problem = instability(bosons, 0);
  if (!problem.empty()) break_down(setup_.model, n, time_step(setup_.integrator), problem);
}

EWLAT_INLINE void Fermions::open_pass(Index first, double phi0, BosonView bosons) {
  const std::string problem = instability(bosons, phi0);
  require(problem.empty(), problem);
  // A pass that starts again keeps its size, which may be that of a checkpoint: the ledgers count on it.
  if (first != pass_.begin || pass_.size() == 0)
    pass_ = {first, std::min(first + footprint_.fields_per_pass, roster_.size())};
  store_->hold(held());
  store_->start(phi0, bosons);
  if (three_point_energy_) note(store_->energy(-1, bosons));  // h(−1) = h(0)
}

EWLAT_INLINE void Fermions::sum_over_ranks(FermionForce& force) const {
  sum_over_ranks(force.current);
  for (HiggsField<>& on_doublet : force.yukawa) sum_over_ranks(on_doublet);
}

EWLAT_INLINE FermionForce Fermions::force(BosonView bosons) const {
  FermionForce sum(setup_.box, roster_.coupled_doublets());
  store_->force(step_, bosons, sum);
  sum_over_ranks(sum);
  return sum;
}

EWLAT_INLINE Tally Fermions::weighted(const FieldTallies& tallies) const {
  Tally sums(roster_.groups(), totals_.components());
  for (Index i = 0, f = held().begin; i < std::ssize(tallies); ++i, ++f) {
    const auto add = [&](Total total, double term) { sums.add(roster_.group(f), total, roster_.weight(f) * term); };
    add(number, tallies[i].number);
    add(energy, tallies[i].energy);
    if (sums.components() <= baryons) continue;
    // The two doublets of a family keep the difference of their numbers, so each has gained the family's N_f.
    add(baryons, (roster_.has_leptons(f) ? 1.0 : 2.0) / 3 * tallies[i].number);
    if (roster_.has_leptons(f)) add(leptons, tallies[i].number);
  }
  ranks().sum(sums.numbers());
  return sums;
}

EWLAT_INLINE void Fermions::note(const FieldTallies& tallies) { last_tally_ = weighted(tallies); }

EWLAT_INLINE void Fermions::record(Index n, const FieldTallies& tallies, const WithNextBosons& with_next_bosons) {
  totals_ = weighted(tallies);
  Tally before = std::exchange(last_tally_, totals_);
  if (three_point_energy_) {
    Tally after = totals_;
    with_next_bosons([&](BosonView next) { after = weighted(store_->energy(n + 1, next)); });
    for (Index g = 0; g < roster_.groups(); ++g) {
      for (const int part : {0, 1}) {
        double& now = totals_.parts(g, energy)[part];
        now = (before.parts(g, energy)[part] + 2 * now + after.parts(g, energy)[part]) / 4;
      }
    }
  } else if (roster_.staggered()) {
    totals_.add(0, energy, std::numeric_limits<double>::quiet_NaN());
  }
  step_ = n;
  if (n == 0) at_start_ = totals_;
  if (!std::isfinite(totals_.total(number))) {
    break_down(setup_.model, n, time_step(setup_.integrator), "the fermions are no longer finite");
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
