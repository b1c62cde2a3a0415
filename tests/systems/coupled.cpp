// The coupled system: what it conserves, and how it converges.
#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(coupled)
using namespace support;

BOOST_AUTO_TEST_CASE(gauss_law_holds_to_rounding) {
  const auto residue = [](const Model& model, const Ensemble& ensemble, const Integrator& integrator,
                          Precision precision) {
    const Table table = table_of(CoupledSystem{model, reference_start(), ensemble, integrator, {precision}},
                                 {.until = 1, .measure_every = 5});
    return largest(table.at("gauss"));
  };
  const Model paper = as_in_paper(one_family_model({.yukawa = 0.4}), 0.6);
  for (const Model& model : {Model{}, paper, Model{.fermions = {1, Dice(1).yukawa(2)}}}) {
    for (const Ensemble& ensemble : std::vector<Ensemble>{Exact{}, Probing{40, 3}, MaleFemale{9}}) {
      BOOST_TEST(residue(model, ensemble, Leapfrog{}, Precision::float64) < 1e-11);
    }
  }
  BOOST_TEST(residue(Model{}, MaleFemale{9}, StaggeredTime{}, Precision::float64) < 1e-11);
  BOOST_TEST(residue(paper, MaleFemale{9}, StaggeredTime{}, Precision::float64) < 1e-11);
  BOOST_TEST(residue(paper, Probing{32}, Leapfrog{}, Precision::float32) < 1e-5);
  BOOST_TEST(largest(table_of(BosonicSystem{Model{}, reference_start(), Leapfrog{}}, {.until = 5}).at("gauss")) <
             1e-11);
}

/// The errors of the energy and of each observable must fall fourfold when dt is halved.
template <class Make>
void converges_at_second_order(const Make& make, const std::vector<std::string>& columns) {
  std::vector<Table> runs;
  std::vector<double> drifts;
  for (const Index refinement : {1, 2, 4}) {
    runs.push_back(
        table_of(make(0.025 / static_cast<double>(refinement)), {.until = 0.84, .measure_every = 10 * refinement}));
    const auto& bosons = runs.back().at("energy_bosons");
    std::vector<double> lost(bosons.size());
    std::ranges::transform(bosons, lost.begin(), [&](double energy) { return bosons[0] - energy; });
    drifts.push_back(gap(lost, runs.back().at("energy_fermions")));
  }
  BOOST_TEST(std::abs(drifts[1] / drifts[2] - 4) < 0.2);
  for (const std::string& column : columns) {
    BOOST_TEST_INFO(column);
    BOOST_TEST(std::abs(gap(runs[0].at(column), runs[1].at(column)) / gap(runs[1].at(column), runs[2].at(column)) - 4) <
               0.4);
  }
}

BOOST_AUTO_TEST_CASE(errors_fall_as_dt_squared) {
  std::vector<std::string> columns{"higgs2", "N_cs", "N_cs_clover", "N_w_smooth", "energy_bosons"};
  const Model model = every_step(one_family_model({.yukawa = 0.3}));
  const HiggsStart start = reference_start({3, 4, 3});
  converges_at_second_order([&](double dt) { return BosonicSystem{model, start, Leapfrog{dt}}; }, columns);
  columns.insert(columns.end(), {"N_f", "energy_fermions"});
  for (const Ensemble& ensemble : std::vector<Ensemble>{Exact{}, Probing{32}, MaleFemale{32}}) {
    converges_at_second_order(
        [&](double dt) {
          return CoupledSystem{model, start, ensemble, Leapfrog{dt}, in_double()};
        },
        columns);
  }
  converges_at_second_order(
      [&](double dt) {
        return CoupledSystem{model, start, MaleFemale{32}, StaggeredTime{dt}, in_double()};
      },
      columns);
}

/// A Higgs field that winds once, over many times 1/m_W, draws the gauge field after it.
BOOST_AUTO_TEST_CASE(fermion_number_follows_a_whole_unit_of_chern_simons_number, *boost::unit_test::label("slow")) {
  const Geometry box{24};
  const Model model = one_family_model({.am_h = 0.35, .mh_over_mw = 1, .wilson_r = 0.5});
  const double v = std::sqrt(model.bosons.vacuum_rho());
  const auto texture = [&](Site x) {
    const SU2Algebra<> p{x[axis_x] - 11.5, x[axis_y] - 11.5, x[axis_z] - 11.5};
    const double r = std::sqrt(norm2(p));
    return v * exponential(pi * std::min(r / 12, 1.0) / r * p);
  };
  const HiggsStart start{make_lattice(box, texture), HiggsField<>(box), v};
  const Schedule schedule{.until = 3.15, .measure_every = 10};
  const Table table = table_of(CoupledSystem{model, start, Probing{64}, Leapfrog{0.1}}, schedule);
  BOOST_TEST(table.at("N_w").front() == 1);
  BOOST_TEST(std::abs(table.at("N_cs").back() - 1) < 0.1);
  BOOST_TEST(gap(table.at("N_f"), table.at("N_cs")) < 0.15);
  // The fermions do act back.
  BOOST_TEST(gap(table.at("N_cs"), table_of(BosonicSystem{model, start, Leapfrog{0.1}}, schedule).at("N_cs")) > 1e-3);
}

