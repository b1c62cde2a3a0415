// Fermions that ride along.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(driven)
using namespace support;

BOOST_AUTO_TEST_CASE(staggered_time_agrees_with_the_leapfrog_to_second_order) {
  const auto difference = [](int refinement) {
    const auto n_f = [&](const Integrator& integrator) {
      const auto sphaleron = short_sphaleron({4, 4, 5}, one_family_model({.wilson_r = 0.8, .yukawa = 0.3}));
      return table_of(DrivenSystem{sphaleron, Exact{}, integrator, in_double()},
                      {.measure_every = Index{10} * refinement})
          .at("N_f");
    };
    return gap(n_f(StaggeredTime{0.1 / refinement}), n_f(Leapfrog{0.1 / refinement}));
  };
  const double coarse = difference(1);
  BOOST_TEST(coarse < 0.01);
  BOOST_TEST(difference(2) < coarse / 3.5 + 1e-12);
}

BOOST_AUTO_TEST_CASE(the_doublers_cancel_the_anomaly_at_r_zero) {
  const auto run = [](double r) {
    const auto sphaleron = short_sphaleron(Geometry{6}, one_family_model({.wilson_r = r}));
    return table_of(DrivenSystem{sphaleron, Exact{}, StaggeredTime{0.1}, in_double()}, {.measure_every = 10});
  };
  BOOST_TEST(largest(run(0).at("N_f")) < 1e-11);
  BOOST_TEST(largest(run(1).at("N_f")) > 0.1);
}

