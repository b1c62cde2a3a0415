// Two members in one field: staggered time with back-reaction.
#include <set>

#include "support.hpp"

BOOST_AUTO_TEST_SUITE(shared_fields)
using namespace support;

Model precise(double y) { return one_family_model({.yukawa = y}); }

/// Two mixed families, with real couplings that are the same for up and down. Y_R ≠ Y_L, so probing takes the sky too.
Model mixed() {
  Dice dice(1);
  const auto twice = [](const ComplexMatrix& g) {
    ComplexMatrix y = ComplexMatrix::Zero(4, 4);
    y.topLeftCorner(2, 2) = y.bottomRightCorner(2, 2) = g;
    return y;
  };
  return {.fermions = {0.7, {twice(dice.matrix(2, true)), twice(dice.matrix(2, true))}}};
}

std::vector<std::pair<Model, Ensemble>> cases() {
  return {{precise(0), Exact{}},
          {precise(0.4), Exact{}},
          {as_in_paper(one_family_model({.yukawa = 0.3})), Probing{64}},
          {precise(0), Probing{4, 3}},
          {precise(0), Probing{16}},
          {with_filter(precise(0.4)), Probing{32}},
          {precise(0.4), Probing{128}},
          {mixed(), Probing{64, 2, 1, false}},
          {mixed(), Probing{64}}};
}

BOOST_AUTO_TEST_CASE(they_halve_the_fields_and_keep_gauss_law) {
  for (const auto& [model, ensemble] : cases()) {
    CoupledSystem system{model, reference_start(), ensemble, StaggeredTime{}, in_double()};
    BOOST_TEST(2 * system.footprint().fields == footprint(system.geometry(), model, ensemble, Leapfrog{}, true).fields);
    const Table table = table_of(std::move(system), {.until = 1, .measure_every = 3});
    BOOST_TEST(largest(table.at("gauss")) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(they_differ_from_single_fields_by_dt_squared) {
  for (const auto& [model, ensemble] : cases()) {
    const auto run = [&, &couplings = model, &members = ensemble](const auto& integrator) {
      const auto every = static_cast<Index>(std::round(0.1 / integrator.dt));
      return table_of(
          CoupledSystem{every_step(couplings), reference_start({3, 4, 3}), members, integrator, in_double()},
          {.until = 0.63, .measure_every = every});
    };
    const std::array tables{run(Leapfrog{0.025}), run(StaggeredTime{0.025}), run(Leapfrog{0.0125}),
                            run(StaggeredTime{0.0125})};
    for (const char* column : {"higgs2", "N_cs", "N_f", "energy_bosons", "energy_fermions"}) {
      const double coarse = gap(tables[0].at(column), tables[1].at(column));
      BOOST_TEST(std::abs(coarse / gap(tables[2].at(column), tables[3].at(column)) - 4) < 0.3, column);
    }
  }
}

BOOST_AUTO_TEST_CASE(partners_use_each_class_once_and_lie_far_apart) {
  for (const Geometry& box : {Geometry{16}, Geometry{5, 6, 7}, Geometry{2, 9, 3}}) {
    for (Index count = 1; count <= 4096; count *= 2) {
      const detail::MomentumClasses classes(box, count);
      const std::vector<Index> partners = classes.partners(classes.lists());
      BOOST_TEST(std::set(partners.begin(), partners.end()).size() == partners.size());
    }
  }
  // The squared distance to the deepest hole of the simple, the face-centred and the body-centred cubic lattice.
  for (const auto& [count, expected] : {std::pair{64, 12}, {128, 16}, {256, 20}}) {
    const Geometry box{16};
    const detail::MomentumClasses classes(box, count);
    const auto lists = classes.lists();
    const auto partners = classes.partners(lists);
    for (std::size_t c = 0; c < lists.size(); ++c) {
      int nearest = 1000;
      for (const Index k : lists[partners[c]]) {
        int d2 = 0;
        for (const Axis j : axes) {
          const int apart = std::abs(15 - box.site(k)[j] - box.site(lists[c][0])[j]);
          d2 += std::min(apart, 16 - apart) * std::min(apart, 16 - apart);
        }
        nearest = std::min(nearest, d2);
      }
      BOOST_TEST(nearest == expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(their_vacuum_pushes_on_no_link) {
  const Geometry box{6, 4, 5};
  for (const Ensemble& ensemble : {Ensemble{Probing{16, 1}}, Ensemble{Exact{}}}) {
    CoupledSystem system{precise(0), {HiggsField<>(box), HiggsField<>(box)}, ensemble, StaggeredTime{}, in_double()};
    for (int n = 0; n < 3; ++n) {
      system.advance();
      BOOST_TEST(distance(system.momenta().e, LinkField<SU2Algebra<>>(box)) < 1e-13);
    }
  }
}

BOOST_AUTO_TEST_CASE(their_vacuum_keeps_its_energy_even_where_the_two_have_a_momentum_in_common) {
  Model model = precise(0);
  model.bosons.g2 = 1e-12;  // so that the links stay at 1, and only the term between the two could change the energy
  for (const Geometry& box : {Geometry{2, 3, 2}, Geometry{5}, Geometry{4}}) {
    for (const Index members : {4, 8, 16, 32}) {
      CoupledSystem system{
          model, {HiggsField<>(box), HiggsField<>(box)}, Probing{members, 1}, StaggeredTime{0.1}, in_double()};
      system.advance(5);
      BOOST_TEST(std::abs(system.fermion_energy()) < 1e-9, box.name()
                                                               << ", " << members << ": " << system.fermion_energy());
    }
  }
}

BOOST_AUTO_TEST_CASE(the_error_matches_the_scatter, *boost::unit_test::label("slow")) {
  for (const Model& model : {precise(0), precise(0.4), with_filter(precise(0.4))}) {
    constexpr int seeds = 100;
    double sum = 0;
    double sum2 = 0;
    double claimed2 = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      CoupledSystem system{model, reference_start({6, 5, 6}), Probing{32, 6, seed}, StaggeredTime{0.1}};
      system.advance(30);
      sum += system.fermion_number();
      sum2 += std::pow(system.fermion_number(), 2);
      claimed2 += std::pow(system.fermion_number_error(), 2) / seeds;
    }
    const double ratio = std::sqrt((sum2 - sum * sum / seeds) / (seeds - 1) / claimed2);
    BOOST_TEST_MESSAGE("scatter over N_f_err: " << ratio);
    BOOST_TEST(std::abs(ratio - 1) < 3.5 / std::sqrt(2 * seeds));
  }
}

BOOST_AUTO_TEST_CASE(couplings_that_break_time_reversal_are_refused) {
  const ComplexMatrix unequal = Eigen::Vector2cd(0.2, 0.4).asDiagonal();
  const ComplexMatrix phase = std::polar(0.3, 1.0) * ComplexMatrix::Identity(2, 2);
  for (const ComplexMatrix& y : {unequal, phase}) {
    const Model model{.fermions = {1, {y, y}}};
    BOOST_TEST(can_stagger(model, MaleFemale{}, true));
    BOOST_TEST(!can_stagger(model, Probing{}, true));
    BOOST_TEST(refuses("the same for up and down",
                       [&] { return footprint(Geometry{4}, model, Exact{}, StaggeredTime{}, true); }));
  }
}

BOOST_AUTO_TEST_SUITE_END()
