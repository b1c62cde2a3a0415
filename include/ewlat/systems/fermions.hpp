// The fermions that a DrivenSystem or a CoupledSystem owns. At step n they hold ψ(n) and ψ(n+1), for this rank's share
// of this pass's share of the ensemble. With several ranks, all of them must call each member.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/fermions/counting.hpp>
#include <ewlat/fermions/field_copy.hpp>
#include <ewlat/systems/footprint.hpp>
#include <ewlat/systems/ledger.hpp>
#include <ewlat/systems/system.hpp>
#include <functional>
#include <mutex>

namespace ewlat::detail::inline EWLAT_SIMD {

class Fermions {
 public:
  /// The components of a measurement for one field, which is at step n among these bosons.
  using Form = std::function<std::vector<double>(const FieldCopy& copy, Index field, Index n, const BosonFields<>&)>;

  /// Takes the components of a measurement for one field. Several threads may call it at once.
  using Sink = std::function<void(Index field, const std::vector<double>& components)>;
  /// A measurement of all the fields that this rank holds.
  struct Probe {
    std::string name;
    Index components;
    std::function<void(const Fermions&, BosonView, const Sink&)> measure;
  };

  /// Calls its argument with the bosons of the step after the present one.
  using WithNextBosons = std::function<void(const std::function<void(BosonView)>&)>;

  /// The components of the measurement that every system makes. The last two are tallied only with three colours.
  enum Total : int { number, energy, baryons, leptons };

  /// Makes all the checks, and nothing large. open_pass() must follow.
  Fermions(FermionSetup setup, bool prescribed);
  Fermions(Fermions&& other) noexcept;
  Fermions& operator=(Fermions&& other) noexcept;
  ~Fermions();

  [[nodiscard]] const Footprint& footprint() const { return footprint_; }
  [[nodiscard]] const Ranks& ranks() const { return *setup_.resources.ranks; }
  [[nodiscard]] const Roster& roster() const { return roster_; }
  [[nodiscard]] FieldStore& store() { return *store_; }

  // Moving: fermions_moving.ipp.

  /// Draws ψ(−1) and ψ(0) for the pass that starts with field `first`.
  void open_pass(Index first, double phi0, BosonView bosons);
  /// Throws Breakdown unless the fermions can take step n among these bosons.
  void check_stable(Index n, BosonView bosons) const;

  /// Fields with a time doubler average their energy over the steps n−1, n and n+1, so they must tally step n−1 too.
  [[nodiscard]] bool three_point_energy() const { return three_point_energy_; }
  /// Takes in the tallies of the step before one that will be recorded.
  void note(const FieldTallies& tallies);
  /// Takes in the tallies of step n, and throws Breakdown unless they are finite.
  void record(Index n, const FieldTallies& tallies, const WithNextBosons& with_next_bosons);

  /// Says whether the fields have gone past the recorded step. Then only the totals can be measured.
  void set_ahead(bool ahead) { ahead_ = ahead; }

  /// The force of the recorded step on these bosons, for a system that has not kept it.
  [[nodiscard]] FermionForce force(BosonView bosons) const;

  void sum_over_ranks(FermionForce& force) const;
  /// Sums a field of doubles over the ranks.
  template <class T>
  void sum_over_ranks(Lattice<T>& field) const {
    ranks().sum({reinterpret_cast<double*>(field.values().data()), field.values().size() * count_of<double, T>});
  }

  // Measuring, at the recorded step: fermions_measuring.ipp.

  /// Each Total, less their values at step 0.
  [[nodiscard]] FermionEstimate totals() const;
  /// The density of N_f, less the mean density at step 0.
  [[nodiscard]] Lattice<double> number_density(BosonView bosons) const;

  /// Refuses a form on plain fields of so many families, if there are none such.
  void check_form(int families) const;
  /// The expectation value of the first component of a form. It needs one pass.
  [[nodiscard]] double expectation(const Form& form, BosonView bosons) const;

  [[nodiscard]] static Probe probe_of(const std::string& name, Index components, Form form);
  [[nodiscard]] static Probe probe_of(const CountLayout& particles);

  /// Adds a measurement. It is due at the measured steps that are multiples of `every`, and at the last.
  void track(Probe probe, Index every);
  [[nodiscard]] FermionEstimate estimate(const std::string& name, BosonView bosons) const;
  /// Over the whole ensemble. Unless a probe of its name is tracked, it needs one pass.
  [[nodiscard]] Tally tally(const Probe& probe, BosonView bosons) const;

  /// The fields of this pass.
  [[nodiscard]] Range pass() const { return pass_; }
  [[nodiscard]] bool in_last_pass() const { return pass_.end == roster_.size(); }
  /// Whether a tracked measurement is due at step n, if that is measured.
  [[nodiscard]] bool tracks_at(Index n) const;
  /// Banks this pass's share of each measurement that is due, if that has not been done. `last` ends the run.
  void bank(Index last, BosonView bosons);
  /// Whether the first `fields` fields are banked for all that is due before step `end`, in a run that measures the
  /// multiples of `every` and the step `last`.
  [[nodiscard]] bool has_banked(Index fields, Index end, Index every, Index last) const;

  // Checkpoints: fermions_archive.ipp.

  [[nodiscard]] StoredParameters parameters() const;
  void save(ArchiveWriter& file) const;
  void load(const ArchiveReader& file);

 private:
  struct Measurement {
    Probe probe;  ///< without a name or a function for the totals, which the store tallies as it steps
    Index every;
    Ledger ledger;

    [[nodiscard]] bool due(Index n, Index last) const { return n % every == 0 || n == last; }
  };

  /// A rank's fields in this pass: whole batches, but for the last. It may have none.
  [[nodiscard]] Range share_of(int rank) const;
  [[nodiscard]] Range held() const { return share_of(ranks().rank()); }
  /// The largest Yukawa mass among these bosons and in the vacuum of Φ₀, over the largest coupling.
  [[nodiscard]] double largest_higgs(BosonView bosons, double phi0) const;
  [[nodiscard]] std::string instability(BosonView bosons, double phi0) const;
  [[nodiscard]] Tally weighted(const FieldTallies& tallies) const;

  void for_each_held(const std::function<void(const FieldCopy&, Index field)>& visit) const;
  [[nodiscard]] Tally of_this_pass(const Measurement& measurement, const BosonView* bosons) const;
  [[nodiscard]] Tally of_all_passes(const Measurement& measurement, const BosonView* bosons) const;
  /// Null if there is none of this name.
  [[nodiscard]] const Measurement* tracked(const std::string& name) const;
  void require_one_pass(std::string_view what) const;
  void require_in_step() const;

  void take_over(Range stored);
  void load_sums_of_format_1(const ArchiveReader& file);

  FermionSetup setup_;
  Footprint footprint_;
  Roster roster_;
  Index batch_fields_;
  bool three_point_energy_;
  std::unique_ptr<FieldStore> store_;
  Range pass_;
  Index step_ = 0;  ///< the one last recorded
  bool ahead_ = false;

  Tally totals_;      ///< of this pass
  Tally at_start_;    ///< the same at step 0
  Tally last_tally_;  ///< the same before any average over steps
  /// A checkpoint of format 1 has only the sum, which leaves the energy without an error.
  bool energy_by_group_ = true;
  std::vector<Measurement> measurements_;  ///< the totals come first
};

}  // namespace ewlat::detail::inline EWLAT_SIMD

#if EWLAT_DEFINITIONS
#include <ewlat/systems/fermions_archive.ipp>
#include <ewlat/systems/fermions_measuring.ipp>
#include <ewlat/systems/fermions_moving.ipp>
#endif
