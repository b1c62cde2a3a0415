// Densities of the bosons, for pictures. Both take the momenta as the system gives them: at n+½ for the Leapfrog.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/cp_odd_motion.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/systems/system.hpp>

namespace ewlat {

/// The system's momenta, with the electric field for E. The two differ only under a CP-odd term, by g²θB/8π².
template <System S>
auto velocities(const S& system) {
  auto momenta = system.momenta();
  if constexpr (requires { system.action().cp_odd(); }) {
    if (!system.action().cp_odd()) return momenta;
    const auto& f = system.fields();
    const auto theta = make_lattice(f.geometry(), [&](Site x) { return system.action().theta(scalars_at(f, x)); });
    const auto shift = detail::cp_odd_shift(f.u, theta, system.model().bosons.g2);
    for (const Axis j : axes) for_each_site(f.geometry(), [&](Site x) { momenta.e[j][x] -= shift[j][x]; });
  }
  return momenta;
}

/// The bosons' energy at each site.
template <System S>
Lattice<double> energy_density(const S& system) {
  const auto& fields = system.fields();
  const auto momenta = velocities(system);
  const auto& action = system.action();
  const double g2 = system.model().bosons.g2;
  return make_lattice(fields.geometry(), [&](Site x) -> double {
    return detail::kinetic_energy(momenta, g2, x) + action.energy(fields, x, system.time());
  });
}

/// The improved E·B/8π², whose sum over the sites is dN_cs/dt.
template <System S>
Lattice<double> topological_charge_density(const S& system) {
  const auto momenta = velocities(system);
  const auto b = detail::magnetic_field_on_links(system.fields().u);
  return make_lattice(b.geometry(), [&](Site x) {
    double sum = 0;
    for (const Axis i : axes) sum += dot(momenta.e[i][x], b[i][x].improved);
    return sum / (8 * std::numbers::pi * std::numbers::pi);
  });
}

}  // namespace ewlat
