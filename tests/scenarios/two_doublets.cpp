// The vacuum of two doublets, and the starts of the ready-made quenches.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(two_doublets)
using namespace support;

BOOST_AUTO_TEST_CASE(a_chosen_vacuum_has_the_known_terms_and_masses_and_is_found_again) {
  const TwoDoubletQuench chosen({}, complex_quartics, complex_vacuum);
  const TwoDoubletMassTerms& m = chosen.mass_terms();
  BOOST_TEST(gap({m.m11_squared, m.m22_squared, m.m12_squared.real(), m.m12_squared.imag(), chosen.released_energy()},
                 {-0.00269729, -0.05005768, 0.02073938, 0.00557885, 0.00525955}) < 1e-8);
  for (const TwoDoubletQuench& quench : {chosen, TwoDoubletQuench({}, complex_quartics, m)}) {
    const auto& [vacuum, rho, depth, neutral] = quench.spectrum();
    BOOST_TEST(gap({vacuum.tan_beta, vacuum.xi, vacuum.charged_mass, rho, neutral[0], neutral[1], neutral[2]},
                   {2, 0.5, 0.3, BosonCouplings{}.vacuum_rho(), 0.1845165, 0.3161958, 0.3647380}) < 3e-7);
  }
}

BOOST_AUTO_TEST_CASE(no_field_lies_below_the_vacuum_of_a_potential_that_is_accepted) {
  Dice dice(1);
  int accepted = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const auto small = [&] { return std::complex(dice.uniform(-0.15, 0.15), dice.uniform(-0.15, 0.15)); };
    const TwoDoubletQuartics quartics{dice.uniform(0.2, 1),
                                      dice.uniform(0.2, 1),
                                      dice.uniform(-0.3, 1),
                                      dice.uniform(-0.5, 0.5),
                                      3.0 * small(),
                                      small(),
                                      small()};
    std::optional<TwoDoubletQuench> quench;
    try {
      quench.emplace(BosonCouplings{}, quartics,
                     TwoDoubletMassTerms{dice.uniform(-1, 0), dice.uniform(-1, 1), small()});
    } catch (const InvalidInput&) {
      continue;
    }
    ++accepted;
    double least = 1;
    for (int start = 0; start < 6; ++start) {  // by steepest descent in all eight components
      Scalars<2, 0> at{{dice.value<HiggsMatrix<>>(), dice.value<HiggsMatrix<>>()}};
      for (int step = 0; step < 3000; ++step) {
        const auto slope = quench->gradient(at, 0);
        for (const int a : {0, 1}) at.doublet[a] -= 0.02 * slope.doublet[a];
      }
      least = std::min(least, quench->energy(at, 0));
    }
    BOOST_TEST((least > -1e-10 && least < 1e-3), least);
  }
  BOOST_TEST(accepted > 10);
}

BOOST_AUTO_TEST_CASE(bad_potentials_are_refused_by_name) {
  const auto with = [](TwoDoubletQuartics quartics, auto vacuum) {
    return [=] { TwoDoubletQuench({}, quartics, vacuum); };
  };
  BOOST_TEST(refuses("unbounded", with({0.5, 0.4, -0.45}, complex_vacuum)));
  BOOST_TEST(refuses("unbounded", with({0.5, 0.4, 0, 0, {0, 0.46}}, TwoDoubletMassTerms{-1, -1})));
  BOOST_CHECK_NO_THROW(with({0.5, 0.4, 0, 0, {0, 0.44}}, TwoDoubletMassTerms{-1, -1})());
  BOOST_TEST(refuses("not the lowest", with({0.5, 0.4, 2}, TwoDoubletVacuum{1, 0, 0.05})));
  BOOST_TEST(refuses("breaks electric charge", with({0.5, 0.5, 0.1, 0.3}, TwoDoubletMassTerms{-1, -1})));
  BOOST_TEST(refuses("breaks no symmetry", with(complex_quartics, TwoDoubletMassTerms{1, 1})));
  BOOST_TEST(refuses("tan_beta", with(complex_quartics, TwoDoubletVacuum{0, 0, 0.3})));
  BOOST_TEST(refuses("unbounded", [] { SingletQuench({}, {-0.1, 0.3}); }));
  BOOST_TEST(refuses("quench_time", [] { HiggsQuench({}, -1); }));
}

