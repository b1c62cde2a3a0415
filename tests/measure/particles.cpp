// The spectrum of the fermions.
#include <fstream>

#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(particles)
using namespace support;

constexpr double bin = 0.4;

Model model_with(double yukawa) { return one_family_model({.yukawa = yukawa}); }

template <System S>
ParticleSpectrum at_the_end(S system, std::optional<double> until = {}) {
  evolve(system, {.until = until, .measure_every = 1000});
  return particle_spectrum(system, bin);
}

ParticleSpectrum after_sphaleron(int sites, const Model& model, const Ensemble& ensemble, const Integrator& integrator,
                                 const Resources& resources = in_double()) {
  return at_the_end(DrivenSystem{short_sphaleron(Geometry{sites}, model), ensemble, integrator, resources});
}

/// The largest difference in the bins' particles, and in N_f.
double gap(const ParticleSpectrum& a, const ParticleSpectrum& b) {
  return support::gap(a.table().column("particles"), b.table().column("particles")) +
         std::abs(a.fermion_number.mean - b.fermion_number.mean);
}

BOOST_AUTO_TEST_CASE(the_reference_tables, *boost::unit_test::label("slow")) {
  const auto matches = [](const std::string& name, const ParticleSpectrum& ours, double n_f, double tolerance) {
    BOOST_TEST_INFO_SCOPE(name << ", " << tolerance);
    const Table expected = read_table(std::ifstream(data_folder / (name + ".csv")));
    BOOST_TEST(expected.size() == 3);
    for (const auto& [column, values] : expected) {
      std::vector<double> found = ours.table().column(column);
      found.resize(values.size());
      BOOST_TEST(support::gap(found, values) < tolerance);
    }
    BOOST_TEST(std::abs(ours.fermion_number.mean - n_f) < std::max(tolerance, 1e-6));
    BOOST_TEST(ours.fermion_number.error + ours.bins[2].occupation.error == 0);
  };
  const Model heavy = with_plain_dirac(model_with(0.5));
  matches("particles_massless", after_sphaleron(6, with_plain_dirac({}), Exact{}, Leapfrog{0.1}), 0.6327739435, 1e-7);
  matches("particles_yukawa", after_sphaleron(4, heavy, Exact{}, Leapfrog{0.1}), 0.1050491161, 1e-7);
  matches("particles_yukawa", after_sphaleron(4, heavy, Exact{}, StaggeredTime{0.1}), 0.1050491161, 1e-5);
  matches("particles_yukawa", after_sphaleron(4, heavy, Exact{}, Leapfrog{0.1}, {}), 0.1050491161, 2e-4);
}

BOOST_AUTO_TEST_CASE(the_vacuum_has_no_particles_and_all_the_states) {
  const Geometry box{4, 5, 4};
  const auto check = [&](const auto& system, double states, double noise = 0) {
    const ParticleSpectrum vacuum = particle_spectrum(system);
    BOOST_TEST(largest(vacuum.table().column("particles")) + std::abs(vacuum.particles.mean) < 1e-5);
    BOOST_TEST(std::abs(vacuum.fermion_number.mean) + std::abs(vacuum.energy.mean) < 1e-5);
    BOOST_TEST(vacuum.temperature.mean == 0);
    const std::vector<double> found = vacuum.table().column("states");
    BOOST_TEST(std::abs(std::reduce(found.begin(), found.end()) / (states * 80) - 1) < 1e-3 + noise);
  };
  const auto in = [&](const Model& model, const Ensemble& ensemble, const Integrator& integrator) {
    return DrivenSystem{short_sphaleron(box, model), ensemble, integrator, in_double()};
  };
  for (const Integrator& integrator : {Integrator{Leapfrog{0.1}}, Integrator{StaggeredTime{0.1}}}) {
    check(in(model_with(0), Probing{16}, integrator), 4);
    check(in(model_with(0.5), image_of(Probing{16}, MirrorImage::p), integrator), 8);
    check(in(model_with(0.5), image_of(Probing{16}, MirrorImage::cp), integrator), 8);
    check(in(model_with(0), MaleFemale{8}, integrator), 4, 0.05);
  }
  check(in({.fermions = {0.7, Dice(1).yukawa(2)}}, Probing{64, 1, 1, true}, Leapfrog{0.1}), 16);
  check(CoupledSystem{model_with(0), reference_start(box), Probing{16}, StaggeredTime{0.1}, in_double()}, 4);
}

