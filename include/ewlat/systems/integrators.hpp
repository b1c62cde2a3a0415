// The two integrators, and the time steps at which they are stable.
#pragma once

#include <algorithm>
#include <ewlat/fermions/ensemble.hpp>
#include <ewlat/systems/model.hpp>
#include <variant>

namespace ewlat {

/// ψ(n+1) = ψ(n−1) − 2i dt h(n)ψ(n) for the fermions, and kick and drift for the bosons. Second order, and always
/// valid.
struct Leapfrog {
  double dt = 0.05;
};

/// If Y_R = Y_L, the leapfrog of the fermions falls into two independent sublattices in time. This integrator keeps one
/// of each field, for half the memory and half the work. With back-reaction it needs male-female pairs.
struct StaggeredTime {
  double dt = 0.05;
};

using Integrator = std::variant<Leapfrog, StaggeredTime>;

/// A bound on the eigenvalues of h where |Φ| <= largest_higgs. The fermions are stable if dt times it is below 1.
inline double largest_fermion_energy(const FermionCouplings& couplings, double largest_higgs) {
  return 3 * couplings.wilson_r + 3 * std::max(1.0, couplings.wilson_r) + largest_higgs * couplings.yukawa.largest();
}

namespace detail {

inline void check_time_step(double dt) { require_within("dt", dt, 1e-9, 1e3); }

}  // namespace detail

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

inline double time_step(const Integrator& integrator) {
  return std::visit([](const auto& chosen) { return chosen.dt; }, integrator);
}

/// Why staggered time cannot be used, or nothing if it can.
inline std::string obstacle_to_staggering(const Yukawa& yukawa, const Ensemble& ensemble, bool back_reaction) {
  if (!yukawa.left_equals_right()) return "it needs Y_R = Y_L, and these Yukawa couplings join the two sublattices";
  if (back_reaction && !std::holds_alternative<MaleFemale>(ensemble)) {
    return "with back-reaction, the forces of the exact and the probing ensemble need both sublattices";
  }
  return {};
}

inline void check_boson_step(const BosonCouplings& couplings, double dt) {
  check(couplings);
  check_time_step(dt);
  const double limit = 2 / std::sqrt(12 + couplings.am_h * couplings.am_h);
  require(dt < limit, "dt = ", dt, " is unstable: with am_h = ", couplings.am_h, " the bosons need dt < ",
          rounded(limit));
}

/// Why the fermions are unstable at this |Φ|, or nothing if they are not.
inline std::string fermion_instability(const FermionCouplings& couplings, double largest_higgs, double dt) {
  const double limit = 1 / largest_fermion_energy(couplings, largest_higgs);
  if (dt < limit) return {};
  const double mass = largest_higgs * couplings.yukawa.largest();
  return text("dt = ", dt, " is unstable: with wilson_r = ", couplings.wilson_r,
              mass > 0 ? " and a yukawa mass of up to " + rounded(mass) : "", " the fermions need dt < ",
              rounded(limit));
}

inline void check_fermion_step(const Geometry& box, const FermionCouplings& couplings, double largest_higgs,
                               double dt) {
  require_within("wilson_r", couplings.wilson_r, 0.0, 1e3);
  require(couplings.wilson_r > 0 || box.volume() % 2 == 0, "wilson_r = 0 with sites = ", box.name(),
          " has modes of zero energy, and so no unique vacuum: make one side even, or wilson_r positive");
  check_time_step(dt);
  const std::string problem = fermion_instability(couplings, largest_higgs, dt);
  require(problem.empty(), problem);
}

}  // namespace detail

/// StaggeredTime where it is valid, and otherwise the Leapfrog.
inline Integrator fastest_integrator(double dt, const Model& model, const Ensemble& ensemble, bool back_reaction) {
  if (detail::obstacle_to_staggering(model.fermions.yukawa, ensemble, back_reaction).empty()) return StaggeredTime{dt};
  return Leapfrog{dt};
}

}  // namespace ewlat
