// Wraps a system and its columns as a Simulation.
#pragma once

#include <ewlat/ewlat.hpp>
#include <ewlat/ext/snapshot.hpp>

#include "plan.hpp"

namespace program {

template <ewlat::System S>
class SimulationOf final : public Simulation {
  static constexpr bool has_fermions = requires(const S& system) { system.footprint(); };

 public:
  SimulationOf(S system, const Plan& plan)
      : system_(std::move(system)), measuring_(plan.measuring), ranks_(plan.resources.ranks) {
    table_.names = {"mH_t"};
    if constexpr (has_fermions) {
      if (measuring_.particles_every > 0) track_particles(system_, measuring_.particles_every, measuring_.particle_bin);
    }
  }

  template <ewlat::Observable<S>... Columns>
  void add(Columns... columns) {
    (table_.names.emplace_back(columns.name), ...);
    (columns_.emplace_back(std::move(columns)), ...);
  }

  [[nodiscard]] ewlat::Index step() const override { return system_.step(); }
  [[nodiscard]] std::string header() const override { return table_.csv_header(); }

  void check(const ewlat::Schedule& schedule) const override { ewlat::last_step(system_, schedule); }
  bool evolve(const ewlat::Schedule& schedule, Recorder& recorder) override {
    using namespace ewlat;
    const auto snapshot = [&](const S& now) {
      const SnapshotOf content = measuring_.snapshot_fields ? SnapshotOf::densities_and_fields : SnapshotOf::densities;
      save_snapshot(recorder.snapshot_path(), now, content, *ranks_);
    };
    const auto spectra = [&](const S& now) { recorder.add(spectra_file, boson_spectra(now).table()); };
    const auto particles = [&]([[maybe_unused]] const S& now) {
      if constexpr (has_fermions) {
        const ParticleSpectrum spectrum = particle_spectrum(now, measuring_.particle_bin);
        recorder.add(particles_file, spectrum.table());
        recorder.add(particle_totals_file, spectrum.totals());
      }
    };
    const auto row = [&](const S& now) {
      table_.rows = {{now.model().bosons.am_h * now.time()}};
      for (auto& column : columns_) table_.rows[0].push_back(column(now));
      recorder.add(table_file, table_);
    };
    return ewlat::evolve(system_, schedule, AtEvery{measuring_.snapshot_every, snapshot},
                         AtEvery{measuring_.spectra_every, spectra}, AtEvery{measuring_.particles_every, particles},
                         row);
  }

  void save(const std::filesystem::path& file, const std::string& notes, const ewlat::Ranks& ranks) const override {
    ewlat::save_checkpoint(file, system_, notes, ranks);
  }
  void load(const std::filesystem::path& file, const ewlat::Ranks& ranks) override {
    ewlat::load_checkpoint(file, system_, ranks);
  }

 private:
  S system_;
  Measuring measuring_;
  std::shared_ptr<const ewlat::Ranks> ranks_;
  ewlat::ObservableTable table_;  ///< with the last row only
  std::vector<std::function<double(const S&)>> columns_;
};

/// The columns of every program, and then `more`. Three colours add B and L, and cooling its two columns.
template <ewlat::System S, ewlat::Observable<S>... More>
std::unique_ptr<Simulation> simulation_of(S system, const Plan& plan, More... more) {
  using namespace ewlat;
  auto simulation = std::make_unique<SimulationOf<S>>(std::move(system), plan);
  simulation->add(Higgs2{}, ChernSimons{}, ChernSimonsClover{}, Winding{}, SmoothWinding{}, FermionNumber{},
                  FermionNumberError{}, more...);
  if (plan.model.fermions.yukawa.colours() == 3)
    simulation->add(BaryonNumber{}, BaryonNumberError{}, LeptonNumber{}, LeptonNumberError{});
  if (plan.measuring.cool > 0) {
    const CooledColumns cooling(plan.measuring.cool);
    simulation->add(cooling.chern_simons(), cooling.winding());
  }
  return simulation;
}

}  // namespace program
