// No result depends on which of two doublets is called the first.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(labels)
using namespace support;

/// A theory that the dice give, and the same with its doublets swapped. That conjugates z.
struct Twins {
  explicit Twins(Dice& dice) {
    const auto small = [&] { return std::complex(dice.uniform(-0.05, 0.05), dice.uniform(-0.05, 0.05)); };
    const TwoDoubletQuartics q{dice.uniform(0.4, 1),
                               dice.uniform(0.4, 1),
                               dice.uniform(0.2, 1),
                               dice.uniform(-0.4, -0.2),
                               small(),
                               small(),
                               small()};
    const TwoDoubletMassTerms m{dice.uniform(-2, 1), dice.uniform(-2.5, -1.5), 4.0 * small()};
    quenches.emplace_back(coarse, q, m);
    quenches.emplace_back(coarse,
                          TwoDoubletQuartics{q.lambda_2, q.lambda_1, q.lambda_3, q.lambda_4, std::conj(q.lambda_5),
                                             std::conj(q.lambda_7), std::conj(q.lambda_6)},
                          TwoDoubletMassTerms{m.m22_squared, m.m11_squared, std::conj(m.m12_squared)});
  }

  [[nodiscard]] static CpOddCouplings theta(int twin) { return {.delta_cp = 1, .delta_12 = twin == 0 ? 2.0 : -2.0}; }

  std::vector<TwoDoubletQuench> quenches;
};

/// All that is measured, with the doublets in the order of the first twin.
template <System S>
std::vector<double> results_of(const S& system, int twin) {
  const BosonSpectra spectra = boson_spectra(system);
  const CooledTopology cooled = cooled_topology(system, 0.5);
  std::vector<double> all{Winding{}(system),           SmoothWinding{}(system), system.chern_simons(),
                          system.boson_energy() / 100, cooled.winding,          cooled.chern_simons};
  for (const auto* list :
       {&spectra.w_transverse.n, &spectra.n_w_longitudinal, &spectra.higgs[twin].n, &spectra.higgs[1 - twin].n})
    all.insert(all.end(), list->begin(), list->end());
  return all;
}

BOOST_AUTO_TEST_CASE(a_quench_is_the_same_seed_by_seed) {
  Dice dice(1);
  int wound = 0;
  int both_unstable = 0;
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const Twins twins(dice);
    const auto run = [&](int twin) {
      const TwoDoubletQuench& quench = twins.quenches[twin];
      const MirrorImage image = seed % 2 == 0 ? MirrorImage::cp : MirrorImage::none;
      auto system =
          quench_of({coarse}, quench.start(Geometry{8}, seed, image), quench, Twins::theta(twin), Leapfrog{0.08});
      system.advance(10 * static_cast<Index>(seed));  // early on, most fields are wound
      std::vector<double> all = results_of(system, twin);
      all.push_back(baryon_to_photon_ratio(all[0], Geometry{8}, quench.released_energy()));
      return all;
    };
    const std::vector<double> first = run(0);
    BOOST_TEST(gap(first, run(1)) < 1e-8);
    wound += first[0] != 0 ? 1 : 0;
    both_unstable += twins.quenches[0].mass_terms().m11_squared < -0.1 ? 1 : 0;
  }
  BOOST_TEST(wound > 0);
  BOOST_TEST((both_unstable > 0 && both_unstable < 8));
}

BOOST_AUTO_TEST_CASE(so_is_a_thermal_state_which_lies_about_the_true_vacuum) {
  Dice dice(2);
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const Twins twins(dice);
    const auto run = [&](int twin) {
      const TwoDoubletQuench& quench = twins.quenches[twin];
      const auto start =
          thermal_start(uniform_vacuum<TwoDoubletQuench::Fields>(Geometry{4}, coarse, quench), {coarse},
                        {.temperature = 0.02, .seed = seed}, quench, CpOddTerm(coarse, Twins::theta(twin)));
      for (const int a : {0, 1})
        BOOST_TEST(std::abs(detail::mean_rho(start.phi[a]) - norm2(quench.vacuum().doublet[a])) <
                   0.03 * quench.spectrum().rho);
      return results_of(quench_of({coarse}, start, quench, Twins::theta(twin)), twin);
    };
    BOOST_TEST(gap(run(0), run(1)) < 1e-5);  // a vacuum is found to 1e-7
  }
}

BOOST_AUTO_TEST_CASE(the_winding_is_that_of_the_doublet_that_has_v_in_any_basis) {
  const Geometry box{12};
  BosonFields<> wound(box);
  const HandmadeSphaleron path = short_sphaleron(box);
  path.fill(path.duration(), wound);
  BosonFields<double, 2, 0> f(box);
  const auto noise = Dice(3).field<HiggsMatrix<>>(box, 1e-3);
  for (const double angle : {0.0, 0.7, pi / 2}) {
    for_each_site(box, [&](Site x) {
      f.doublet(0)[x] = std::cos(angle) * noise[x] + doublet_times(wound.phi[x], {0, std::sin(angle)});
      f.doublet(1)[x] = std::cos(angle) * wound.phi[x] + doublet_times(noise[x], {0, std::sin(angle)});
    });
    BOOST_TEST(winding_number(leading_doublet(f)) == 1);
    BOOST_TEST(std::abs(detail::mean_rho(leading_doublet(f)) / detail::mean_rho(wound.phi) - 1) < 1e-6);
  }
  BOOST_TEST(distance(leading_doublet(f, 1), f.doublet(1)) == 0);
  BOOST_TEST(refuses("from 0 to 1", [&] { leading_doublet(f, 2); }));
}

BOOST_AUTO_TEST_CASE(fermions_start_in_the_vacuum_of_whichever_doublets_they_couple_to) {
  const Geometry box{4};
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  const Yukawa y(0.5);
  for (const Yukawa& coupling :
       {quench.coupled_to(0, y), quench.coupled_to(1, y), Yukawa::of_doublets({Dice(1).yukawa(1), y})}) {
    for (const MirrorImage image : {MirrorImage::none, MirrorImage::p, MirrorImage::cp}) {
      const auto vacuum = uniform_vacuum<TwoDoubletQuench::Fields>(box, {}, quench);
      ScalarStart start(vacuum, BosonMomenta<double, 2, 0>(box));
      const auto particles = [&](double fermion_vacuum) {
        start.fermion_vacuum = fermion_vacuum;
        const DrivenSystem system{quench_of({.fermions = {.yukawa = coupling}}, image_of(start, image), quench),
                                  image_of(Probing{16}, image),
                                  {},
                                  in_double()};
        return std::abs(particle_spectrum(system).particles.mean);
      };
      BOOST_TEST(particles(0.3) < 1e-5);
      BOOST_TEST(particles(0) > 0.1);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_tracked_measurement_sees_each_doublet) {
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  DrivenSystem system{quench_of({}, two_doublet_start(), quench), Probing{8}, Leapfrog{}};
  const Site x = system.geometry().site(7);
  const auto tracked = system.track<1>("second", 2, [&](const auto& now, const auto& /*later*/, const auto& bosons) {
    return std::vector{dot(now[x], now[x]), dot(now[x], now[x]) * norm2(bosons.doublet(1)[x])};
  });
  const std::vector<double> mean = system.estimate(tracked).mean;
  BOOST_TEST(std::abs(mean[1] / mean[0] - norm2(two_doublet_start().phi[1][x])) < 1e-12);
}

BOOST_AUTO_TEST_SUITE_END()
