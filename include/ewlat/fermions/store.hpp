// The interface of a store: the fields that one process holds, whatever their layout and precision.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/core/precision.hpp>
#include <span>
#include <vector>

namespace ewlat::detail {

/// N_f and the energy at step n, not yet weighted. With a batch for Real, it holds them for each field of the batch.
template <Scalar Real = double>
struct FieldTally {
  Real number = Real(0);
  Real energy = Real(0);

  FieldTally& operator+=(const FieldTally& other) { return *this = {number + other.number, energy + other.energy}; }
};

/// For each field held.
using FieldTallies = std::vector<FieldTally<>>;

/// The memory of a store, which holds its fields in batches of one size.
struct StoreNeeds {
  Index batch_fields;
  double batch_bytes;
  double fixed_bytes;
};

/// Holds two time levels of a range of fields. A step n takes (ψ(n−1), ψ(n)) to (ψ(n), ψ(n+1)). Sums over fields are
/// over those held.
class FieldStore {
 public:
  virtual ~FieldStore() = default;

  /// Makes room for these fields, in place of those held before, and empties the window.
  virtual void hold(Range fields) = 0;
  /// Sets ψ(−1) and ψ(0) to the vacuum of a constant Φ₀, given the bosons at step 0.
  virtual void start(double phi0, BosonView bosons) = 0;

  /// The most steps that a window can hold.
  [[nodiscard]] virtual int window() const = 0;
  /// Adds the bosons of one more step to the window.
  virtual void queue(BosonView bosons) = 0;
  /// Takes the steps in the window, the first of which is step n, and tallies the last one if asked.
  virtual FieldTallies ride(Index n, bool tally) = 0;

  /// Takes step n, and sums the forces on the bosons. If `charge` is given, it is filled for n+½ and the step tallied.
  virtual FieldTallies push(Index n, BosonView bosons, FermionForce& force, ChargeField* charge) = 0;

  /// The charge between the two levels held.
  [[nodiscard]] virtual ChargeField charge() const = 0;
  /// The density of N_f at step n, which was the last one taken, among these bosons.
  virtual Lattice<double> number_density(Index n, BosonView bosons) = 0;
  /// Re ψ†(n)hψ(n) for each field, in the `energy` of the result, with the h of these bosons.
  virtual FieldTallies energy(Index n, BosonView bosons) = 0;

  /// One field as numbers of the store's precision, by slot, plane, site and component.
  virtual void copy_out(Index field, std::span<std::byte> numbers) const = 0;
  virtual void copy_in(Index field, std::span<const std::byte> numbers) = 0;
};

}  // namespace ewlat::detail
