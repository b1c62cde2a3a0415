// The doubts of a run: the limits of docs/method.md from either side, and what evolve() makes of them.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(doubts_of_a_run)
using namespace support;

std::string in_words(const std::vector<std::string>& doubts) {
  return std::accumulate(doubts.begin(), doubts.end(), std::string());
}

BOOST_AUTO_TEST_CASE(each_doubt_names_its_cause) {
  const auto of_eta = [](Index sites, const BosonCouplings& couplings) {
    return in_words(asymmetry_doubts(Geometry{sites}, couplings, couplings.mu2()));
  };
  BOOST_TEST(of_eta(32, {0.75}).empty());
  BOOST_TEST(of_eta(24, {1}).find("too coarse") != std::string::npos);
  BOOST_TEST(of_eta(32, {0.75, 0.75}).find("am_W = 1 ") != std::string::npos);
  BOOST_TEST(of_eta(32, {0.5}).find("16/m_H wide") != std::string::npos);
  BOOST_TEST(winding_doubts(Geometry{32}, {0.5}, 0.125).empty());

  const auto of_n_f = [](double yukawa) { return in_words(fermion_doubts(one_family_model({.yukawa = yukawa}))); };
  BOOST_TEST(of_n_f(2).empty());
  BOOST_TEST(of_n_f(3).find("am = 1.34") != std::string::npos);
  FlavourSpectrum masses = standard_model_spectrum();
  BOOST_TEST(fermion_doubts({standard_model_bosons(), {.yukawa = yukawa_from(masses)}}).empty());
  masses.electron[1] = 600;
  const std::string heavy_muon =
      in_words(fermion_doubts({.fermions = {.yukawa = with_three_colours(yukawa_from(masses))}}));
  BOOST_TEST(heavy_muon.find("the charged lepton of generation 2 has") != std::string::npos);
}

bool mentions(const Doubts& doubts, const std::string& words) {
  return in_words(doubts).find(words) != std::string::npos;
}

BOOST_AUTO_TEST_CASE(evolve_returns_the_doubts_of_the_lattice_and_of_the_fermions) {
  DrivenSystem heavy{short_sphaleron({4, 4, 4}, one_family_model({.yukawa = 3})), Probing{8, 1}};
  const Outcome outcome = evolve(heavy, {});
  BOOST_TEST((outcome && outcome.doubts.size() == 1));
  BOOST_TEST(detail::text(outcome.doubts).starts_with("warning: the lattice is too coarse for N_f"));

  BosonicSystem fine{Model{}, reference_start()};
  BOOST_TEST(evolve(fine, {.until = 2}).doubts.empty());
  auto small = quench_system(Model{}, {Geometry{4}});
  const Outcome stopped = evolve(small, {.until = 2, .at_pause = [](double /*done*/) { return false; }});
  BOOST_TEST((!stopped && mentions(stopped.doubts, "too small for a winding")));
  BosonicSystem hot{Model{}, thermal_start(Geometry{4}, Model{}, {2})};
  BOOST_TEST(mentions(evolve(hot, {.until = 0.1}).doubts, "beta_L = 4.5"));
}

BOOST_AUTO_TEST_CASE(a_drift_is_a_doubt_unless_the_potential_changes_or_there_is_no_energy) {
  const auto doubts_of = [](double dt, double quench_time) {
    auto system = quench_of({}, reference_start(), HiggsQuench({}, quench_time), {}, Leapfrog{dt});
    return evolve(system, {.until = 0.42 * dt * 3}).doubts;
  };
  BOOST_TEST(mentions(doubts_of(0.45, 0), "has drifted"));
  BOOST_TEST(!mentions(doubts_of(0.01, 0), "drift"));
  BOOST_TEST(!mentions(doubts_of(0.45, 1), "has drifted"));
  const Geometry box{4};
  BosonicSystem vacuum{Model{},
                       HiggsStart{uniform_vacuum<BosonFields<>>(box, {}, HiggsQuench({})).phi, HiggsField<>(box)},
                       InFloat{Leapfrog{}}};
  BOOST_TEST(evolve(vacuum, {.until = 2}).doubts.empty());
  BOOST_TEST(mentions(boson_doubts(box, {}, 0.55, {}), "likely to drift"));
}

BOOST_AUTO_TEST_CASE(a_leak_is_foretold_and_found, *boost::unit_test::label("slow")) {
  const Model model{{.am_h = 0.84}};
  const Geometry box{12};
  const auto foretold = [&](const Ensemble& ensemble) {
    return mentions(fermion_doubts(box, model, ensemble, Leapfrog{}, FermionRole::back_reaction), "likely to leak");
  };
  BOOST_TEST((foretold(Probing{16, 1}) && !foretold(Probing{256, 4}) && !foretold(Exact{})));
  for (const Index members : {16, 256}) {
    CoupledSystem system{model, tachyonic_start(box, model, 1), Probing{members, 1}};
    BOOST_TEST(mentions(evolve(system, {.until = 20, .measure_every = 100}).doubts, "have lost") == (members == 16));
  }
}

BOOST_AUTO_TEST_CASE(the_balance_of_the_anomaly_is_taken_over_the_second_half) {
  const ObservableTable table{
      {"N_cs", "N_f", "N_f_err", "N_f_bare", "B", "L"},
      {{0, 9, 9, 9, 9, 0}, {0, 9, 9, 9, 9, 0}, {1, 2.1, 0.3, 2.3, 1, 1.1}, {2, 3.3, 0.3, 3.7, 2, 1.9}}};
  const auto [number, b_minus_l, unfiltered] = anomaly_balance(table, 2);
  BOOST_TEST(gap({number.mean, number.rms, number.error, b_minus_l->mean, b_minus_l->rms, b_minus_l->error,
                  unfiltered->mean, unfiltered->error},
                 {-0.3, 0.5, 0.3, 0, 0.1, 0.2, 0.3, 0.1}) < 1e-12);
  BOOST_TEST(!number.beyond_errors());
  BOOST_TEST(anomaly_balance(table, 1).number.beyond_errors());
}

BOOST_AUTO_TEST_CASE(rows_keep_out_of_step_with_the_doublers) {
  // In ten steps of 0.1, the pairs of energy 3 come round by 6.09.
  BOOST_TEST(steps_off_the_swing({}, 0.1, 10) == 12);
  BOOST_TEST(steps_off_the_swing({}, 0.1, 13) == 13);
  BOOST_TEST(steps_off_the_swing({.wilson_r = 0}, 0.1, 10) == 10);
}

BOOST_AUTO_TEST_CASE(a_box_can_wind_if_its_start_varies_along_its_shortest_side) {
  for (const Index side : {4, 5, 6, 7}) {
    const Geometry box{9, side, 9};
    const Model model{{.am_h = 1.5}};
    const HiggsField<> phi = tachyonic_start(box, model, 1).phi[0];
    BOOST_TEST((distance(phi[box.site(0)], phi[box.site(0) + axis_y]) > 1e-9) == can_wind(box, model.bosons.mu2()));
  }
}

BOOST_AUTO_TEST_SUITE_END()