BOOST_AUTO_TEST_CASE(every_integrator_and_image_counts_the_same) {
  const ParticleSpectrum plain = after_sphaleron(4, model_with(0), Exact{}, Leapfrog{0.1});
  BOOST_TEST(plain.fermion_number.mean > 0.1);
  BOOST_TEST(gap(plain, after_sphaleron(4, model_with(0), Exact{}, StaggeredTime{0.1})) < 1e-5);
  for (const MirrorImage image : {MirrorImage::p, MirrorImage::cp})
    BOOST_TEST(gap(plain, after_sphaleron(4, model_with(0), Exact{image}, StaggeredTime{0.1})) < 1e-5);

  const auto coupled = [](const Integrator& integrator) {
    return at_the_end(CoupledSystem{model_with(0), reference_start(), Exact{}, integrator, in_double()}, 0.63);
  };
  const ParticleSpectrum apart = coupled(Leapfrog{0.025});
  BOOST_TEST(apart.particles.mean > 0.1);
  BOOST_TEST(gap(apart, coupled(StaggeredTime{0.025})) < 2e-3 * apart.particles.mean);
}

BOOST_AUTO_TEST_CASE(particles_and_holes_carry_the_energy) {
  DrivenSystem system{short_sphaleron(Geometry{4}, model_with(0)), Exact{}, Leapfrog{0.05}, in_double()};
  evolve(system, {.measure_every = 1000});
  const ParticleSpectrum spectrum = particle_spectrum(system, bin);
  BOOST_TEST(std::abs(2 * spectrum.energy.mean / system.fermion_energy() - 1) < 0.01);
}

