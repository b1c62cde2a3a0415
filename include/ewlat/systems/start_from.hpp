// The present state of a system, as the start of another.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/systems/reading.hpp>

namespace ewlat {
namespace detail {

/// Of a start that is taken from a system now. A user's own system may lack an action and an N_cs.
template <System S>
StartOrigin origin_of(const S& system) {
  StartOrigin origin{system.model().bosons, {}, system.dt(), mh_t_of(system)};
  if constexpr (requires { system.action(); }) origin.couplings = declared_couplings(system.action());
  if constexpr (requires { system.action().matching(); }) origin.matching = system.action().matching();
  if constexpr (requires { system.chern_simons(); }) origin.chern_simons = system.chern_simons();
  if constexpr (requires { system.chern_simons_clover(); }) origin.chern_simons_clover = system.chern_simons_clover();
  return origin;
}

}  // namespace detail

/// The fields of a system and their momenta, at its present step. A system that starts from them goes on as this one.
template <System S>
auto start_from(const S& system) {
  ScalarStart start(detail::fields_of(system), detail::momenta_at_step(system));
  start.origin = detail::origin_of(system);
  return start;
}

}  // namespace ewlat
