// Gradient flow, and the true sphaleron.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(flow_and_saddle)
using namespace support;

BosonCouplings physical(double am_w) { return {.am_h = 1.556 * am_w, .mh_over_mw = 1.556}; }

const SphaleronSaddle& coarse_saddle() {
  static const SphaleronSaddle saddle = find_saddle(Geometry{24}, physical(0.5));
  return saddle;
}

BOOST_AUTO_TEST_CASE(the_flow_never_raises_the_energy) {
  const auto descended = [](auto flow) {
    const double first = flow.energy();
    for (int i = 0; i < 60; ++i) {
      const double before = flow.energy();
      flow.step();
      BOOST_TEST(flow.energy() < before);
    }
    BOOST_TEST(flow.energy() < 0.5 * first);
    return flow;
  };
  const auto check = [&](const auto& start) {
    auto flow = descended(start);
    const auto [before, descent] = std::pair(flow.energy(), flow.descent());
    flow.advance(1e-5);
    BOOST_TEST(std::abs((before - flow.energy()) / (1e-5 * descent) - 1) < 1e-3);
    return descent;
  };
  Dice dice(1);
  for (const double size : {1.0, 30.0}) {  // the second is far too stiff for the usual step
    BosonFields<> f = dice.bosons({4, 3, 5});
    f.phi = dice.field<HiggsMatrix<>>(f.geometry(), size);
    check(GradientFlow(f, BosonCouplings{}));
  }
  check(GradientFlow(BosonicSystem{Model{}, crowd_start(), Leapfrog{}, Tangle{}, LongHop{}}));
  const auto with_theta = [](auto stepper) {
    return GradientFlow(quench_of({}, reference_start(), HiggsQuench({}), {.delta_cp = 1}, stepper));
  };
  BOOST_TEST(std::abs(descended(with_theta(InFloat{Leapfrog{}})).descent() / check(with_theta(Leapfrog{})) - 1) < 1e-3);
}

BOOST_AUTO_TEST_CASE(a_small_wave_decays_with_its_frequency_squared) {
  const BosonCouplings couplings;
  BosonFields<> f({12, 2, 2});
  const double v = std::sqrt(couplings.vacuum_rho());
  for_each_site(f.geometry(), [&](Site x) { f.phi[x] = {v + 1e-6 * std::cos(pi / 6 * x[axis_x])}; });
  GradientFlow flow(f, couplings);
  flow.advance(2);
  BOOST_TEST(std::abs(flow.tau() - 2) < 1e-14);
  const double omega2 = couplings.am_h * couplings.am_h + lattice_momentum2(f.geometry(), f.geometry().site(1));
  BOOST_TEST(std::abs((flow.fields().phi.values()[0].q0 - v) / (1e-6 * std::exp(-2 * omega2)) - 1) < 0.02);
}

BOOST_AUTO_TEST_CASE(cooling_takes_the_handmade_path_to_the_nearer_vacuum, *boost::unit_test::label("slow")) {
  const Model model{physical(0.5)};
  const auto path = [&] {
    return PrescribedSystem{HandmadeSphaleron{Geometry{16}, model, {.transitions = -1, .duration = 7.78}}, 0.1};
  };
  auto system = path();
  const CooledColumns cooling(50);
  for (const int step : {0, 35, 48, 52, 65, 100}) {
    system.advance(step - system.step());
    const double side = step < 50 ? 0 : -1;
    BOOST_TEST(std::abs(cooling.chern_simons()(system) - side) < 0.02);
    BOOST_TEST(cooling.winding()(system) == side);
  }
}

BOOST_AUTO_TEST_CASE(cooling_leaves_the_run_alone_and_each_column_stands_by_itself) {
  const auto run = [](auto... cooled) {
    return table_of(BosonicSystem{Model{}, reference_start(), Leapfrog{}}, {.until = 0.42, .measure_every = 5},
                    cooled...);
  };
  const CooledColumns cooling(1);
  Table both = run(cooling.chern_simons(), cooling.winding());
  BOOST_TEST(both.at("N_cs_cooled") == run(cooling.chern_simons()).at("N_cs_cooled"));
  BOOST_TEST(both.at("N_w_cooled") == run(cooling.winding()).at("N_w_cooled"));
  BOOST_TEST(gap(both.at("N_cs_cooled"), both.at("N_cs")) > 1e-5);
  std::erase_if(both, [](const auto& column) { return column.first.ends_with("cooled"); });
  BOOST_TEST((both == run()));
}

