// The two integrators of the fermions, and the time steps at which they are stable.
#pragma once

#include <ewlat/bosons/scheme.hpp>
#include <ewlat/fermions/dirac_operator.hpp>
#include <ewlat/fermions/ensemble.hpp>
#include <ewlat/lattice/geometry.hpp>
#include <variant>

namespace ewlat {

/// The leapfrog of the fermions has twice the solutions that physics needs. This integrator leaves none of them unused,
/// for half the memory and half the work.
///
/// If Y_R = Y_L, they fall into two independent sublattices in time, and riding fermions and pairs keep one of each
/// field. With back-reaction, the exact and the probing ensemble need both sublattices. Two of their members then share
/// a field, which needs couplings that are real, and the same for up and down.
struct StaggeredTime {
  double dt = precise_preset.dt;
};

using Integrator = std::variant<Leapfrog, StaggeredTime>;

namespace detail {

inline double time_step(const Integrator& integrator) {
  return std::visit([](const auto& chosen) { return chosen.dt; }, integrator);
}

/// Why staggered time cannot be used, or nothing if it can.
inline std::string obstacle_to_staggering(const Yukawa& yukawa, const Ensemble& ensemble, bool back_reaction) {
  if (back_reaction && !std::holds_alternative<MaleFemale>(ensemble)) {
    if (commutes_with_time_reversal(yukawa)) return {};
    return "with back-reaction two members must share a field, "
           "which needs Yukawa couplings that are real, and the same for up and down";
  }
  if (!yukawa.left_equals_right()) return "it needs Y_R = Y_L, and these Yukawa couplings join the two sublattices";
  return {};
}

/// Why the fermions are unstable at this |Φ|, or nothing if they are not.
inline std::string fermion_instability(const DiracOperator& h, double largest_higgs, double dt) {
  const double limit = 1 / h.bound(largest_higgs);
  if (dt < limit) return {};
  const double mass = largest_higgs * h.yukawa().largest();
  return text("dt = ", dt, " is unstable: with wilson_r = ", h.wilson().doublet,
              mass > 0 ? " and a yukawa mass of up to " + rounded(mass) : "", " the fermions need dt < ",
              rounded(limit));
}

inline void check_fermion_step(const Geometry& box, const DiracOperator& h, double largest_higgs, double dt) {
  require_within("wilson_r", h.wilson().doublet, 0.0, 1e3);
  require(h.wilson().doublet > 0 || box.volume() % 2 == 0, "wilson_r = 0 with sites = ", box.name(),
          " has modes of zero energy, and so no unique vacuum: make one side even, or wilson_r positive");
  check_time_step(dt);
  const std::string problem = fermion_instability(h, largest_higgs, dt);
  require(problem.empty(), problem);
}

}  // namespace detail
}  // namespace ewlat