BOOST_AUTO_TEST_CASE(a_flat_quartic_direction_is_bounded_by_a_positive_mass) {
  // As in the supersymmetric model, whose masses are known in closed form.
  const BosonCouplings couplings{.am_h = 1, .mh_over_mw = 1.55604, .g2 = 0.4264};
  const TwoDoubletQuartics quartics{0.1375, 0.1375, 0.0757, -0.2132};
  const TwoDoubletQuench quench(couplings, quartics, TwoDoubletVacuum{.tan_beta = 10, .charged_mass = 3});
  const auto& neutral = quench.spectrum().neutral_masses;
  const double odd2 = 9 - 0.2132 * couplings.vacuum_rho();
  const double z2 = 2 * 0.1375 * couplings.vacuum_rho();
  const double split = std::sqrt(std::pow(odd2 + z2, 2) - 4 * odd2 * z2 * std::pow(99.0 / 101, 2));
  BOOST_TEST(gap({neutral[0], neutral[1], neutral[2]},
                 {std::sqrt((odd2 + z2 - split) / 2), std::sqrt(odd2), std::sqrt((odd2 + z2 + split) / 2)}) < 1e-6);
  BOOST_TEST(std::abs(TwoDoubletQuench(couplings, quartics, quench.mass_terms()).spectrum().vacuum.tan_beta - 10) <
             1e-4);
  BOOST_TEST(refuses("its mass term is not positive", [&] {
    TwoDoubletQuench(couplings, quartics, TwoDoubletMassTerms{1, -0.5, 0.3});
  }));
}

BOOST_AUTO_TEST_CASE(m12_can_stand_for_the_charged_mass) {
  const TwoDoubletVacuum found = two_doublet_vacuum({}, complex_quartics, 2, 0.5, 0.02073938);
  BOOST_TEST(gap({found.tan_beta, found.xi, found.charged_mass}, {2, 0.5, 0.3}) < 1e-7);
  BOOST_TEST(refuses("charged scalar a mass^2 of -", [] { two_doublet_vacuum({}, complex_quartics, 2, 0.5, -1); }));
}

BOOST_AUTO_TEST_CASE(a_slow_quench_begins_with_the_absolute_masses) {
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum, 5);
  const auto curvatures = [&](double t) {
    ComplexMatrix matrix(8, 8);
    for (int b = 0; b < 8; ++b) {
      Scalars<2, 0> at;
      numbers_of(at.doublet)[b] = 1e-6;
      auto slope = quench.gradient(at, t);
      for (int a = 0; a < 8; ++a) matrix(a, b) = numbers_of(slope.doublet)[a] / 2e-6;
    }
    return detail::spectrum_of(matrix).values;
  };
  const Eigen::VectorXd after = curvatures(5 / 0.42);
  BOOST_TEST(gap({after[0], curvatures(0)[7], curvatures(0)[0]}, {-quench.mu2(), quench.mu2(), after[7]}) < 1e-10);
}