BOOST_AUTO_TEST_CASE(the_saddle_has_the_known_energy_and_frequency, *boost::unit_test::label("slow")) {
  const SphaleronSaddle finer = find_saddle(Geometry{32}, physical(0.375));
  BOOST_TEST(std::abs(coarse_saddle().energy - 1.8586) < 1e-4);
  BOOST_TEST(std::abs(finer.energy - 1.8859) < 1e-4);
  BOOST_TEST(std::abs(coarse_saddle().omega2 + 2.9) < 0.05);
  BOOST_TEST(std::abs(finer.omega2 + 2.8) < 0.05);
  const auto continuum = [&](double SphaleronSaddle::*value) {
    return (16 * (finer.*value) - 9 * (coarse_saddle().*value)) / 7;
  };
  BOOST_TEST(std::abs(continuum(&SphaleronSaddle::energy) / 1.9160 - 1) < 0.005);
  BOOST_TEST(std::abs(continuum(&SphaleronSaddle::omega2) / -2.660 - 1) < 0.03);
  const std::vector<SaddleShell> profile = finer.profile();
  BOOST_TEST((profile[0].higgs < 0.4 && profile.back().higgs > 0.99));
  BOOST_TEST(std::ranges::is_sorted(profile, std::greater{}, &SaddleShell::energy_density));
}

BOOST_AUTO_TEST_CASE(a_box_that_is_too_small_or_too_coarse_has_none) {
  BOOST_TEST(refuses<NoSaddle>("box is only", [] { find_saddle(Geometry{6}, physical(0.4)); }));
  BOOST_TEST(refuses<NoSaddle>("coarse", [] { find_saddle(Geometry{8}, physical(2)); }));
}

BOOST_AUTO_TEST_CASE(a_pushed_sphaleron_falls_at_its_rate_and_by_half_a_unit, *boost::unit_test::label("slow")) {
  const SphaleronSaddle& saddle = coarse_saddle();
  const double rate = std::sqrt(-saddle.omega2) * saddle.am_w();
  for (const double sign : {1, -1}) {
    BosonicSystem system{{saddle.couplings}, saddle.start(sign * 1e-3), Leapfrog{0.1}};
    system.advance(20);
    const double early = system.chern_simons();
    system.advance(20);
    BOOST_TEST(sign * early > 0);
    BOOST_TEST(std::abs(std::acosh(system.chern_simons() / early / 2) / (2 * rate) - 1) < 0.01);  // N_cs ∝ sinh |ω|t
    system.advance(160);
    BOOST_TEST(std::abs(cooled_topology(system, 30).chern_simons - sign / 2) < 0.02);
  }
}

BOOST_AUTO_TEST_CASE(the_fermions_follow_its_fall, *boost::unit_test::label("slow")) {
  const SphaleronSaddle& saddle = coarse_saddle();
  const Model model{.bosons = saddle.couplings, .fermion_temperature = 0.06};
  DrivenSystem system{BosonicSystem{model, saddle.start(-0.1), Leapfrog{0.2}}, Probing{32, 8}, StaggeredTime{0.2}};
  system.advance(50);
  BOOST_TEST(system.chern_simons() < -0.35);  // the rest of the half is in the helicity of the W bosons
  BOOST_TEST(std::abs(system.fermion_number() - system.chern_simons()) < 4 * system.fermion_number_error());
  BOOST_TEST(system.fermion_number_error() < 0.06);
}

BOOST_AUTO_TEST_CASE(the_path_goes_from_vacuum_to_vacuum_over_the_saddle, *boost::unit_test::label("slow")) {
  const SphaleronSaddle& saddle = coarse_saddle();
  for (const Index transitions : {1, -2}) {
    PrescribedSystem system{SaddlePath{saddle, {}, {.transitions = transitions, .duration = 7.78}}, 0.1};
    BOOST_TEST(distance(system.fields().u, GaugeField<>(system.geometry(), SU2Link<>::identity())) < 1e-12);
    std::vector<double> energies;
    evolve(system, {}, [&](const auto& now) {
      const auto energy = [&](Site x) { return now.action().energy(now.fields(), x, 0); };
      energies.push_back(sum_over_sites(now.geometry(), energy) / saddle.energy_unit());
      if (now.step() == 100) BOOST_TEST(winding_number(now.fields().phi) == (transitions > 0 ? 1 : -1));
    });
    BOOST_TEST(std::abs(largest(energies) - saddle.energy) < 1e-3);
    BOOST_TEST(std::abs(energies.front()) + std::abs(energies.back()) < 1e-10);
    BOOST_TEST(std::abs(system.chern_simons() / static_cast<double>(transitions) - 1) < 0.03);
  }
}

BOOST_AUTO_TEST_SUITE_END()
