// The limits of a lattice, at the points of docs/results/limits.md on either side of each.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(resolution)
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
