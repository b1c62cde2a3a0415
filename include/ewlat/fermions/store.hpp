// The interface of a store: the fields that one process holds, whatever their layout and precision.
#pragma once

#include <algorithm>
#include <ewlat/bosons/view.hpp>
#include <ewlat/core/precision.hpp>
#include <functional>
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
  double expansion_bytes;  ///< the work space in which one batch is expanded
  double filter_bytes;     ///< that in which one is filtered
  double frame_bytes;      ///< what the filter needs besides

  /// Batches are worked on side by side in as many work spaces of this size as fit into a tenth of their own memory.
  /// There is always one, and at most one for each thread.
  [[nodiscard]] Index spaces(double bytes, Index batches, Index threads) const {
    return std::clamp<Index>(static_cast<Index>(0.1 * static_cast<double>(batches) * batch_bytes / bytes), 1, threads);
  }
};

/// Two functions of x = σh/bound, as their coefficients of the Chebyshev polynomials T_m(x). σ is the sign of a field's
/// weight.
struct Expansion {
  double bound;
  Index measured;                    ///< the products that give moments. The filter needs at least as many
  std::vector<double> filter;        ///< χ is this function times ψ(n)
  std::vector<double> inverse_norm;  ///< (1 − dt²h²)^−½, by which ψ(n) follows from ψ(n±1)
};

/// The functions of x that make a Fermi-Dirac state, likewise: see warm.hpp.
struct WarmSeries {
  double bound;
  std::vector<double> now;     ///< ψ(0) is this times ξ
  std::vector<double> before;  ///< ψ(−1) − i dt hψ(0) is this times ψ(0); or with a time doubler, times its own ξ
};

/// What an expansion finds of one field. Of a field with two members, it is their sum.
struct FieldMoments {
  std::vector<double> moments;  ///< ψ†T_mψ, up to m = 2·measured
  double number = 0;            ///< χ†Γχ
};

using MomentSink = std::function<void(Index field, const FieldMoments&)>;

/// Holds two time levels of a range of fields. A step n takes (ψ(n−1), ψ(n)) to (ψ(n), ψ(n+1)). Sums over fields are
/// over those held.
class FieldStore {
 public:
  virtual ~FieldStore() = default;

  /// Makes room for these fields, in place of those held before, and empties the window.
  virtual void hold(Range fields) = 0;
  /// Sets ψ(−1) and ψ(0) to the vacuum of constant doublets, given the bosons at step 0.
  virtual void start(const Doublets& vacuum, const BosonView& bosons) = 0;
  /// For a warm roster: to the Fermi-Dirac state of those bosons, with the modes of that vacuum for ξ. `progress` gets
  /// the fraction done, from one thread at a time.
  virtual void start_warm(const Doublets& vacuum, const BosonView& bosons, const WarmSeries& series,
                          const std::function<void(double)>& progress) = 0;

  /// The most steps that a window can hold.
  [[nodiscard]] virtual int window() const = 0;
  /// Adds the bosons of one more step to the window.
  virtual void queue(const BosonView& bosons) = 0;
  /// Takes the steps in the window, the first of which is step n. It gives the tallies of those that are `tallied`.
  virtual std::vector<FieldTallies> ride(Index n, std::span<const Index> tallied) = 0;

  /// Takes step n, and sums the forces on the bosons. If `charge` is given, it is filled for n+½ and the step tallied.
  virtual FieldTallies push(Index n, const BosonView& bosons, FermionForce& force, ChargeField* charge) = 0;
  /// The forces that push() gave at step n, which was the last one taken.
  virtual void force(Index n, const BosonView& bosons, FermionForce& force) = 0;

  /// The charge between the two levels held.
  [[nodiscard]] virtual ChargeField charge() const = 0;
  /// The density of N_f at step n, which was the last one taken, among these bosons.
  virtual Lattice<double> number_density(Index n, const BosonView& bosons) = 0;
  /// Likewise the filtered N_f of each field, in the `number` of the result. Its weighted density is added to
  /// `density`, unless that is null.
  virtual FieldTallies filtered_number(Index n, const BosonView& bosons, Lattice<double>* density) = 0;
  /// Re ψ†(n)hψ(n) for each field, in the `energy` of the result, with the h of these bosons.
  virtual FieldTallies energy(Index n, const BosonView& bosons) = 0;
  /// Expands each field at step n, which was the last one taken. Several threads call `sink` at once.
  virtual void expand(Index n, const BosonView& bosons, const Expansion& expansion, const MomentSink& sink) = 0;

  /// One field as numbers of the store's precision, by slot, multiplet, site and component.
  virtual void copy_out(Index field, std::span<std::byte> numbers) const = 0;
  virtual void copy_in(Index field, std::span<const std::byte> numbers) = 0;
};

}  // namespace ewlat::detail
