#include "support.hpp"

BOOST_AUTO_TEST_SUITE(lattice)
using namespace support;

BOOST_AUTO_TEST_CASE(neighbours_wrap_round) {
  for (const Geometry& box : awkward_boxes()) {
    for (Index i = 0; i < box.volume(); ++i) {
      const Site x = box.site(i);
      BOOST_TEST(x.index() == i);
      for (const Axis j : axes) {
        std::array at{x[axis_x], x[axis_y], x[axis_z]};
        at[j] = (at[j] + 1) % box[j];
        BOOST_TEST((x + j).index() == box.site(at[0], at[1], at[2]).index());
        BOOST_TEST((x + j - j).index() == i);
        BOOST_TEST((box.opposite(x + j) + j).index() == box.opposite(x).index());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(impossible_sizes_are_refused) {
  BOOST_TEST(refuses("sites = 1 ", [] { return Geometry(4, 1, 4); }));
  BOOST_TEST(refuses("from 2 to 4096", [] { return Geometry(Index{1} << 32); }));
  BOOST_TEST(refuses("sites = 1024", [] { return Geometry(4096); }));
  BOOST_TEST(refuses("memory", [] { return Lattice<WilsonFermion<64>>(Geometry(1024)); }));
}

BOOST_AUTO_TEST_CASE(sums_do_not_depend_on_threads) {
  const auto field = Dice(1).field<double>({13, 11, 9});
  const auto sum = [&](int count) {
    const Threads team(count);
    return sum_over_sites(field.geometry(), [&](Site x) { return field[x]; });
  };
  BOOST_TEST(sum(1) == sum(3));
  BOOST_TEST(std::abs(sum(1) - std::accumulate(field.values().begin(), field.values().end(), 0.0)) < 1e-12);
}

BOOST_AUTO_TEST_CASE(truth_values_are_counted_and_stored) {
  const Geometry box{13, 11, 9};
  const auto on_a_face = [](Site x) { return x[axis_x] == 0; };
  BOOST_TEST(sum_over_sites(box, on_a_face) == 11 * 9);
  const Lattice<bool> mask = make_lattice(box, on_a_face);
  BOOST_TEST(std::ranges::count(mask.values(), true) == 11 * 9);
  BOOST_TEST(sum_over_sites(box, [&](Site x) -> const bool& { return mask[x]; }) == 11 * 9);
}

BOOST_AUTO_TEST_SUITE_END()
