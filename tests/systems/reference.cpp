// The tables of tests/data, on which two independent programs agree.
#include <fstream>

#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(reference_tables)
using namespace support;

template <System S>
void matches(const std::string& name, S system, const Schedule& schedule, auto... more) {
  const Table ours = table_of(std::move(system), schedule, more...);
  const Table expected = read_table(std::ifstream(data_folder / (name + ".csv")));
  const std::map<std::string, std::size_t> shorter{{"improved_sphaleron", 2}, {"hyper_bosons", 5}};
  BOOST_TEST(expected.size() == (shorter.contains(name) ? shorter.at(name) : 7) + sizeof...(more));
  for (const auto& [column, values] : expected) {
    BOOST_TEST_INFO(column);
    BOOST_TEST(gap(ours.at(column), values) < 1e-8);
  }
}

/// With N_cs summed at every step, θ as it is written, and the photon of the unitary gauge.
Model as_in_tables(Model model) {
  model.theta_zero = 0;
  model.magnetic_field = PhotonField::unitary;
  return every_step(std::move(model));
}

constexpr Leapfrog paper_step{paper_preset.dt};

Schedule coupled_schedule() { return {.until = 2.1, .measure_every = 20}; }

void matches_coupled(const std::string& name, const Model& model, const Geometry& box, auto... more) {
  matches(
      name,
      CoupledSystem{as_in_tables(without_counterterm(model)), reference_start(box), Exact{}, paper_step, in_double()},
      coupled_schedule(), more...);
}

BOOST_AUTO_TEST_CASE(sphaleron_massless, *boost::unit_test::label("slow")) {
  const HandmadeSphaleron sphaleron{Geometry{8}, as_in_paper({}), {.transitions = 1, .duration = 6.72}};
  matches("sphaleron_massless", DrivenSystem{sphaleron, Exact{}, Leapfrog{0.1}, in_double()}, {.measure_every = 32});
}

BOOST_AUTO_TEST_CASE(sphaleron_yukawa, *boost::unit_test::label("slow")) {
  const Model model = as_in_paper(one_family_model({.yukawa = 0.25}), 0.5);
  const HandmadeSphaleron sphaleron{Geometry{6}, model, {.transitions = -1, .duration = 4.2}};
  matches("sphaleron_yukawa", DrivenSystem{sphaleron, Exact{}, Leapfrog{0.1}, in_double()}, {.measure_every = 20});
}

BOOST_AUTO_TEST_CASE(coupled_bosons) {
  matches("coupled_bosons", BosonicSystem{as_in_tables({}), reference_start(), paper_step}, coupled_schedule());
}

BOOST_AUTO_TEST_CASE(coupled_massless) { matches_coupled("coupled_massless", as_in_paper({}, 0.7), {4, 3, 5}); }

BOOST_AUTO_TEST_CASE(coupled_yukawa) {
  matches_coupled("coupled_yukawa", as_in_paper(one_family_model({.yukawa = 0.5})), {4, 3, 5});
}

BOOST_AUTO_TEST_CASE(coupled_two_families) {
  ComplexMatrix right(4, 4);
  ComplexMatrix left(4, 4);
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      right(a, b) = std::polar(0.2 / (1 + std::abs(a - b)), a + 2.0 * b);
      left(a, b) = std::polar(0.3 / (1 + a + b), 3.0 * a - b * b);
    }
  }
  matches_coupled("coupled_two_families", as_in_paper({.fermions = {.yukawa = {right, left}}}), {3, 4, 3});
}

BOOST_AUTO_TEST_CASE(opposite_coupled) {
  const Model model = with_plain_dirac(one_family_model({.yukawa = 0.5}));
  matches_coupled("opposite_coupled", model, {4, 3, 5});
}

BOOST_AUTO_TEST_CASE(opposite_sphaleron) {
  const Model model = with_plain_dirac(one_family_model({.yukawa = 1}));
  matches("opposite_sphaleron", DrivenSystem{short_sphaleron({6, 4, 4}, model), Exact{}, Leapfrog{0.1}, in_double()},
          {.measure_every = 20});
}

