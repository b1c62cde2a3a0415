// What the table of a run says about its energy.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/systems/sea_pull.hpp>

#if EWLAT_DEFINITIONS
#include <ewlat/systems/counterterm.hpp>
#endif

namespace ewlat {

/// The largest change of the conserved energy from the time m_H t = `since` on, as a share of the bosons' largest
/// energy. That is energy_bosons, and with back-reaction its sum with energy_fermions. It falls as dt².
double energy_drift(const ObservableTable& table, bool back_reaction, double since = 0);

/// The energy that has changed hands by the last row of a run with back-reaction.
struct EnergyExchange {
  double bosons;   ///< at the start, without the counterterm
  double sea;      ///< the change of the energy of the fermions' vacuum with the mean ρ
  double taken;    ///< by the fermions, beyond that. A negative one is the ensemble's noise
  double tadpole;  ///< the sea's pull in the vacuum, over μ². A counterterm cancels it
};

/// The table needs energy_bosons, energy_fermions and higgs2, and higgs2_2 if the fermions couple to a second doublet.
EnergyExchange energy_exchange(const ObservableTable& table, const Geometry& box, const Model& model, double dt,
                               const BosonContent& content = {});

#if EWLAT_DEFINITIONS

EWLAT_INLINE double energy_drift(const ObservableTable& table, bool back_reaction, double since) {
  const std::vector<double> times = detail::required_column(table, "mH_t");
  const std::vector<double> bosons = detail::required_column(table, BosonEnergy::name);
  const std::vector<double> fermions =
      back_reaction ? detail::required_column(table, FermionEnergy::name) : std::vector(times.size(), 0.0);
  const std::size_t first = std::ranges::lower_bound(times, since) - times.begin();
  double drift = 0;
  double largest = 0;
  for (std::size_t row = first; row < times.size(); ++row) {
    drift = std::max(drift, std::abs(bosons[row] + fermions[row] - bosons[first] - fermions[first]));
    largest = std::max(largest, std::abs(bosons[row]));
  }
  return drift > 0 ? drift / largest : 0;
}

EWLAT_INLINE EnergyExchange energy_exchange(const ObservableTable& table, const Geometry& box, const Model& model,
                                            double dt, const BosonContent& content) {
  using namespace detail;
  const double bosons = required_column(table, BosonEnergy::name).front();
  const double fermions = required_column(table, FermionEnergy::name).back();
  if (model.fermions.yukawa.largest() == 0) return {bosons, 0, fermions, 0};
  const Counterterm counterterm(box, model, dt, content);
  const auto rho_in = [&](std::size_t row) {
    return [&, row](int a) {
      return required_column(table, a == 0 ? Higgs2::name : SecondHiggs2::name)[row] * model.bosons.vacuum_rho();
    };
  };
  const double added = model.fermions.counterterm ? counterterm.energy_at(counterterm.scaled_to(rho_in(0))) : 0;
  const auto sea_in = [&](std::size_t row) { return counterterm.sea_at(box, dt, rho_in(row)); };
  const bool warm = model.fermion_temperature || content.fermion_ground_state;
  const double sea = sea_in(table.rows.size() - 1) - (warm ? sea_in(0) : 0);
  return {bosons - static_cast<double>(box.volume()) * added, sea, fermions - sea,
          counterterm.pull().slope / model.bosons.mu2()};
}

#endif

}  // namespace ewlat
