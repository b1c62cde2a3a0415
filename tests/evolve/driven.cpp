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
    const double budget = whole.footprint().bytes - 0.6 * 64 * whole.footprint().site_updates;
    const std::string expected = csv_of(whole, schedule);

    const Threads team(3);
    DrivenSystem in_passes{source, ensemble, integrator, {.memory_gb = budget / 1e9}};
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

BOOST_AUTO_TEST_CASE(densities_add_up_to_their_totals) {
  DrivenSystem system{short_sphaleron({6, 7, 6}), Probing{32}, StaggeredTime{0.02}, in_double()};
  const auto total = [](const Lattice<double>& field) {
    return sum_over_sites(field.geometry(), [&](Site x) { return field[x]; });
  };
  system.advance(250);
  const double n_cs = system.chern_simons();
  const double rate = total(topological_charge_density(system));
  system.advance();
  BOOST_TEST(std::abs(total(system.fermion_number_density()) - system.fermion_number()) < 1e-11);
  BOOST_TEST(std::abs(rate * system.dt() / (system.chern_simons() - n_cs) - 1) < 0.01);

  CoupledSystem pairs{one_family_model({.yukawa = 0.2}), reference_start(), MaleFemale{5}, StaggeredTime{},
                      in_double()};
  pairs.advance(6);
  BOOST_TEST(std::abs(total(pairs.fermion_number_density()) - pairs.fermion_number()) < 1e-11);

  BosonicSystem bosons{Model{}, reference_start(), Leapfrog{1e-4}};
  BOOST_TEST(std::abs(total(energy_density(bosons)) / bosons.boson_energy() - 1) < 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()