BOOST_AUTO_TEST_CASE(more_scalars_and_terms_keep_gauss_law_and_the_energy) {
  const auto bosons = [](double dt) {
    return BosonicSystem{every_step(without_counterterm(one_family_model({.yukawa = 0.3}))), crowd_start({3, 4, 3}),
                         Leapfrog{dt}, Tangle{}, LongHop{}};
  };
  const auto coupled = [&](double dt) { return CoupledSystem{bosons(dt), Probing{32}, Leapfrog{dt}, in_double()}; };
  converges_at_second_order(bosons, {"higgs2", "N_cs", "energy_bosons"});
  converges_at_second_order(coupled, {"higgs2", "N_cs", "energy_bosons", "N_f", "energy_fermions"});
  BOOST_TEST(largest(table_of(bosons(0.05), {.until = 2}).at("gauss")) < 1e-12);
  BOOST_TEST(largest(table_of(coupled(0.05), {.until = 2}).at("gauss")) < 1e-12);

  const Schedule schedule{.until = 1, .measure_every = 9};
  const Table ridden = table_of(DrivenSystem{bosons(0.05), Probing{8}, Leapfrog{0.05}}, schedule);
  BOOST_TEST(gap(ridden.at("energy_bosons"), table_of(bosons(0.05), schedule).at("energy_bosons")) == 0);
}

BOOST_AUTO_TEST_CASE(fermions_join_bosons_as_if_they_had_started_together) {
  const Model model = one_family_model({.yukawa = 0.3});
  BosonicSystem bosons{model, reference_start(), Leapfrog{}};
  CoupledSystem joined{bosons, MaleFemale{5}, StaggeredTime{}};
  CoupledSystem together{model, reference_start(), MaleFemale{5}, StaggeredTime{}};
  BOOST_TEST(csv_of(joined, {.until = 0.5}) == csv_of(together, {.until = 0.5}));
  BOOST_TEST(refuses("make them equal", [&] { return CoupledSystem{bosons, Exact{}, Leapfrog{0.05}}.step(); }));
  bosons.advance();
  BOOST_TEST(refuses("at step 0", [&] { return CoupledSystem{bosons, Exact{}, Leapfrog{}}.step(); }));
}

BOOST_AUTO_TEST_CASE(fermions_without_an_integrator_take_the_cheapest_that_gives_every_column) {
  const auto staggers = [](const Yukawa& yukawa, const Ensemble& ensemble, FermionRole role,
                           const Preset& preset = precise_preset) {
    return std::holds_alternative<StaggeredTime>(default_integrator(0.1, {{}, {0.5, yukawa}}, ensemble, role, preset));
  };
  using enum FermionRole;
  for (const FermionRole role : {in_background, riding, back_reaction}) {
    BOOST_TEST(staggers(Yukawa(0.3), MaleFemale{}, role));
    BOOST_TEST(staggers(Yukawa(0.3), Probing{}, role) == (role == back_reaction));
    BOOST_TEST(staggers(Yukawa(), Probing{}, role) == (role != riding));
    BOOST_TEST(staggers(Yukawa(), Probing{}, role, paper_preset) == (role == in_background));
    BOOST_TEST(!staggers(Dice(1).yukawa(1), Probing{}, role));
  }
  const BosonicSystem bosons{one_family_model({.yukawa = 0.3}), reference_start(), Leapfrog{0.07}};
  const Schedule schedule{.until = 0.3};
  BOOST_TEST((table_of(CoupledSystem{bosons, Probing{16}}, schedule) ==
              table_of(CoupledSystem{bosons, Probing{16}, StaggeredTime{0.07}}, schedule)));
  BOOST_TEST((table_of(DrivenSystem{bosons, Probing{16}}, schedule) ==
              table_of(DrivenSystem{bosons, Probing{16}, Leapfrog{0.07}}, schedule)));
}

BOOST_AUTO_TEST_CASE(threads_and_pauses_change_no_digit) {
  const auto run = [](int count, Index pause_every) {
    const Threads team(count);
    CoupledSystem system{one_family_model({.yukawa = 0.2}), reference_start({6, 10, 18}), MaleFemale{11},
                         StaggeredTime{}};
    return csv_of(system, {0.42, 10, {}, pause_every});
  };
  BOOST_TEST(run(1, 100) == run(3, 3));
}

/// A push that is constant in space, and grows with time: V = −tρ.
struct Ramp {
  [[nodiscard]] static double energy(double rho, double t) { return -t * rho; }
  [[nodiscard]] static double slope(double /*rho*/, double t) { return -t; }
};

BOOST_AUTO_TEST_CASE(a_potential_gets_the_time_of_its_step) {
  const Geometry box{2};
  BosonicSystem system{Model{}, {HiggsField<>(box, {1, 0, 0, 0}), HiggsField<>(box)}, Leapfrog{0.001}, Ramp{}};
  system.advance(1000);
  // Airy's equation Φ″ = tΦ, summed as a series at t = 1.
  BOOST_TEST(std::abs(system.fields().phi[box.site(0)].q0 - (1 + 1.0 / 6 + 1.0 / 180 + 1.0 / 12960 + 1.0 / 1710720)) <
             1e-6);
}

BOOST_AUTO_TEST_CASE(a_breakdown_says_why) {
  HiggsStart violent = reference_start();
  for (auto& momentum : violent.pi[0].values()) momentum = 40 * momentum;
  BOOST_TEST(refuses<Breakdown>("|dt E/2|", [&] { BosonicSystem{Model{}, violent, Leapfrog{0.1}}.advance(100); }));
  const Geometry box{2};
  const HiggsStart runaway{HiggsField<>(box, {1, 0, 0, 0}), HiggsField<>(box, {1000, 0, 0, 0})};
  BOOST_TEST(refuses<Breakdown>("finite", [&] { BosonicSystem{Model{}, runaway, Leapfrog{0.2}}.advance(100); }));
  BOOST_TEST(refuses<Breakdown>("fermions need dt", [&] {
    CoupledSystem{one_family_model({.yukawa = 1}), runaway, Exact{}, Leapfrog{}}.advance(100);
  }));
}

BOOST_AUTO_TEST_SUITE_END()
