#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(densities)
using namespace support;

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
  BosonicSystem crowd{Model{}, crowd_start(), FourthOrder{}, Tangle{}, LongHop{}};
  crowd.advance(3);
  BOOST_TEST(std::abs(total(energy_density(crowd)) / crowd.boson_energy() - 1) < 1e-13);
}

BOOST_AUTO_TEST_SUITE_END()
