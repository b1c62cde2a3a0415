// The gauge field and the scalars on their own.
#pragma once

#include <ewlat/systems/boson_members.hpp>
#include <ewlat/systems/concept_errors.hpp>
#include <ewlat/systems/dynamic_bosons.hpp>

namespace ewlat {
namespace detail {

template <class V, class Fields, class... Terms>
concept Theory = FieldContent<Fields> && PotentialFor<V, Fields> &&(FurtherTerm<Terms, Fields>&&...);

template <class V, class Fields, class... Terms>
using BosonsOf = DynamicBosons<Fields, Action<Fields, V, Terms...>>;

}  // namespace detail

inline namespace EWLAT_SIMD {

/// V is a Potential or a ScalarPotential. The further Terms, each an ActionTerm or a CpOddAngle, are added to the
/// action.
template <class V = QuarticPotential, class Fields = BosonFields<>, class... Terms>
requires detail::Theory<V, Fields, Terms...>
class BosonicSystem
    : public detail::BosonMembers<BosonicSystem<V, Fields, Terms...>, detail::BosonsOf<V, Fields, Terms...>> {
  using Bosons = detail::BosonsOf<V, Fields, Terms...>;
  using Start = detail::StartOf<Fields>;

 public:
  /// S is a Stepper.
  template <class S = Leapfrog>
  BosonicSystem(const Model& model, Start start, S stepper, V potential, Terms... terms)
      : start_(std::move(start)),
        bosons_(model, start_, detail::scheme_of(std::move(stepper)),
                {model.bosons.g2, std::move(potential), std::move(terms)...}, detail::number_of_stepper<S>) {
    rewind(detail::Internal{});
  }

  template <class S = Leapfrog>
  BosonicSystem(const Model& model, HiggsStart start, S stepper, V potential, Terms... terms)
      : BosonicSystem(model, Start(std::move(start)), std::move(stepper), std::move(potential), std::move(terms)...) {}

  template <class S = Leapfrog>
  BosonicSystem(const Model& model, HiggsStart start, S stepper) requires std::same_as<V, QuarticPotential>
      : BosonicSystem(model, std::move(start), std::move(stepper), QuarticPotential(model.bosons)) {}

  template <class S = Leapfrog>
  BosonicSystem(const Model& model, Start start, S stepper) requires std::same_as<V, QuarticPotential>
      : BosonicSystem(model, std::move(start), std::move(stepper), QuarticPotential(model.bosons)) {}

  void advance(Index steps = 1) {
    detail::check_advance(*this, steps);
    gate_.pass([&] {
      for (Index left = steps; left > 1; --left) bosons_.take_step(false);
      if (steps > 0) take_step(detail::Internal{}, true);
    });
  }

  // For the systems that add fermions, and for checkpoints.

  [[nodiscard]] const Bosons& bosons(detail::Internal /*key*/) const { return bosons_; }
  [[nodiscard]] const detail::Gate& gate(detail::Internal /*key*/) const { return gate_; }
  [[nodiscard]] detail::Gate& gate(detail::Internal /*key*/) { return gate_; }
  [[nodiscard]] double fermion_vacuum(detail::Internal /*key*/) const { return start_.fermion_vacuum; }
  [[nodiscard]] std::pair<Bosons, Start> dismantle(detail::Internal /*key*/) && {
    return {std::move(bosons_), std::move(start_)};
  }

  void rewind(detail::Internal /*key*/) { bosons_.begin(start_, detail::ChargeField(start_.geometry()), nullptr); }
  /// Unless the step is `observed`, only the fields and N_cs may be read after it.
  void take_step(detail::Internal /*key*/, bool observed) {
    bosons_.take_step(observed);
    bosons_.publish_fields();
  }

  /// Shows the fields of each of the coming steps, and stays where it is.
  void preview(detail::Internal /*key*/, Index steps, const std::function<void(detail::BosonView)>& show) const {
    Bosons ahead = bosons_;
    for (Index i = 0; i < steps; ++i) {
      ahead.take_step(false);
      ahead.publish_fields();
      show(ahead.fields());
    }
  }

  [[nodiscard]] detail::StoredParameters parameters(detail::Internal /*key*/) const {
    return detail::joined(bosons_.parameters(), {{"fermion_vacuum", start_.fermion_vacuum, 0}});
  }
  void save(detail::ArchiveWriter& file) const {
    bosons_.save(file);
    detail::for_each_lattice_of_start(detail::field_saver(file, "bosons/start_"), start_);
  }
  void load(const detail::ArchiveReader& file) {
    bosons_.load(file);
    start_.u.reset();
    start_.e.reset();
    if (file.length("bosons/start_U_x") > 0) start_.u.emplace(start_.geometry());
    if (file.length("bosons/start_E_x") > 0) start_.e.emplace(start_.geometry());
    detail::for_each_lattice_of_start(detail::field_loader(file, "bosons/start_"), start_);
  }

 private:
  Start start_;
  Bosons bosons_;
  detail::Gate gate_;
};

template <class S = Leapfrog>
BosonicSystem(const Model&, HiggsStart, S) -> BosonicSystem<>;
template <class S = Leapfrog>
BosonicSystem(const Model&, ScalarStart<1, 0>, S) -> BosonicSystem<>;

template <class V, class... Terms, class S = Leapfrog>
BosonicSystem(const Model&, HiggsStart, S, V, Terms...)
    -> BosonicSystem<detail::CheckedPotential<V, BosonFields<>>, BosonFields<>,
                     detail::CheckedTerm<Terms, BosonFields<>>...>;

template <int Doublets, int Singlets, class V, class... Terms, class S = Leapfrog,
          class Fields = BosonFields<double, Doublets, Singlets>>
BosonicSystem(const Model&, ScalarStart<Doublets, Singlets>, S, V, Terms...)
    -> BosonicSystem<detail::CheckedPotential<V, Fields>, Fields, detail::CheckedTerm<Terms, Fields>...>;

}  // namespace EWLAT_SIMD

/// The fields of a system and their momenta, at its present step. A system that starts from them goes on as this one.
template <System S>
auto start_from(const S& system) {
  return ScalarStart(system.fields(), system.momenta_at_step());
}

}  // namespace ewlat
