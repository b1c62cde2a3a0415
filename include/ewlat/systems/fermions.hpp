// The fermions of a system. At step n they hold ψ(n) and ψ(n+1), for this rank's share of this pass's share of the
// ensemble. With several ranks, all of them must call each member.
#pragma once

#include <ewlat/fermions/counting.hpp>
#include <ewlat/fermions/field_copy.hpp>
#include <ewlat/systems/engine.hpp>
#include <ewlat/systems/footprint.hpp>
#include <ewlat/systems/tally.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The components of the measurement that every system makes. The last two are tallied only with three colours.
struct Total {
  enum Component : int { number, energy, baryons, leptons };
};

/// The components of a measurement for one field, at the step of these bosons.
using Form = std::function<std::vector<double>(const FieldCopy& copy, Index field, const AnyBosons&)>;

/// The Totals that count fermions, in the filtered fields.
struct FilteredTotals {};

/// A measurement of the fields: one by one, as a count of their particles, or through the filter.
struct Probe {
  std::string name;
  Index components;
  std::variant<Form, CountLayout, FilteredTotals> kind;

  /// A user's numbers may be of any size.
  [[nodiscard]] Index grids() const {
    return std::holds_alternative<Form>(kind) ? Tally::all_grids : Tally::usual_grids;
  }
};

class Fermions : public FermionMotion {
 public:
  [[nodiscard]] virtual const Footprint& footprint() const = 0;
  [[nodiscard]] virtual const Ranks& ranks() const = 0;
  [[nodiscard]] virtual const Roster& roster() const = 0;

  /// Each Total of the bare fields, less its value at step 0.
  [[nodiscard]] virtual FermionEstimate totals() const = 0;
  /// N_f, B and L among them, but of the filtered fields if the model says so.
  [[nodiscard]] virtual FermionEstimate numbers() const = 0;
  /// The density of N_f, less the mean density at step 0.
  [[nodiscard]] virtual Lattice<double> number_density() const = 0;

  /// Adds a measurement. It is due at the measured steps that are multiples of `every`, and at the last.
  virtual void track(Probe probe, Index every) = 0;
  /// Over the whole ensemble. Unless a probe of its name is tracked, it needs one pass.
  [[nodiscard]] virtual Tally tally(const Probe& probe) const = 0;
  [[nodiscard]] virtual const Probe& tracked(const std::string& name) const = 0;
};

/// Of an engine that has some.
inline Fermions& fermions_of(const Engine& engine) { return static_cast<Fermions&>(*engine.fermions()); }

}  // namespace ewlat::detail::inline EWLAT_SIMD
