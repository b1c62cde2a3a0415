// Short compiler errors for a type that misses a concept. Left alone, a compiler lists every constructor that it tried.
// The systems' deduction guides name a stand-in instead, to which the wrong type converts with one failed assertion.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/systems/model.hpp>

namespace ewlat::detail {

template <class Fields>
struct NotAPotential : QuarticPotential {
  template <class Wrong>
  NotAPotential(const Wrong& /*wrong*/) : QuarticPotential({}) {  // NOLINT(google-explicit-constructor)
    static_assert(PotentialFor<Wrong, Fields>,
                  "this type is no ewlat::Potential, with const energy(rho, t) and slope(rho, t), and no "
                  "ewlat::ScalarPotential, with const energy(scalars, t) and gradient(scalars, t) for any Real");
  }
};

template <class Fields>
struct NotATerm : SingletGradientTerm {
  template <class Wrong>
  NotATerm(const Wrong& /*wrong*/) {  // NOLINT(google-explicit-constructor)
    static_assert(FurtherTerm<Wrong, Fields>,
                  "this type is no ewlat::ActionTerm: it needs const energy(fields, x, t) and "
                  "add_force(force, fields, x, t), for doubles and for SimdReal. Nor is it an "
                  "ewlat::CpOddAngle, with const theta(scalars) and gradient(scalars)");
  }
};

/// The scheme of a stepper, or one failed assertion.
template <class S>
Scheme scheme_of(S stepper) {
  static_assert(Stepper<S>, "this type is no ewlat::Stepper: it needs a member dt, and a const step(BosonMotion&)");
  if constexpr (Stepper<S>) return Scheme(std::move(stepper));
  return Scheme(Leapfrog{});
}

template <class V, class Fields>
using CheckedPotential = std::conditional_t<PotentialFor<V, Fields>, V, NotAPotential<Fields>>;
template <class Term, class Fields>
using CheckedTerm = std::conditional_t<FurtherTerm<Term, Fields>, Term, NotATerm<Fields>>;

}  // namespace ewlat::detail
