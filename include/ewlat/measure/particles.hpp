// The fermions as particles: how the eigenstates of the Dirac Hamiltonian h(n) are filled. fermions/counting.hpp has
// the definitions. With several ranks, all of them must make each call.
#pragma once

#include <ewlat/io/observable_table.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/measure/fermi_dirac.hpp>
#include <ewlat/systems/fermions.hpp>

namespace ewlat {

/// A number, and its standard error: 0 for Exact, and NaN for one replica or one pair.
struct SampledValue {
  double mean = 0;
  double error = 0;
};

/// In lattice units. Each hole in the sea is an antiparticle; see counts_holes().
struct ParticleSpectrum {
  struct Bin {
    double energy;  ///< at its middle
    SampledValue particles;
    SampledValue states;
    SampledValue occupation;  ///< particles/states, or NaN in a bin with less than a twentieth of a state
  };

  double mh_t = 0;
  std::vector<Bin> bins;
  SampledValue particles;       ///< of any energy
  SampledValue fermion_number;  ///< the N_f that they and the holes carry
  SampledValue energy;          ///< theirs; the holes have as much again
  SampledValue temperature;     ///< of the Fermi-Dirac distribution that fits best, or 0 without particles
  SampledValue misfit;          ///< what that fit leaves of the occupations: 0 for a perfect fit, and 1 for none

  /// The rows of particles.csv, and the row of particle_totals.csv.
  [[nodiscard]] ObservableTable table() const;
  [[nodiscard]] ObservableTable totals() const;
};

/// Half the lowest energy of a free massless fermion, which is √3π/L in a cube. The smooth step then tells the sea from
/// the sky to 10⁻⁸.
inline double default_particle_bin(const Geometry& box) { return detail::lowest_free_energy(box) / 2; }

/// Whether a spectrum of this ensemble speaks for the holes too. It does if it has members in the sky, and is then the
/// mean of the particles and the holes; or if a symmetry makes the two equal. Otherwise it has the particles only.
inline bool counts_holes(const Geometry& box, const Model& model, const Ensemble& ensemble, bool back_reaction) {
  const Yukawa& y = model.fermions.yukawa;
  return (y.left_equals_right() && detail::commutes_with_time_reversal(y)) ||
         detail::Roster(box, DiracOperator(model.fermions), ensemble, false, back_reaction).needs_sky();
}

namespace detail {

template <class S>
concept WithFermions = OnEngine<S> && requires(const S& system) {
  system.fermion_number();
};

/// The bins reach the largest energy of a Higgs field that overshoots its vacuum.
inline CountLayout count_layout(const Geometry& box, const Model& model, std::optional<double> bin) {
  const double top = DiracOperator(model.fermions).bound(std::numbers::sqrt2 * vacuum_higgs(model));
  const double width = bin.value_or(std::max(default_particle_bin(box), top / 1000));
  require_within("particle_bin", width, top / 1000, top);
  return {width, std::llround(std::ceil(top / width))};
}

/// Its name holds the width, so that what was banked with one is never added to a count with another.
inline Probe probe_of(const CountLayout& particles) {
  std::string name = "particles_in_bins_of_" + rounded(particles.bin, 12);
  std::ranges::replace_if(
      name, [](char c) { return !is_plain_name({c}); }, '_');
  return {name, particles.size(), particles};
}

ParticleSpectrum particle_spectrum(const Tally& tally, const Roster& roster, const CountLayout& layout);

}  // namespace detail

/// About how many products with h a spectrum takes for each field. One is as much work as a step of the Leapfrog for a
/// riding field. Throws InvalidInput for a bin that is out of range.
inline Index particle_products(const Geometry& box, const Model& model, std::optional<double> bin = {}) {
  return detail::products_to_count(detail::count_layout(box, model, bin).bin,
                                   DiracOperator(model.fermions).bound(detail::vacuum_higgs(model)));
}

/// At the present step, in bins of this width. The system stays as it is. With several passes, call track_particles()
/// first.
template <detail::WithFermions S>
ParticleSpectrum particle_spectrum(const S& system, std::optional<double> bin = {}) {
  const detail::Fermions& fermions = detail::fermions_of(engine_of(system));
  const detail::CountLayout layout = detail::count_layout(system.geometry(), system.model(), bin);
  ParticleSpectrum spectrum =
      detail::particle_spectrum(fermions.tally(detail::probe_of(layout)), fermions.roster(), layout);
  spectrum.mh_t = detail::mh_t_of(system);
  return spectrum;
}

/// Has every pass count its particles at the measured steps that are multiples of `every`, and at the last. Call this
/// before evolve() and before load_checkpoint().
template <detail::WithFermions S>
void track_particles(S& system, Index every, std::optional<double> bin = {}) {
  const detail::CountLayout layout = detail::count_layout(system.geometry(), system.model(), bin);
  detail::fermions_of(engine_of(system)).track(detail::probe_of(layout), every);
}

/// An observer that writes the bins and the totals as CSV. The streams must outlive it.
class ParticleTables {
 public:
  ParticleTables(std::ostream& bins, std::ostream& totals, std::optional<double> bin = {})
      : bins_(bins), totals_(totals), bin_(bin) {}