BOOST_AUTO_TEST_CASE(the_start_lies_along_the_unstable_direction_as_does_its_cp_image) {
  const Geometry box{6, 5, 4};
  const TwoDoubletQuench quench(coarse, complex_quartics, TwoDoubletMassTerms{1, -3, {1, 0.7}});
  const HiggsStart single = tachyonic_start(box, {{.am_h = std::sqrt(2 * quench.mu2())}}, 4);
  for (const MirrorImage image : {MirrorImage::none, MirrorImage::cp}) {
    const auto start = quench.start(box, 4, image);
    const HiggsStart expected = image_of(single, image);
    for (const Site x : {box.site(0), box.site(1, 2, 3)}) {
      const std::array here{start.phi[0][x], start.phi[1][x]};
      const auto pull = detail::gradient_of(quench.mass_terms(), {}, here);
      for (const int a : {0, 1}) BOOST_TEST(distance(pull[a], -2 * quench.mu2() * here[a]) < 1e-12);
      BOOST_TEST(std::abs(norm2(here[0]) + norm2(here[1]) - norm2(expected.phi[0][x])) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(two_unstable_doublets_have_their_variances_and_no_charge_together) {
  const Geometry box{8};
  const std::array mu2{2.6, 1.3};
  const TwoDoubletQuench quench(coarse, {0.5, 0.5, 0.1, -0.2}, TwoDoubletMassTerms{-mu2[1], -mu2[0]});
  constexpr int seeds = 6;
  std::array<double, 2> rho{};
  for (int seed = 1; seed <= seeds; ++seed) {
    const auto start = quench.start(box, seed);
    const auto charge = [&](int a) {
      return sum_over_sites(box, [&](Site x) { return vec(start.pi[a][x] * adjoint(start.phi[a][x])); });
    };
    BOOST_TEST((norm2(charge(0) + charge(1)) < 1e-24 && norm2(charge(0)) > 1e-3));
    for (const int a : {0, 1}) rho[a] += sum_over_sites(box, [&](Site x) { return norm2(start.phi[a][x]); }) / seeds;
  }
  for (const int s : {0, 1}) {
    const auto over_modes = [&](double power) {
      return sum_over_sites(box, [&](Site n) {
        const double k2 = lattice_momentum2(box, n);
        return k2 < mu2[s] ? std::pow(mu2[s] + k2, power) : 0;
      });
    };
    BOOST_TEST(std::abs(rho[1 - s] - over_modes(-0.5)) < 4 * std::sqrt(over_modes(-1) / 2 / seeds));
  }
}

BOOST_AUTO_TEST_CASE(the_singlet_starts_where_the_higgs_mass_is_positive_and_each_quench_knows_its_energy) {
  const BosonCouplings couplings;
  const SingletQuench quench(couplings, {0.15, 0.1});
  const double s = quench.start(Geometry{4}, 1).singlet[0].values()[7];
  BOOST_TEST(std::abs(quench.gradient(Scalars<1, 1>{{{{1e-6}}}, {s}}, 0).doublet[0].q0 / 2e-6 - couplings.mu2()) <
             1e-10);
  const double false_vacuum = std::pow(couplings.am_h, 4) / (16 * couplings.lambda());
  BOOST_TEST(std::abs(HiggsQuench(couplings, 3).released_energy() - false_vacuum) < 1e-15);
  BOOST_TEST(std::abs(quench.released_energy() - false_vacuum - 0.005 * s * s) < 1e-15);
}

BOOST_AUTO_TEST_CASE(fermions_need_their_doublets_and_their_mass_counts_each) {
  const Yukawa second = Yukawa::of_doublets({Yukawa(0.0), Yukawa(4.0)});
  const Model model{.fermions = {.yukawa = second}};
  BOOST_TEST(refuses("to 2 doublets, but the bosons have 1",
                     [&] { CoupledSystem(model, reference_start(), Exact{}, Leapfrog{}); }));
  BOOST_TEST(refuses("couplings to one doublet", [&] { sea_pull(Geometry{4}, model, 0.05); }));
  BOOST_TEST(refuses("same families", [] { Yukawa::of_doublets({Yukawa(1.0), Yukawa(1.0, 2)}); }));
  BOOST_TEST(refuses("yukawa mass of up to", [&] {
    auto start = two_doublet_start();
    start.phi[1].values()[3].q2 = 4;
    CoupledSystem(quench_of(model, start, TwoDoubletQuench({}, complex_quartics, complex_vacuum)), Probing{8},
                  Leapfrog{});
  }));
}

BOOST_AUTO_TEST_SUITE_END()
