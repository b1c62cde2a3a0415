// Bosons under some action, in some precision, as the systems, the flow and the heat bath move them.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/bosons/view.hpp>
#include <ewlat/core/archive.hpp>
#include <memory>
#include <optional>

namespace ewlat::detail {

/// With a CP-odd term it must be the leapfrog's.
struct Drift {
  Turn turn;
  double h;
  Index step = 0;         ///< at which the step ends that it belongs to
  bool reversed = false;  ///< with a CP-odd term, whether the directions take their turns from z to x
};

struct Kick {
  double t;
  double h;
};

template <FieldContent Fields>
class MovingBosons {
 public:
  virtual ~MovingBosons() = default;
  [[nodiscard]] virtual std::unique_ptr<MovingBosons> clone() const = 0;

  /// Fields without B leave it as it is, which at first is zero.
  virtual void pack(const Fields& f) = 0;
  virtual void pack(const MomentaOf<Fields>& p) = 0;
  /// Puts a start on Gauss's law, which counts the charge of any fermions.
  virtual void place(const StartOf<Fields>& start, const ChargeField* fermions) = 0;
  virtual void unpack(Fields& f) const = 0;
  virtual void unpack(MomentaOf<Fields>& p) const = 0;
  [[nodiscard]] virtual Fields fields() const = 0;
  /// As they are, or would be after a kick by the action and any fermions.
  [[nodiscard]] virtual MomentaOf<Fields> momenta(std::optional<Kick> after, const FermionForce* fermions) const = 0;
  [[nodiscard]] virtual BosonView view() const = 0;

  virtual void save(ArchiveWriter& file) const = 0;
  virtual void load(const ArchiveReader& file, BothForms<double> n_cs) = 0;

  /// From now on N_cs follows the drifts, from this value. `every` is as for Model::n_cs_every. A flow has no
  /// need to smooth rough links for that.
  virtual void count_chern_simons(Index every, BothForms<double> value, bool may_smooth) = 0;
  /// θ has no part in the static energy, so a flow or a heat bath can do without it.
  virtual void drop_theta() = 0;
  /// That of their action.
  [[nodiscard]] virtual const Matching& matching() const = 0;
  virtual void match(const Matching& matching) = 0;

  /// Gives the largest |hE/2|, or NaN if the links are lost. A kick that follows in the same call finds them in cache.
  virtual double drift(const Drift& drift, std::optional<Kick> then) = 0;
  virtual void kick(const Kick& kick) = 0;
  virtual void kick(const FermionForce& force, double h) = 0;
  /// Sets all the momenta to zero.
  virtual void stop() = 0;

  [[nodiscard]] virtual BothForms<double> chern_simons() const = 0;
  [[nodiscard]] virtual double kinetic_energy() = 0;
  [[nodiscard]] virtual double static_energy(double t) const = 0;
  /// The largest component of Gauss's laws, given the charge of any fermions that act back.
  [[nodiscard]] virtual double gauss_residue(const ChargeField* fermions) const = 0;
};

}  // namespace ewlat::detail
