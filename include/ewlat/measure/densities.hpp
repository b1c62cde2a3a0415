// Densities of the bosons, for pictures. Both take the momenta as the system gives them: at n+½ for the Leapfrog.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/bosons/cp_odd_motion.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/io/observable_table.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/systems/engine.hpp>
#include <ewlat/systems/start_from.hpp>

namespace ewlat {
namespace detail {

/// Momenta of the system, with the electric field for E.
template <System S, class Momenta>
Momenta with_electric_field(const S& system, Momenta momenta) {
  if constexpr (requires { system.action().cp_odd(); }) {
    with_view(system, [&](const BosonView& f) {
      add_cp_odd_shift<FieldsIn<S>>(momenta.e, -1, f, system.action(), system.model().bosons.g2);
    });
  }
  return momenta;
}

}  // namespace detail

/// The system's momenta, with the electric field for E. The two differ only under a CP-odd term, by g²θB/8π².
template <System S>
auto velocities(const S& system) {
  return detail::with_electric_field(system, detail::momenta_of(system));
}

/// The bosons' energy at each site, with any counterterm.
template <System S>
Lattice<double> energy_density(const S& system) {
  const auto momenta = velocities(system);
  const auto& fields = detail::fields_of(system);
  const auto& action = system.action();
  std::optional<Lattice<double>> counterterm;
  if constexpr (detail::OnEngine<S>) counterterm = engine_of(system).counterterm_energy();
  return make_lattice(fields.geometry(), [&](Site x) -> double {
    return detail::kinetic_energy(momenta, system.model().bosons, x) + action.energy(fields, x, system.time()) +
           (counterterm ? (*counterterm)[x] : 0);
  });
}

/// The improved E·B/8π², whose sum over the sites is dN_cs/dt.
template <System S>
Lattice<double> topological_charge_density(const S& system) {
  const auto momenta = velocities(system);
  const auto b = detail::magnetic_field_on_links(detail::fields_of(system).u);
  return make_lattice(b.geometry(), [&](Site x) {
    double sum = 0;
    for (const Axis i : axes) sum += dot(momenta.e[i][x], b[i][x].improved);
    return sum / (8 * std::numbers::pi * std::numbers::pi);
  });
}

/// ρ/(v²/2) on the layer through the middle of the box, as a table of mH_t, x, y and higgs2.
template <detail::WithFields S>
ObservableTable higgs_slice(const S& system) {
  const BosonCouplings& couplings = system.model().bosons;
  return detail::with_view(system, [&](const detail::BosonView& f) {
    const Geometry& box = f.geometry();
    ObservableTable table({"mH_t", "x", "y", "higgs2"}, {});
    for (int y = 0; y < box[axis_y]; ++y) {
      for (int x = 0; x < box[axis_x]; ++x) {
        table.rows.push_back({detail::mh_t_of(system), 1.0 * x, 1.0 * y,
                              norm2(f.doublet(0)[box.site(x, y, box[axis_z] / 2)]) / couplings.vacuum_rho()});
      }
    }
    return table;
  });
}

}  // namespace ewlat