BOOST_AUTO_TEST_CASE(float_agrees_with_double) {
  const auto n_f = [](Precision precision) {
    return table_of(DrivenSystem{short_sphaleron({6, 5, 7}), Probing{32}, StaggeredTime{0.1}, {precision}},
                    {.measure_every = 10})
        .at("N_f");
  };
  BOOST_TEST(gap(n_f(Precision::float32), n_f(Precision::float64)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(passes_threads_and_pauses_change_no_digit) {
  const Geometry box{12, 9, 10};
  const Model model = one_family_model({.yukawa = 0.1});
  const auto check = [&](const auto& source, const Ensemble& ensemble, const Integrator& integrator) {
    const Schedule schedule{.until = 0.9, .measure_every = 18};
    DrivenSystem whole{source, ensemble, integrator};
    const std::string expected = csv_of(whole, schedule);

    const Threads team(3);
    DrivenSystem in_passes{source, ensemble, integrator, budget_for(0.4, whole.footprint())};
    BOOST_TEST(in_passes.footprint().passes > 2);
    BOOST_TEST(refuses("several passes", [&] { return in_passes.fermion_number(); }));
    BOOST_TEST(csv_of(in_passes, {schedule.until, schedule.measure_every, [](double) { return true; }, 5}) == expected);
  };
  check(short_sphaleron(box, model), Probing{32, 3}, StaggeredTime{0.1});
  const BosonicSystem bosons{model, reference_start(box), Leapfrog{0.1}};
  check(bosons, MaleFemale{33}, Leapfrog{0.1});
  check(bosons, MaleFemale{65}, StaggeredTime{0.1});
}

BOOST_AUTO_TEST_CASE(riders_leave_the_bosons_alone) {
  const BosonicSystem bosons{one_family_model({.yukawa = 0.3}), reference_start(), Leapfrog{}};
  const Schedule schedule{.until = 1, .measure_every = 7};
  const Table alone = table_of(bosons, schedule);
  const Table ridden = table_of(DrivenSystem{bosons, Probing{16}, Leapfrog{}}, schedule);
  for (const char* column : {"higgs2", "N_cs", "energy_bosons", "gauss"})
    BOOST_TEST(gap(alone.at(column), ridden.at(column)) == 0);
  BOOST_TEST(largest(ridden.at("energy_fermions")) > 1);
}

BOOST_AUTO_TEST_CASE(a_pass_that_has_skipped_a_measured_step_starts_again) {
  const HandmadeSphaleron sphaleron{Geometry{8}, one_family_model({.am_h = 0.84}), {.transitions = 1, .duration = 8.4}};
  const auto make = [&](const Resources& resources) {
    return DrivenSystem{sphaleron, Probing{64, 2}, StaggeredTime{0.1}, resources};
  };
  auto whole = make({});
  const Resources tight = budget_for(0.3, whole.footprint());
  const Schedule schedule{.measure_every = 20};
  const std::string expected = csv_of(whole, schedule);
  const auto stop_at = [](auto& system, Index every, double fraction) {
    BOOST_TEST(!evolve(system, {.measure_every = every, .at_pause = [=](double done) { return done < fraction; }}));
  };

  auto advanced = make(tight);
  BOOST_TEST(advanced.footprint().passes > 2);
  const double pass = 1.0 * advanced.footprint().fields_per_pass / advanced.footprint().fields;
  advanced.advance(70);
  BOOST_TEST(csv_of(advanced, schedule) == expected);

  auto changed = make(tight);
  stop_at(changed, 7, 0.7 * pass);
  BOOST_TEST(csv_of(changed, schedule) == expected);

  auto late = make(tight);
  stop_at(late, 20, 1.1 * pass);
  late.advance(50);
  BOOST_TEST(refuses("cannot change", [&] { return csv_of(late, {.measure_every = 10}); }));
  BOOST_TEST(csv_of(late, schedule) == expected);

  // The second pass leaves out every other row, so the later ones cannot ask for those.
  auto thinned = make(tight);
  stop_at(thinned, 20, 1.1 * pass);
  stop_at(thinned, 40, 2.1 * pass);
  BOOST_TEST(refuses("cannot change", [&] { return csv_of(thinned, schedule); }));
}

/// A Higgs field that is too large for the fermions at one step only.
struct Spike {
  [[nodiscard]] static Geometry geometry() { return Geometry{2}; }
  [[nodiscard]] static Model model() { return one_family_model({.yukawa = 1}); }
  [[nodiscard]] static double duration() { return 5; }
  static void fill(double t, BosonFields<>& f) {
    f.phi = HiggsField<>(geometry(), {std::abs(t - 0.3) < 0.01 ? 99.0 : 1, 0, 0, 0});
  }
};

BOOST_AUTO_TEST_CASE(a_system_that_has_broken_down_keeps_throwing) {
  DrivenSystem system{Spike{}, Exact{}, Leapfrog{0.1}};
  for (int attempt = 0; attempt < 30; ++attempt)
    BOOST_TEST(refuses<Breakdown>("at step 3", [&] { system.advance(5); }));
  int rows = 0;
  BOOST_TEST(refuses<Breakdown>("at step 3", [&] { evolve(system, {}, [&](const auto& /*system*/) { ++rows; }); }));
  BOOST_TEST(rows == 0);
}

BOOST_AUTO_TEST_CASE(riding_ahead_changes_no_digit) {
  const Geometry box{6, 5, 7};
  const auto check = [&](const auto& source, const Ensemble& ensemble, const Integrator& integrator) {
    DrivenSystem plain{source, ensemble, integrator};
    const std::string expected = csv_of(plain, {.until = 1.9, .measure_every = 2});
    for (const Resources& resources : {Resources{}, budget_for(0.6, plain.footprint())}) {
      DrivenSystem ahead{source, ensemble, integrator, resources};
      int pauses = 0;
      const auto count = [&](double /*done*/) { return ++pauses > 0; };
      BOOST_TEST(csv_of(ahead, {1.9, 2, count, 25, true}) == expected);
      BOOST_TEST(pauses == 7 * ahead.footprint().passes - 1);  // at 8, 16, 24, 25, 32 and 40, and between the passes
    }
  };
  check(short_sphaleron(box), Probing{128, 3}, StaggeredTime{0.1});
  check(BosonicSystem{Model{}, reference_start(box), Leapfrog{0.1}}, Probing{64, 3}, Leapfrog{0.1});
}

BOOST_AUTO_TEST_CASE(riding_ahead_stops_for_whatever_reads_the_fields) {
  const auto make = [] { return DrivenSystem{short_sphaleron(Geometry{4}), Exact{}, Leapfrog{0.1}}; };
  const Schedule schedule{.until = 1, .totals_only = true};
  int densities = 0;
  const auto density = [&](const auto& now) {
    const Lattice<double> n_f = now.fermion_number_density();
    densities += std::abs(sum_over_sites(n_f.geometry(), [&](Site x) { return n_f[x]; }) - now.fermion_number()) < 1e-4;
  };
  auto kept = make();
  evolve(kept, schedule, AtEvery{5, density});
  BOOST_TEST(densities == 6);
  auto broken = make();
  BOOST_TEST(refuses("totals_only", [&] { evolve(broken, schedule, density); }));
}

BOOST_AUTO_TEST_CASE(riding_ahead_shows_the_steps_before_a_breakdown) {
  DrivenSystem system{Spike{}, MaleFemale{64}, Leapfrog{0.1}};
  int rows = 0;
  BOOST_TEST(refuses<Breakdown>("at step 3",
                                [&] { evolve(system, {.totals_only = true}, [&](const auto& /*now*/) { ++rows; }); }));
  BOOST_TEST(rows == 3);
}

/// Φ grows everywhere at once. That is even under parity, and so makes no fermion number.
struct GrowingMass {
  [[nodiscard]] static Geometry geometry() { return Geometry{6}; }
  [[nodiscard]] static Model model() { return one_family_model({.yukawa = 1}); }
  [[nodiscard]] static double duration() { return 3; }
  [[nodiscard]] static double fermion_vacuum() { return 0; }
  static void fill(double t, BosonFields<>& f) { f.phi = HiggsField<>(geometry(), {0.1 * t * t}); }
};

BOOST_AUTO_TEST_CASE(a_mass_that_changes_everywhere_makes_no_fermions_by_default) {
  const auto made = [](const std::optional<Integrator>& integrator) {
    return largest(table_of(DrivenSystem{GrowingMass{}, Probing{8}, integrator, in_double()}, {}).at("N_f"));
  };
  BOOST_TEST(made({}) < 1e-10);
  BOOST_TEST(made(StaggeredTime{}) > 0.01);
}

BOOST_AUTO_TEST_SUITE_END()
