// The Chern-Simons number and the winding.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(topology)
using namespace support;

/// The change of N_cs between two link fields, without SIMD.
detail::BothForms<double> plain_change(const GaugeField<>& before, const GaugeField<>& after) {
  const auto b0 = detail::magnetic_field_on_links(before);
  const auto b1 = detail::magnetic_field_on_links(after);
  return sum_over_sites(before.geometry(), [&](Site x) {
    detail::BothForms<double> sum;
    for (const Axis i : axes)
      sum = sum + e_dot_b(detail::over_8pi2 * vec(after[i][x] * adjoint(before[i][x])), b0[i][x] + b1[i][x]);
    return sum;
  });
}

BOOST_AUTO_TEST_CASE(chern_simons_is_gauge_invariant) {
  Dice dice(2);
  const Geometry box{5, 4, 6};
  const auto a = dice.bosons(box);
  const auto b = dice.bosons(box);
  const auto g = dice.rotations(box);
  BOOST_TEST(std::abs(plain_change(a.u, b.u).improved) > 1e-3);
  BOOST_TEST(distance(plain_change(gauge_transformed(a, g).u, gauge_transformed(b, g).u), plain_change(a.u, b.u)) <
             1e-13);
}

BOOST_AUTO_TEST_CASE(the_simd_integral_equals_the_plain_one) {
  for (const Geometry& box : awkward_boxes()) {
    Dice dice(3);
    GaugeField<> u = dice.bosons(box).u;
    detail::PlainChernSimonsIntegral integral(box);
    integral.restart(u);
    detail::BothForms<double> n_cs;
    for (int n = 0; n < 4; ++n) {
      const GaugeField<> before = std::exchange(u, dice.bosons(box).u);
      integral.step_to(u);
      n_cs = n_cs + plain_change(before, u);
    }
    BOOST_TEST(distance(integral.value(), n_cs) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(a_hedgehog_winds_as_often_as_it_turns) {
  const Geometry box{20, 21, 22};
  const auto hedgehog = [&](double turns) {
    return make_lattice(box, [&](Site x) {
      const SU2Algebra<> p{x[axis_x] - 9.5, x[axis_y] - 9.5, x[axis_z] - 9.5};
      const double r = std::sqrt(norm2(p));
      return (1 + 0.05 * r) * exponential(turns * pi * std::min(r / 9.5, 1.0) / r * p);
    });
  };
  for (const int turns : {-2, 0, 1, 2}) BOOST_TEST(winding_number(hedgehog(turns)) == turns);
  BOOST_TEST(std::abs(smooth_winding_number(hedgehog(1)) - 1) < 0.1);
  BOOST_TEST(winding_number(HiggsField<>(box)) == 0);
  const auto size = Dice(5).field<double>(box);
  BOOST_TEST(winding_number(make_lattice(box, [&](Site x) {
               return size[x] * HiggsMatrix<>{0.3, 0.7, -0.1, 0.9};
             })) == 0);
  BOOST_TEST(smooth_winding_number(HiggsField<>(box)) == 0);
}

BOOST_AUTO_TEST_CASE(the_winding_shortcut_misses_no_cell) {
  for (const Geometry& box : {Geometry{9, 7, 8}, Geometry{3, 11, 13}}) {
    const auto phi = Dice(4).field<HiggsMatrix<>>(box);
    BOOST_TEST(winding_number(phi) == sum_over_sites(box, [&](Site x) { return detail::cell_winding(phi, x); }));
    // A degree does not depend on the direction that counts it.
    const SU2Link<> other = exponential(SU2Algebra<>{1, 2, 3});
    BOOST_TEST(winding_number(phi) == winding_number(make_lattice(box, [&](Site x) { return other * phi[x]; })));
  }
}

BOOST_AUTO_TEST_SUITE_END()
