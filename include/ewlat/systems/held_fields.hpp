// The fermion fields that one process holds: its rank's share of the present pass.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/systems/fermions.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

class HeldFields {
 public:
  /// Makes all the checks, and nothing large. open_pass() must follow.
  HeldFields(FermionSetup given, const AnyBosons& among)
      : setup(std::move(given)),
        footprint(setup.footprint()),
        roster(setup.roster()),
        bosons(among),
        store(make_cpu_store(roster, setup.resources.precision, bosons.dt())),
        memory_(setup) {
    require(!setup.resources.planned_ranks,
            "Resources::planned_ranks is for footprint(): a system runs on the ranks that it has");
  }

  [[nodiscard]] const Ranks& ranks() const { return *setup.resources.ranks; }
  /// The fields of this pass, and those of them on this rank.
  [[nodiscard]] Range pass() const { return pass_; }
  [[nodiscard]] Range held() const { return share_of(ranks().rank()); }
  [[nodiscard]] bool in_last_pass() const { return pass_.end == roster.size(); }

  /// Draws ψ(−1) and ψ(0) for the pass that starts with field `first`.
  void open_pass(Index first) {
    const Doublets vacuum = bosons.fermion_vacuum();
    const std::string problem = obstacle(bosons.view(), std::sqrt(norm2(vacuum[0])));
    const bool is_first = pass_.size() == 0;
    require(problem.empty(), problem);
    // A pass that starts again keeps its size, which may be that of a checkpoint: the ledgers count on it.
    if (first != pass_.begin || is_first) pass_ = {first, std::min(first + footprint.fields_per_pass, roster.size())};
    store->hold(held());
    if (is_first && setup.resources.awaits_checkpoint) return;
    if (!roster.warm()) return store->start(vacuum, bosons.view());
    const WarmSeries series = warm_series(footprint.temperature, roster.dirac().bound(largest_higgs(bosons.view())),
                                          bosons.dt(), setup.resources.precision, roster.equal_time());
    // A later pass is not stopped half-way, since that would leave no state to save.
    ranks().together(
        [&] { store->start_warm(vacuum, bosons.view(), series, is_first ? setup.resources.progress : nullptr); });
  }

  /// The largest Yukawa mass among these bosons and in the vacuum of Φ₀, over the largest coupling.
  [[nodiscard]] double largest_higgs(const BosonView& among, double phi0 = 0) const {
    if (roster.coupled_doublets() == 0) return 0;
    const Yukawa& y = roster.dirac().yukawa();
    double mass = 0;
    for (int a = 0; a < y.doublets(); ++a)
      mass += y.largest(a) * std::max(largest_norm(among.doublet(a).copy()), a == 0 ? std::abs(phi0) : 0);
    return mass / y.largest();
  }
  /// Throws Breakdown unless the fermions can take step n among these bosons.
  void check_stable(Index n, const BosonView& among) const {
    const std::string problem = obstacle(among, 0);
    if (!problem.empty()) bosons.break_down(n, problem);
  }

  void require_one_pass(std::string_view what) const {
    require(pass_.size() == roster.size(), what,
            " needs the whole ensemble in memory at once: raise the memory budget");
  }
  void require_in_step() const {
    require(!ahead, "this Schedule has totals_only, so an observer that reads the fermions' fields must be an AtEvery");
  }

  [[nodiscard]] FieldCopy blank_copy() const { return {roster, bytes_of(setup.resources.precision)}; }

  /// Sums a field of doubles over the ranks.
  template <class T>
  void sum_over_ranks(Lattice<T>& field) const {
    ranks().sum({reinterpret_cast<double*>(field.values().data()), field.values().size() * count_of<double, T>});
  }

  void save(ArchiveWriter& file) const {
    require_in_step();
    file.value("fermions/first_field", static_cast<double>(pass_.begin));
    file.value("fermions/end_field", static_cast<double>(pass_.end));
    file.value("fermions/step", static_cast<double>(bosons.step()));
    FieldCopy copy = blank_copy();
    for (int owner = 0; owner < ranks().size(); ++owner) {
      for (Index f = share_of(owner).begin; f < share_of(owner).end; ++f) {
        if (owner == ranks().rank()) store->copy_out(f, copy.bytes());
        file.entry("fermions/psi", copy.shape_of(pass_.size()), f - pass_.begin, owner, copy.bytes());
      }
    }
  }

  /// Takes over the pass of a checkpoint, which may have been sized by another budget.
  void load(const ArchiveReader& file) {
    const Range stored{file.count("fermions/first_field", roster.size()),
                       file.count("fermions/end_field", roster.size())};
    if (stored.size() <= 0 || stored.size() != file.length("fermions/psi") ||
        (setup.back_reaction && stored.size() != roster.size()))
      file.corrupted("fermions/psi");
    if (file.count("fermions/step") != bosons.step()) file.corrupted("fermions/step");
    const double bytes = memory_.bytes(divide_up(divide_up(stored.size(), memory_.store.batch_fields), ranks().size()));
    require(stored.size() <= footprint.fields_per_pass || bytes <= footprint.budget, "the checkpoint holds ",
            stored.size(), " fields at once, which need ", in_gigabytes(bytes),
            " of memory in each process, but the budget is ", in_gigabytes(footprint.budget),
            ": give it more memory, or more ranks");
    ahead = false;
    pass_ = stored;
    store->hold(held());
    FieldCopy copy = blank_copy();
    for (Index f = held().begin; f < held().end; ++f) {
      file.entry("fermions/psi", copy.shape_of(pass_.size()), f - pass_.begin, copy.bytes());
      store->copy_in(f, copy.bytes());
    }
  }

  const FermionSetup setup;
  const Footprint footprint;
  const Roster roster;
  const AnyBosons& bosons;
  const std::unique_ptr<FieldStore> store;
  bool ahead = false;  ///< whether the fields have gone past the bosons. Then only the totals can be measured

 private:
  /// A rank's fields in this pass: whole batches, but for the last. It may have none.
  [[nodiscard]] Range share_of(int rank) const {
    const Index each = memory_.store.batch_fields;
    const Range batches = Range{0, divide_up(pass_.size(), each)}.part(rank, ranks().size());
    const auto field = [&](Index batch) { return std::min(pass_.begin + batch * each, pass_.end); };
    return {field(batches.begin), field(batches.end)};
  }

  [[nodiscard]] std::string obstacle(const BosonView& among, double phi0) const {
    if (roster.planar() && !among.is_planar())
      return "a planar ensemble needs bosons that depend on z alone, and these vary within a layer";
    return fermion_instability(roster.dirac(), largest_higgs(among, phi0), bosons.dt());
  }

  MemoryModel memory_;
  Range pass_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
