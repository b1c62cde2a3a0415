// All the couplings of a simulation, and its unit of time.
#pragma once

#include <ewlat/bosons/couplings.hpp>
#include <ewlat/bosons/scheme.hpp>
#include <ewlat/fermions/yukawa.hpp>

namespace ewlat {

struct Model {
  BosonCouplings bosons{};
  FermionCouplings fermions{};
};

/// The number of steps from 0 to the time m_H t.
inline Index steps_until(double mh_t, const Model& model, double dt) {
  detail::check(model.bosons);
  detail::check_time_step(dt);
  const double per_step = model.bosons.am_h * dt;
  const double steps = std::round(mh_t / per_step);
  detail::require(steps >= 0 && steps <= limits::steps, "a run until m_H t = ", mh_t, " with dt = ", dt, " has ", steps,
                  " steps, but the limit is ", limits::steps, ": m_H t must be from 0 to ", limits::steps * per_step);
  return static_cast<Index>(steps);
}

namespace detail {

/// v/√2.
inline double vacuum_higgs(const Model& model) { return std::sqrt(model.bosons.vacuum_rho()); }

}  // namespace detail
}  // namespace ewlat
