// All the couplings of a simulation, and its unit of time.
#pragma once

#include <ewlat/bosons/couplings.hpp>
#include <ewlat/bosons/fields.hpp>
#include <ewlat/bosons/scheme.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/fermions/yukawa.hpp>
#include <optional>

namespace ewlat {

struct Model {
  BosonCouplings bosons{};
  FermionCouplings fermions{};
  /// The steps between the sums of N_cs in dynamical bosons. 1 is the paper's rule, and 0 is as often as they need.
  Index n_cs_every = precise_preset.n_cs_every;
  /// In lattice units. The fermions then start in the Fermi-Dirac state of the first bosons, and 0 is their ground
  /// state. Without one, the start or the background says where they start.
  std::optional<double> fermion_temperature{};
  /// θ is measured from its value at this share of the vacuum's ρ; 0 takes it as it is written. In the continuum that
  /// changes nothing. On the lattice a constant in θ acts at order a², and does so least from a middle value.
  double theta_zero = precise_preset.theta_zero;
  /// Whether thermal_start() gives the scalars their true thermal masses, in place of those of the lattice.
  bool thermal_masses = precise_preset.thermal_masses;
  PhotonField magnetic_field = precise_preset.magnetic_field;
};

/// The same model with the settings of a preset. Its other settings belong to the stepper and the ensemble.
inline Model with_preset(Model model, const Preset& preset) {
  model.fermions = {preset.wilson_r,       std::move(model.fermions.yukawa),
                    preset.singlet_wilson, preset.counterterm,
                    preset.dirac,          preset.fermion_number};
  model.n_cs_every = preset.n_cs_every;
  model.theta_zero = preset.theta_zero;
  model.thermal_masses = preset.thermal_masses;
  model.magnetic_field = preset.magnetic_field;
  return model;
}

/// BosonContent::fermion_ground_state for this start. Massless fermions do not feel the scalars.
template <int Doublets, int Singlets>
bool needs_ground_state(const ScalarStart<Doublets, Singlets>& start, const Model& model) {
  return !has_unit_links(start) || (start.fermion_ground_state && model.fermions.yukawa.largest() > 0);
}

/// The number of steps to the time m_H t, in a run that begins at m_H t = `first`.
inline Index steps_until(double mh_t, const Model& model, double dt, double first = 0) {
  detail::check(model.bosons);
  detail::check_time_step(dt);
  const double per_step = model.bosons.am_h * dt;
  const double steps = std::round((mh_t - first) / per_step);
  detail::require(!(steps < 0), "until = ", mh_t, " is in the past: the run begins at m_H t = ", first);
  detail::require(steps <= limits::steps, "a run until m_H t = ", mh_t, " with dt = ", dt, " has ", steps,
                  " steps, but the limit is ", limits::steps, ": m_H t must be at most ",
                  first + limits::steps * per_step);
  return static_cast<Index>(steps);
}

namespace detail {

/// v/√2.
inline double vacuum_higgs(const Model& model) { return std::sqrt(model.bosons.vacuum_rho()); }

/// A bound on the Yukawa masses among these doublets.
inline double largest_mass(const Yukawa& y, const Doublets& doublets) {
  double mass = 0;
  for (int a = 0; a < y.doublets(); ++a) mass += y.largest(a) * std::sqrt(norm2(doublets.at(a)));
  return mass;
}

/// The largest Yukawa mass in the vacuum, over the largest coupling. It is 0 where the vacuum is not known: the systems
/// check the masses at every step.
inline double higgs_in_vacuum(const Model& model, const BosonContent& content) {
  const Yukawa& y = model.fermions.yukawa;
  if (content.vacuum.empty() || y.largest() == 0) return content.doublets == 1 ? vacuum_higgs(model) : 0;
  return largest_mass(y, content.vacuum) / y.largest();
}

/// The doublets in the vacuum, up to the last that the fermions couple to. Throws InvalidInput if the counterterm
/// cannot be taken there.
inline Doublets coupled_vacuum(const Model& model, const BosonContent& content) {
  const Yukawa& y = model.fermions.yukawa;
  require(!content.vacuum.empty() || content.doublets == 1,
          "the counterterm needs the vacuum of these doublets: give the potential a member vacuum(), or set "
          "FermionCouplings::counterterm to false");
  Doublets vacuum = content.vacuum.empty() ? Doublets{{vacuum_higgs(model)}} : content.vacuum;
  vacuum.resize(y.doublets());
  require(largest_mass(y, vacuum) > 1e-6 * y.largest() * vacuum_higgs(model),
          "the doublets that the fermions couple to are zero in the vacuum, where the counterterm is taken: couple "
          "them to another, or set FermionCouplings::counterterm to false");
  return vacuum;
}

}  // namespace detail
}  // namespace ewlat
