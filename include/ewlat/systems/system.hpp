// What a system is.
#pragma once

#include <concepts>
#include <ewlat/systems/model.hpp>

namespace ewlat {

/// Anything that evolve() can take through time. An observer may ask it for more, such as fields().
template <class S>
concept System = requires(S& system, const S& now) {
  system.advance(Index{1});
  { now.step() } -> std::convertible_to<Index>;
  { now.dt() } -> std::convertible_to<double>;
  { now.time() } -> std::convertible_to<double>;  // in lattice units
  { now.model() } -> std::convertible_to<Model>;
};

namespace detail {

double mh_t_of(const System auto& system) { return system.model().bosons.am_h * system.time(); }

}  // namespace detail
}  // namespace ewlat