  template <detail::WithFermions S>
  void operator()(const S& system) {
    const ParticleSpectrum spectrum = particle_spectrum(system, bin_);
    bins_.write(spectrum.table());
    totals_.write(spectrum.totals());
  }

 private:
  detail::TableStream bins_;
  detail::TableStream totals_;
  std::optional<double> bin_;
};

#if EWLAT_DEFINITIONS

namespace detail {

EWLAT_INLINE ParticleSpectrum particle_spectrum(const Tally& tally, const Roster& roster, const CountLayout& layout) {
  using enum CountLayout::OfBin;
  const FermionEstimate sums = tally.estimate(roster);
  // The occupation of each bin, and then the temperature and the misfit.
  const FermionEstimate derived = tally.estimate(roster, [&](const std::vector<double>& means) {
    std::vector<double> numbers(layout.bins, std::nan(""));
    std::vector<OccupiedBin> bins;
    for (Index i = 0; i < layout.bins; ++i) {
      const double count = means[CountLayout::at(i, states)];
      if (sums.mean[CountLayout::at(i, states)] < 0.05 || !(count > 0)) continue;
      numbers[i] = means[CountLayout::at(i, filled)] / count;
      const double energy = means[CountLayout::at(i, energies)] / count;
      const double variance = means[CountLayout::at(i, squares)] / count - energy * energy;
      bins.push_back({count, numbers[i], energy, std::sqrt(std::max(0.0, variance))});
    }
    const auto [temperature, misfit] = fit_fermi_dirac(bins);
    numbers.insert(numbers.end(), {temperature, misfit});
    return numbers;
  });

  const auto value = [](const FermionEstimate& all, Index i) {
    return SampledValue{all.mean[i], std::isnan(all.mean[i]) ? all.mean[i] : all.error[i]};
  };
  ParticleSpectrum spectrum{.mh_t = 0,
                            .bins = {},
                            .particles = value(sums, CountLayout::particles),
                            .fermion_number = value(sums, CountLayout::number),
                            .energy = value(sums, CountLayout::energy),
                            .temperature = value(derived, layout.bins),
                            .misfit = value(derived, layout.bins + 1)};
  for (Index i = 0; i < layout.bins; ++i) {
    spectrum.bins.push_back({(static_cast<double>(i) + 0.5) * layout.bin, value(sums, CountLayout::at(i, filled)),
                             value(sums, CountLayout::at(i, states)), value(derived, i)});
  }
  return spectrum;
}

}  // namespace detail

EWLAT_INLINE ObservableTable ParticleSpectrum::table() const {
  ObservableTable rows(
      {"mH_t", "energy", "particles", "particles_err", "states", "states_err", "occupation", "occupation_err"}, {});
  for (const Bin& bin : bins) {
    rows.rows.push_back({mh_t, bin.energy, bin.particles.mean, bin.particles.error, bin.states.mean, bin.states.error,
                         bin.occupation.mean, bin.occupation.error});
  }
  return rows;
}

EWLAT_INLINE ObservableTable ParticleSpectrum::totals() const {
  ObservableTable row;
  row.add_column("mH_t", {mh_t});
  for (const auto& [name, value] :
       {std::pair("particles", particles), std::pair("N_f_particles", fermion_number),
        std::pair("energy_particles", energy), std::pair("temperature", temperature), std::pair("misfit", misfit)}) {
    row.add_column(name, {value.mean});
    row.add_column(name + std::string("_err"), {value.error});
  }
  return row;
}

#endif

}  // namespace ewlat