BOOST_AUTO_TEST_CASE(filtered_and_improved) {
  matches_coupled("filtered_plain", with_plain_dirac(top_model()), {4, 3, 5}, BareFermionNumber{});
  matches_coupled("improved_massless", with_filter({}), {4, 3, 5}, BareFermionNumber{});
  matches_coupled("improved_top", top_model(), {4, 3, 5}, BareFermionNumber{});
  const auto sphaleron = short_sphaleron({6, 4, 4}, with_filter(one_family_model({.yukawa = 1})));
  matches("improved_sphaleron", DrivenSystem{sphaleron, Exact{}, Leapfrog{0.1}, in_double()}, {.measure_every = 20},
          BareFermionNumber{});
}

BOOST_AUTO_TEST_CASE(hypercharge) {
  matches("hyper_bosons", BosonicSystem{as_in_tables(with_hypercharge({})), reference_start(), paper_step},
          coupled_schedule(), HyperChernSimons{}, MagneticEnergy{});
  for (const auto& [name, model] : {std::pair("hyper_massless", with_filter({})), {"hyper_top", top_model()}})
    matches_coupled(name, with_hypercharge(model), {4, 3, 5}, BareFermionNumber{}, HyperChernSimons{},
                    MagneticEnergy{});
}

BOOST_AUTO_TEST_CASE(fermi_dirac_states) {
  const Schedule schedule = coupled_schedule();
  Model top = as_in_tables(without_counterterm(top_model()));
  top.fermion_temperature = 0.4;
  matches("warm_coupled", CoupledSystem{top, reference_start(), Exact{}, paper_step, in_double()}, schedule,
          BareFermionNumber{});
  Model family = as_in_tables(with_filter(one_family_model({.yukawa = 0.5})));
  family.fermion_temperature = 0.2;
  matches("warm_links",
          DrivenSystem{BosonicSystem{family, linked_start(), paper_step}, Exact{}, paper_step, in_double()}, schedule,
          BareFermionNumber{});
}

BOOST_AUTO_TEST_CASE(scalars_ramp) {
  matches("scalars_ramp", quench_of(as_in_tables({}), reference_start(), HiggsQuench({}, 1.26), {}, paper_step),
          coupled_schedule());
}

BOOST_AUTO_TEST_CASE(scalars_theta) {
  matches("scalars_theta", quench_of(as_in_tables({}), reference_start(), HiggsQuench({}), {.delta_cp = 1}, paper_step),
          coupled_schedule());
}

BOOST_AUTO_TEST_CASE(scalars_singlet) {
  const SingletQuench quench({}, {.lambda_p = 0.15, .mass = 0.3});
  matches("scalars_singlet", quench_of(as_in_tables({}), singlet_start(), quench, {}, paper_step), coupled_schedule(),
          MeanSinglet{});
  matches("scalars_singlet_theta",
          quench_of(as_in_tables({}), singlet_start(), quench, {.c1 = 40, .c2 = -15}, paper_step), coupled_schedule(),
          MeanSinglet{});
}

BOOST_AUTO_TEST_CASE(scalars_two_doublets) {
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  matches("scalars_two_doublets", quench_of(as_in_tables({}), two_doublet_start(), quench, {.delta_12 = 2}, paper_step),
          coupled_schedule(), SecondHiggs2{});

  const auto to_doublet = [](double a) {
    ComplexMatrix right(2, 2);
    ComplexMatrix left(2, 2);
    for (const int p : {0, 1}) {
      for (const int q : {0, 1}) {
        right(p, q) = std::polar(0.3 / (1 + std::abs(p - q)), a + p + 2 * q);
        left(p, q) = std::polar(0.4 / (a + p + q), 3 * p - a * q);
      }
    }
    return Yukawa(right, left);
  };
  const Model model =
      as_in_tables(as_in_paper({.fermions = {.yukawa = Yukawa::of_doublets({to_doublet(1), to_doublet(2)})}}));
  matches("scalars_two_doublets_fermions",
          CoupledSystem{quench_of(model, two_doublet_start({3, 4, 3}), quench, {}, paper_step), Exact{}, paper_step,
                        in_double()},
          coupled_schedule(), SecondHiggs2{});
}

BOOST_AUTO_TEST_SUITE_END()
