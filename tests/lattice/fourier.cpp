#include "support.hpp"

BOOST_AUTO_TEST_SUITE(fourier)
using namespace support;

BOOST_AUTO_TEST_CASE(the_transform_is_the_plain_sum_and_has_its_inverse) {
  for (const Geometry& box : awkward_boxes()) {
    const auto f = Dice(1).field<std::complex<double>>(box);
    const auto plain = make_lattice(box, [&](Site n) {
      std::complex<double> sum;
      for (Index i = 0; i < box.volume(); ++i) {
        double phase = 0;
        for (const Axis j : axes) phase += lattice_momentum(box, n, j) * box.site(i)[j];
        sum += f[box.site(i)] * std::polar(1.0, -phase);
      }
      return sum;
    });
    BOOST_TEST(distance(fourier_transform(f), plain) < 1e-12);
    BOOST_TEST(distance(inverse_fourier_transform(plain), f) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(momenta_lie_in_the_first_zone) {
  const Geometry box{4, 5, 2};
  BOOST_TEST(lattice_momentum(box, box.site(2, 0, 0), axis_x) == -pi);
  BOOST_TEST(lattice_momentum(box, box.site(0, 2, 0), axis_y) == 4 * pi / 5);
  BOOST_TEST(lattice_momentum(box, box.site(0, 3, 0), axis_y) == -4 * pi / 5);
  BOOST_TEST(std::abs(lattice_momentum2(box, box.site(1, 0, 1)) - 6) < 1e-14);
}

BOOST_AUTO_TEST_CASE(poisson_is_solved) {
  for (const Geometry& box : awkward_boxes()) {
    const auto q = Dice(2).field<double>(box);
    const double mean = sum_over_sites(box, [&](Site x) { return q[x]; }) / static_cast<double>(box.volume());
    const auto f = detail::solve_poisson(q);
    const auto again = make_lattice(box, [&](Site x) {
      double sum = mean;
      for (const Axis j : axes) sum += f[x + j] - 2 * f[x] + f[x - j];
      return sum;
    });
    BOOST_TEST(distance(again, q) < 1e-13);
  }
}

BOOST_AUTO_TEST_SUITE_END()
