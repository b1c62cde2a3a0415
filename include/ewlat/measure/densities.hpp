// Densities of the bosons, for pictures. Both take E and Π at n+½.
#pragma once

#include <ewlat/systems/evolve.hpp>

namespace ewlat {

/// The bosons' energy at each site.
template <System S>
Lattice<double> energy_density(const S& system) {
  const BosonMomenta<>& momenta = system.momenta();
  const auto& potential = system.potential();
  const double g2 = system.model().bosons.g2;
  return make_lattice(system.geometry(), [&](Site x) {
    return detail::kinetic_energy(momenta, g2, x) +
           detail::static_energy(system.fields(), g2, potential, system.time(), x);
  });
}

/// The improved E·B/8π², whose sum over the sites is dN_cs/dt.
template <System S>
Lattice<double> topological_charge_density(const S& system) {
  const BosonMomenta<>& momenta = system.momenta();
  const auto b = detail::magnetic_field_on_links(system.fields().u);
  return make_lattice(system.geometry(), [&](Site x) {
    double sum = 0;
    for (const Axis i : axes) sum += dot(momenta.e[i][x], b[i][x].improved);
    return sum / (8 * std::numbers::pi * std::numbers::pi);
  });
}

}  // namespace ewlat