BOOST_AUTO_TEST_CASE(an_ensemble_with_a_sky_gives_the_mean_of_particles_and_holes, *boost::unit_test::label("slow")) {
  const Model model{.fermions = {0.5, 3 * Dice(3).yukawa(1)}};
  const Geometry box{4};
  const Probing sea{.members = 64, .mirrored_sky = false};
  BOOST_TEST((!counts_holes(box, model, sea, false) && counts_holes(box, model, Probing{64}, false)));
  BOOST_TEST((counts_holes(box, model, sea, true) && counts_holes(box, model_with(1), sea, false)));
  // The CP image of the sea is the sky.
  const ParticleSpectrum particles = after_sphaleron(4, model, Exact{}, Leapfrog{0.1});
  const ParticleSpectrum holes = after_sphaleron(4, model, Exact{MirrorImage::cp}, Leapfrog{0.1});
  BOOST_TEST(gap(particles, holes) > 0.01);
  for (const Ensemble& ensemble : std::vector<Ensemble>{Probing{256, 16, 1, true}, MaleFemale{2048}}) {
    const ParticleSpectrum both = after_sphaleron(4, model, ensemble, Leapfrog{0.1}, {});
    for (const auto value : {&ParticleSpectrum::particles, &ParticleSpectrum::fermion_number}) {
      BOOST_TEST((both.*value).error < 0.01);
      BOOST_TEST(std::abs((both.*value).mean - ((particles.*value).mean + (holes.*value).mean) / 2) <
                 4 * (both.*value).error);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_errors_match_the_scatter_over_seeds, *boost::unit_test::label("slow")) {
  const ParticleSpectrum exact = after_sphaleron(4, model_with(0), Exact{}, StaggeredTime{0.1});
  const auto values = [](const ParticleSpectrum& s) {
    return std::array{s.bins[2].occupation, s.bins[3].occupation, s.bins[4].occupation, s.fermion_number,
                      s.temperature};
  };
  for (const bool pairs : {false, true}) {
    std::array<double, 5> scatter{};
    std::array<double, 5> claimed{};
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
      const Ensemble ensemble = pairs ? Ensemble{MaleFemale{16, seed}} : Ensemble{Probing{8, 4, seed}};
      const auto found = values(after_sphaleron(4, model_with(0), ensemble, StaggeredTime{0.1}, {}));
      for (std::size_t i = 0; i < found.size(); ++i) {
        scatter[i] += std::pow(found[i].mean - values(exact)[i].mean, 2);
        claimed[i] += std::pow(found[i].error, 2);
      }
    }
    // A hundred seeds give the ratio to 8%.
    for (std::size_t i = 0; i < scatter.size(); ++i)
      BOOST_TEST(std::abs(std::sqrt(scatter[i] / claimed[i]) - 1) < 0.25);
  }
}

BOOST_AUTO_TEST_CASE(counting_changes_no_digit_and_nor_do_passes_ranks_and_threads) {
  const auto make = [](const Resources& resources) {
    return DrivenSystem{short_sphaleron({6, 22, 8}, model_with(0)), Probing{16, 5}, StaggeredTime{0.1}, resources};
  };
  const Schedule schedule{.until = 0.84, .measure_every = 8};
  const auto tables = [&](const Resources& resources) {
    auto system = make(resources);
    track_particles(system, 14, 0.8);
    std::array<std::ostringstream, 3> out;
    evolve(system, schedule, AtEvery{14, ParticleTables{out[0], out[1], 0.8}}, CsvTable{out[2], FermionNumber{}});
    return std::array{out[0].str(), out[1].str(), out[2].str()};
  };
  const auto expected = tables({});
  BOOST_TEST(ObservableTable(expected[1]).rows.size() == 3);
  BOOST_TEST(expected[2] == tabulate(make({}), schedule, FermionNumber{}).csv());

  const Resources tight = budget_for(0.3, make({}).footprint());
  BOOST_TEST(make(tight).footprint().passes > 2);
  BOOST_TEST(tables(tight) == expected);
  for (const auto& found : ThreadRanks::run(2, [&](auto ranks) { return tables({.ranks = std::move(ranks)}); }))
    BOOST_TEST(found == expected);
  const Threads three(3);
  BOOST_TEST(tables({}) == expected);
  BOOST_TEST(refuses("not tracked", [&] { particle_spectrum(make(tight)); }));
  BOOST_TEST(refuses("particle_bin", [&] { particle_spectrum(make({}), 1e-4); }));
}

BOOST_AUTO_TEST_CASE(the_work_space_is_counted_and_small) {
  const auto bytes = [](bool particles) {
    return footprint(Geometry{16}, {}, Probing{}, StaggeredTime{}, false, {.room_for = {.particles = particles}}).bytes;
  };
  const Threads many(16);
  BOOST_TEST((bytes(true) > 1.02 * bytes(false) && bytes(true) < 1.1 * bytes(false)));
}

BOOST_AUTO_TEST_CASE(the_fit_finds_a_temperature_and_knows_a_bad_shape) {
  for (const double temperature : {0.03, 0.2, 5.0}) {
    std::vector<detail::OccupiedBin> bins;
    for (int i = 0; i < 30; ++i) {
      const double energy = 0.1 * i + 0.05;
      bins.push_back({1 + energy * energy, 1 / (std::exp(energy / temperature) + 1), energy, 0});
    }
    BOOST_TEST(std::abs(detail::fit_fermi_dirac(bins).temperature / temperature - 1) < 1e-6);
    BOOST_TEST(detail::fit_fermi_dirac(bins).misfit < 1e-5);
    for (int i = 0; i < 30; ++i) bins[i].occupation = i == 20 ? 0.3 : 0;
    BOOST_TEST(detail::fit_fermi_dirac(bins).misfit > 0.9);
  }
}

BOOST_AUTO_TEST_SUITE_END()
