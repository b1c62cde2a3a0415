// Three colours of quarks.
#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(colour)
using namespace support;

constexpr SingletWilson opposite = SingletWilson::opposite;

Table anomaly_of(const Yukawa& yukawa, SingletWilson sign, const Ensemble& ensemble = Exact{}) {
  const auto sphaleron = short_sphaleron(Geometry{4}, {.fermions = {0.5, yukawa, sign}});
  return table_of(DrivenSystem{sphaleron, ensemble, Leapfrog{0.1}, in_double()}, {.until = 2.5, .measure_every = 15},
                  BaryonNumber{}, BaryonNumberError{}, LeptonNumber{}, LeptonNumberError{});
}

BOOST_AUTO_TEST_CASE(b_equals_l_and_the_fermion_number_doubles) {
  for (const SingletWilson sign : {SingletWilson::same, opposite}) {
    for (const double y : {0.0, 0.4}) {
      const Table one = anomaly_of(Yukawa(y), sign);
      const Table three = anomaly_of(with_three_colours(Yukawa(y)), sign);
      BOOST_TEST(largest(one.at("N_f")) > 0.03);
      BOOST_TEST(gap(three.at("N_f"), one.at("N_f"), 2) < 1e-11);
      for (const char* column : {"B", "L"}) {
        BOOST_TEST(gap(three.at(column), one.at("N_f")) < 1e-11);
        BOOST_TEST(gap(one.at(column), one.at("N_f")) == 0);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(b_and_l_come_from_their_own_families) {
  // Two generations that mix, so that each half of the families is one sector.
  const FlavourSpectrum spectrum{{20, 170}, {30, 60}, {10, 40}, {5, 15}, {.theta12 = 0.4}};
  for (const SingletWilson sign : {SingletWilson::same, opposite}) {
    const FlavourMatrices g = flavour_matrices(spectrum);
    const Yukawa coloured = with_three_colours(yukawa_from(g));
    BOOST_TEST(detail::sectors_of({{}, coloured}).size() == 2);
    const Table three = anomaly_of(coloured, sign);
    const auto with_leptons = anomaly_of(yukawa_from(g), sign).at("N_f");
    const auto quarks = anomaly_of(yukawa_from(FlavourMatrices{g.up, g.down, g.down, -g.up}), sign).at("N_f");
    BOOST_TEST(gap(quarks, with_leptons) > 1e-3);
    BOOST_TEST(gap(three.at("L"), with_leptons) < 1e-11);
    for (std::size_t row = 0; row < quarks.size(); ++row) {
      BOOST_TEST(std::abs(three.at("B")[row] - (with_leptons[row] + 2 * quarks[row]) / 3) < 1e-11);
      BOOST_TEST(std::abs(three.at("N_f")[row] - with_leptons[row] - quarks[row]) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_form_sees_each_family_in_its_place) {
  const FlavourSpectrum spectrum{{20, 170}, {30, 60}, {10, 40}, {5, 15}, {.theta12 = 0.4}};
  const Model model{.fermions = {0.5, with_three_colours(yukawa_from(spectrum))}};
  DrivenSystem system{short_sphaleron(Geometry{4}, model), Probing{64}, Leapfrog{0.1}, in_double()};
  const auto energy = tracked_energy<4>(system);
  const double at_start = energy();
  system.advance(30);
  BOOST_TEST(std::abs(energy() - at_start - system.fermion_energy()) < 1e-9);
}

BOOST_AUTO_TEST_CASE(the_errors_of_b_and_l_are_their_own) {
  const Yukawa yukawa = yukawa_from(FlavourSpectrum{{170}, {5}, {2}});
  const Table one = anomaly_of(yukawa, opposite, Probing{32, 4});
  const Table three = anomaly_of(with_three_colours(yukawa), opposite, Probing{64, 4});
  BOOST_TEST(gap(three.at("L_err"), one.at("N_f_err")) < 1e-11);
  BOOST_TEST(gap(three.at("B_err"), three.at("L_err")) > 1e-4);
  BOOST_TEST(refuses("already", [&] { return with_three_colours(with_three_colours(yukawa)); }));
}

BOOST_AUTO_TEST_SUITE_END()
