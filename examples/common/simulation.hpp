// A system with its columns, whatever its type.
#pragma once

#include <ewlat/ewlat.hpp>
#include <ewlat/ext/snapshot.hpp>

#include "runner.hpp"

namespace program {

/// A column that one rank alone may be interrupted in. All then learn of it.
struct OnAllRanks {
  double operator()(const ewlat::System auto& system) const {
    double value = 0;
    plan.resources.ranks->together([&] { value = column(system); });
    return value;
  }

  ewlat::CooledColumns::Column column;
  const Plan& plan;
  std::string_view name = column.name;
};

template <ewlat::System S>
class SimulationOf final : public Simulation {
  static constexpr bool has_fermions = requires(const S& system) { system.footprint(); };

 public:
  /// It has the columns of every program, and then `more`. Hypercharge, the filter, three colours and cooling add
  /// theirs.
  template <ewlat::Observable<S>... More>
  SimulationOf(S system, const Plan& plan, const Parameters& p, More... more)
      : system_(std::move(system)), plan_(plan), p_(p) {
    using namespace ewlat;
    add(Higgs2{}, ChernSimons{}, ChernSimonsClover{}, Winding{plan.leading_doublet},
        SmoothWinding{plan.leading_doublet}, FermionNumber{}, FermionNumberError{}, more...);
    const bool hypercharge = plan.model.bosons.hypercharge();
    if (hypercharge) add_hypercharge();
    if (plan.filters()) add(BareFermionNumber{});
    if (*p.colours == 3) add(BaryonNumber{}, BaryonNumberError{}, LeptonNumber{}, LeptonNumberError{});
    const CooledColumns cooling(*p.cool, plan.leading_doublet, plan.progress_of("cooling"));
    if (*p.cool > 0) add(OnAllRanks{cooling.chern_simons(), plan}, cooling.winding());
    if (*p.cool > 0 && hypercharge) add(cooling.chern_simons_y());
    if constexpr (S::dynamic) {
      for (int a = 0; plan.content.temperature > 0 && a < plan.content.doublets; ++a) add(SubtractedHiggs2{a});
    }
    if constexpr (has_fermions) {
      if (plan.particles_every > 0) track_particles(system_, plan.particles_every, *p.particle_bin);
    }
  }

  [[nodiscard]] Index step() const override { return system_.step(); }
  void check(const ewlat::Schedule& schedule) const override { ewlat::last_step(system_, schedule); }

  bool evolve(const ewlat::Schedule& schedule, Runner& runner) override {
    using namespace ewlat;
    const auto snapshot = [&](const S& now) {
      const SnapshotOf content = *p_.snapshot_fields ? SnapshotOf::densities_and_fields : SnapshotOf::densities;
      save_snapshot(runner.snapshot_path(), now, content, *plan_.resources.ranks, plan_.leading_doublet);
    };
    const auto spectra = [&](const S& now) {
      runner.add(spectra_file, boson_spectra(now, plan_.leading_doublet).table());
    };
    const auto particles = [&]([[maybe_unused]] const S& now) {
      if constexpr (has_fermions) {
        const ParticleSpectrum spectrum = particle_spectrum(now, *p_.particle_bin);
        runner.add(particles_file, spectrum.table());
        runner.add(particle_totals_file, spectrum.totals());
      }
    };
    const auto slice = [&](const S& now) { runner.add(slices_file, higgs_slice(now)); };
    const auto row = [&](const S& now) {
      std::vector<double> values{now.model().bosons.am_h * now.time()};
      for (auto& column : columns_) values.push_back(column(now));
      runner.add(table_file, {names, {values}});
    };
    return ewlat::evolve(system_, schedule, AtEvery{plan_.snapshot_every, snapshot},
                         AtEvery{plan_.spectra_every, spectra}, AtEvery{plan_.particles_every, particles},
                         AtEvery{plan_.slices_every, slice}, row);
  }

  void save(const std::filesystem::path& file, const std::string& notes) const override {
    ewlat::save_checkpoint(file, system_, notes, *plan_.resources.ranks);
  }
  void load(const std::filesystem::path& file) override {
    ewlat::load_checkpoint(file, system_, *plan_.resources.ranks);
  }

 private:
  template <ewlat::Observable<S>... Columns>
  void add(Columns... columns) {
    (names.emplace_back(columns.name), ...);
    (columns_.emplace_back(std::move(columns)), ...);
  }

  /// The last two columns share one photon's field.
  void add_hypercharge() {
    using namespace ewlat;
    add(HyperChernSimons{});
    names.insert(names.end(), {std::string(MagneticEnergy::name), std::string(Helicity::name)});
    columns_.emplace_back([this](const S& now) {
      const LinkField<double> a = photon_field(now, plan_.leading_doublet);
      helicity_ = helicity(a);
      return magnetic_energy(a);
    });
    columns_.emplace_back([this](const S& /*now*/) { return helicity_; });
  }

  S system_;
  double helicity_ = 0;  ///< of the present row
  const Plan& plan_;
  const Parameters& p_;
  std::vector<std::function<double(const S&)>> columns_;
};

template <ewlat::System S, ewlat::Observable<S>... More>
std::unique_ptr<Simulation> simulation_of(S system, const Plan& plan, const Parameters& p, More... more) {
  return std::make_unique<SimulationOf<S>>(std::move(system), plan, p, more...);
}

}  // namespace program
