// The singlets' opposite Wilson sign, and the bound on dt.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(opposite_sign)
using namespace support;

constexpr SingletWilson opposite = SingletWilson::opposite;

BOOST_AUTO_TEST_CASE(it_equals_the_same_sign_with_y_left_negated) {
  for (const Yukawa& yukawa : {Yukawa(0.4), Dice(1).yukawa(2)}) {
    const Model ours{.fermions = {0.6, yukawa, opposite}};
    const Model theirs{.fermions = {0.6, {yukawa.right(), -yukawa.left()}, SingletWilson::same}};
    const Geometry box{3, 4, 3};
    const SeaPull pull = sea_pull(box, ours, 0.05);
    const SeaPull their_pull = sea_pull(box, theirs, 0.05);
    // The curvature is a difference of slopes over 1e-4 of ρ, which magnifies their rounding. So the runs do without.
    const double rounding = 1e-13 * std::abs(pull.slope);
    BOOST_TEST(std::abs(pull.slope - their_pull.slope) < rounding);
    BOOST_TEST(std::abs(pull.curvature - their_pull.curvature) < rounding / (1e-4 * pull.rho));
    const auto run = [&](const Model& model) {
      return table_of(CoupledSystem{with_filter(without_counterterm(model)), reference_start(box), Exact{}, Leapfrog{},
                                    in_double()},
                      {.until = 1, .measure_every = 10});
    };
    const Table expected = run(theirs);
    const Table found = run(ours);
    BOOST_TEST(largest(expected.at("N_f")) > 1e-3);
    for (const char* column : {"higgs2", "N_cs", "N_f", "energy_bosons", "energy_fermions"})
      BOOST_TEST(gap(found.at(column), expected.at(column)) < 1e-10, column);
  }
}

BOOST_AUTO_TEST_CASE(all_states_of_a_family_have_one_energy) {
  const std::array k{0.3, -1.1, 2.0};
  double p2 = 0;
  double w = 0;
  for (const double k_j : k) {
    p2 += std::pow(std::sin(k_j) * (1 + (1 - std::cos(k_j)) / 4), 2);
    w += std::pow(1 - std::cos(k_j), 2) / 2;
  }
  const std::vector<double> mass{0.7 * higgs_vev_gev};
  const Yukawa yukawa = yukawa_from(FlavourSpectrum{mass, mass, mass, mass});
  BOOST_TEST(yukawa.left_equals_right());
  const Eigen::VectorXd energies = detail::spectrum_of(DiracOperator({0.5, yukawa, opposite}).symbol(k, 0.9)).values;
  BOOST_TEST(
      (energies.cwiseAbs().array() - std::sqrt(p2 + std::pow(0.5 * w, 2) + std::pow(0.7 * 0.9, 2))).abs().maxCoeff() <
      1e-13);
}

BOOST_AUTO_TEST_CASE(every_ensemble_and_integrator_estimates_the_exact_sum) {
  const Model model = one_family_model({.wilson_r = 0.5, .yukawa = 1, .singlet_wilson = opposite});
  const HandmadeSphaleron sphaleron{Geometry{6}, model, {.transitions = 1, .duration = 2.1}};
  check_against_exact(sphaleron, 50, {{Probing{128, 64}, 0.01}, {MaleFemale{1000}, 0.3}});
}

BOOST_AUTO_TEST_CASE(probing_keeps_parity_so_a_symmetric_field_makes_no_fermion_number) {
  // The basis of the sea must have β = +1 for the singlets, or it is all but orthogonal to their short waves.
  const Model model = one_family_model({.am_h = 1, .wilson_r = 0.5, .yukawa = 0.5, .singlet_wilson = opposite});
  const Geometry box{8};
  const HiggsStart start{HiggsField<>(box, {0.1, 0, 0, 0}), HiggsField<>(box)};
  const auto run = [&](const Ensemble& ensemble) {
    return table_of(CoupledSystem{model, start, ensemble, Leapfrog{0.1}}, {.until = 6, .measure_every = 10});
  };
  const Table few = run(Probing{64, 2});
  BOOST_TEST(largest(few.at("higgs2")) > 1);
  BOOST_TEST(largest(few.at("N_f")) < 0.01);
}

BOOST_AUTO_TEST_CASE(the_sea_energy_is_what_a_slow_change_of_the_higgs_field_costs) {
  struct SlowRise {
    Model couplings;
    [[nodiscard]] static Geometry geometry() { return {3, 2, 4}; }
    [[nodiscard]] const Model& model() const { return couplings; }
    [[nodiscard]] static double duration() { return 100; }
    [[nodiscard]] static double fermion_vacuum() { return 0; }
    static void fill(double t, BosonFields<>& f) {
      f.phi = HiggsField<>(geometry(), {0.8 * std::pow(std::sin(pi / 2 * t / duration()), 2), 0, 0, 0});
    }
  };
  const Model model{.fermions = {0.5, Dice(2).yukawa(1), opposite}};
  DrivenSystem system{SlowRise{model}, Exact{}, Leapfrog{0.1}, in_double()};
  evolve(system, {.measure_every = 1000});
  BOOST_TEST(system.fermion_energy() < -1);
  BOOST_TEST(std::abs(system.fermion_energy() / sea_energy(SlowRise::geometry(), model, 0.1, 0.64) - 1) < 1e-5);
}

BOOST_AUTO_TEST_CASE(the_bound_is_never_looser_than_the_sum_of_the_terms_and_runs_are_stable_up_to_it) {
  for (int i = 0; i <= 200; ++i) {
    const FermionCouplings couplings{.wilson_r = 0.01 * i, .yukawa = Yukawa(0.3), .dirac = DiracStencil::plain};
    const double sum = 3 * couplings.wilson_r + 3 * std::max(1.0, couplings.wilson_r) + 2 * 0.3;
    BOOST_TEST(DiracOperator(couplings).bound(2) < sum + 1e-14);  // equal from r = 1
  }
  BOOST_TEST(std::abs(DiracOperator({0.5}).bound(0) - 4) < 1e-14);
  const auto sphaleron = short_sphaleron(Geometry{8}, one_family_model({.wilson_r = 0.5}));
  BOOST_TEST(refuses("dt < 0.25", [&] { return DrivenSystem{sphaleron, Probing{32}, StaggeredTime{0.251}}.step(); }));
  const Table table =
      table_of(DrivenSystem{sphaleron, Probing{32}, StaggeredTime{0.249}}, {.until = 100, .measure_every = 50});
  BOOST_TEST(largest(table.at("N_f")) < 1.5);
}

BOOST_AUTO_TEST_SUITE_END()
