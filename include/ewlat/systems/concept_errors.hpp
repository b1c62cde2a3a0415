// Short compiler errors for a type that misses a concept. Left alone, a compiler lists every constructor that it tried.
// These guides deduce a stand-in instead, to which the wrong type converts with one failed assertion.
#pragma once

#include <ewlat/systems/coupled_system.hpp>
#include <ewlat/systems/driven_system.hpp>

namespace ewlat {
namespace detail {

struct NotAPotential : QuarticPotential {
  template <class Wrong>
  NotAPotential(const Wrong& /*wrong*/) : QuarticPotential({}) {  // NOLINT(google-explicit-constructor)
    static_assert(Potential<Wrong>,
                  "this type is no ewlat::Potential: it needs const energy(rho, t) and slope(rho, t)");
  }
};

struct NotABackground {
  template <class Wrong>
  NotABackground(const Wrong& /*wrong*/) {  // NOLINT(google-explicit-constructor)
    static_assert(
        Background<Wrong>,
        "this type is no ewlat::Background: it needs const geometry(), model(), duration() and fill(t, fields)");
  }
  static Geometry geometry();
  static Model model();
  static double duration();
  static void fill(double t, BosonFields<>& fields);
};

template <class T>
concept MissesPotential = !Potential<T> && !std::same_as<T, Resources>;
template <class T>
concept MissesBackground = !Background<T> && !is_bosonic_system<T>;

}  // namespace detail

template <detail::MissesPotential Wrong>
BosonicSystem(const Model&, HiggsStart, Leapfrog, Wrong) -> BosonicSystem<detail::NotAPotential>;

template <detail::MissesPotential Wrong>
CoupledSystem(const Model&, const HiggsStart&, const Ensemble&, const Integrator&, Wrong, const Resources& = {})
    -> CoupledSystem<detail::NotAPotential>;

template <detail::MissesBackground Wrong>
DrivenSystem(Wrong, const Ensemble&, const Integrator&, const Resources& = {}) -> DrivenSystem<detail::NotABackground>;

template <detail::MissesBackground Wrong>
PrescribedSystem(Wrong, double) -> PrescribedSystem<detail::NotABackground>;

}  // namespace ewlat
