// The two systems without fermions, and the members that every system has.
#pragma once

#include <ewlat/systems/concept_errors.hpp>
#include <ewlat/systems/dynamic_bosons.hpp>
#include <ewlat/systems/engine.hpp>
#include <ewlat/systems/prescribed_bosons.hpp>
#include <ewlat/systems/start_from.hpp>

namespace ewlat {
namespace detail {

template <class V, class Fields, class... Terms>
concept Theory = FieldContent<Fields> && PotentialFor<V, Fields> &&(FurtherTerm<Terms, Fields>&&...);

template <class V, class Fields, class... Terms>
using BosonsOf = BosonsUnder<Fields, Action<Fields, V, Terms...>>;

/// An engine, with the type of its bosons. All that the members give belongs to the step n.
template <std::derived_from<AnyBosons> BosonsType>
class SystemOf {
 public:
  using Bosons = BosonsType;
  static constexpr bool dynamic = std::derived_from<Bosons, ResponsiveBosons>;

  void advance(Index steps = 1) { engine_->advance(steps); }

  [[nodiscard]] const Model& model() const { return bosons().model(); }
  [[nodiscard]] const Geometry& geometry() const { return bosons().geometry(); }
  [[nodiscard]] double dt() const { return bosons().dt(); }
  [[nodiscard]] Index step() const { return bosons().step(); }
  /// That of the start, plus n dt. It is in lattice units.
  [[nodiscard]] double time() const { return bosons().time(); }

  /// The gauge fields and the scalars. In dynamical bosons this and momenta() are plain copies. The first call makes
  /// one, and from then on each advance() brings it up to date.
  [[nodiscard]] const typename Bosons::Fields& fields() const { return bosons().fields(); }
  /// At n+½. With a stepper other than the Leapfrog they are at n.
  [[nodiscard]] decltype(auto) momenta() const { return bosons().momenta(); }
  /// At n, as a copy. With the Leapfrog they are the mean over n±½. With back-reaction, all ranks must call it.
  [[nodiscard]] auto momenta_at_step() const {
    return bosons().momenta_at_step(engine_->fermions() != nullptr ? engine_->fermions()->force() : nullptr);
  }

  [[nodiscard]] decltype(auto) potential() const { return bosons().potential(); }
  /// The sum of all the terms of the bosons' action. It is an ActionTerm.
  [[nodiscard]] decltype(auto) action() const { return bosons().action(); }

  /// N_cs, counted on from that of the start, with the improved and with the plain E·B.
  [[nodiscard]] double chern_simons() const { return bosons().chern_simons().improved; }
  [[nodiscard]] double chern_simons_clover() const { return bosons().chern_simons().clover; }

  /// The length of the background, as m_H t.
  [[nodiscard]] double natural_end() const requires(!dynamic) { return bosons().natural_end(); }

  /// With any counterterm. With the Leapfrog, its kinetic part is the mean over n±½.
  [[nodiscard]] double boson_energy() const requires dynamic {
    const auto added = engine_->counterterm_energy();
    return bosons().energy() + (added ? sum_over_sites(geometry(), [&](Site x) { return (*added)[x]; }) : 0);
  }

  /// The largest violation of Gauss's laws. With back-reaction it is at the rounding level of the fermions' precision.
  [[nodiscard]] double gauss_residue() const requires dynamic {
    return bosons().packed().gauss_residue(engine_->fermions() != nullptr ? engine_->fermions()->charge() : nullptr);
  }

  friend const Bosons& bosons_of(const SystemOf& system) { return system.bosons(); }
  friend Engine& engine_of(SystemOf& system) { return *system.engine_; }
  friend const Engine& engine_of(const SystemOf& system) { return *system.engine_; }

 protected:
  explicit SystemOf(std::unique_ptr<Bosons> bosons) : engine_(std::make_unique<Engine>(std::move(bosons))) {}

  [[nodiscard]] const Bosons& bosons() const { return static_cast<const Bosons&>(engine_->bosons()); }

 private:
  Cloned<Engine> engine_;
};

}  // namespace detail

inline namespace EWLAT_SIMD {

/// The gauge field and the scalars on their own. V is a Potential or a ScalarPotential. The further Terms, each an
/// ActionTerm or a CpOddAngle, are added to the action.
template <class V = QuarticPotential, class Fields = BosonFields<>, class... Terms>
requires detail::Theory<V, Fields, Terms...>
class BosonicSystem : public detail::SystemOf<detail::BosonsOf<V, Fields, Terms...>> {
  using Base = detail::SystemOf<detail::BosonsOf<V, Fields, Terms...>>;

 public:
  /// S is a Stepper.
  template <class S = Leapfrog>
  BosonicSystem(const Model& model, detail::StartOf<Fields> start, S stepper, V potential, Terms... terms)
      : Base(Base::Bosons::make(
            model, std::move(start), detail::scheme_of(std::move(stepper)),
            detail::Action<Fields, V, Terms...>(model.bosons, std::move(potential), std::move(terms)...),
            detail::number_of_stepper<S>)) {}

  template <class S = Leapfrog>
  BosonicSystem(const Model& model, HiggsStart start, S stepper = {}) requires std::same_as<V, QuarticPotential>
      : BosonicSystem(model, std::move(start), std::move(stepper), QuarticPotential(model.bosons)) {}
};

template <int Doublets, int Singlets, class V, class... Terms, class S = Leapfrog,
          class Fields = BosonFields<double, Doublets, Singlets>>
BosonicSystem(const Model&, ScalarStart<Doublets, Singlets>, S, V, Terms...)
    -> BosonicSystem<detail::CheckedPotential<V, Fields>, Fields, detail::CheckedTerm<Terms, Fields>...>;

/// Bosons that follow the path of B, which is a Background.
template <class B>
class PrescribedSystem : public detail::SystemOf<detail::PrescribedBosons> {
 public:
  explicit PrescribedSystem(B background, double dt = precise_preset.dt)
      : SystemOf(std::make_unique<Bosons>(detail::AnyBackground::of(std::move(background)), dt)) {}
};

}  // namespace EWLAT_SIMD

}  // namespace ewlat
