#include "support.hpp"

BOOST_AUTO_TEST_SUITE(simd_loop)
using namespace support;

/// A value of the user's own.
template <Scalar Real>
struct Pair {
  Real weight;
  Quaternion<Real> q;
};

/// A stencil that goes `reach` sites along z, and depends on where it is.
template <Scalar Real>
Pair<Real> spread(const Lattice<Pair<Real>>& f, SiteOf<Real> x, int reach) {
  SiteOf<Real> above = x + axis_x;
  SiteOf<Real> below = x - axis_y;
  for (int i = 0; i < reach; ++i) {
    above = above + axis_z;
    below = below - axis_z;
  }
  const Real place = x[axis_x] + 0.1 * x[axis_y] + 0.01 * above[axis_z];
  return {f[above].weight - place * f[below].weight, f[above].q * f[below].q};
}

BOOST_AUTO_TEST_CASE(stencils_and_sums_equal_plain_ones) {
  auto boxes = awkward_boxes();
  boxes.emplace_back(3, 2, 32);
  for (const Geometry& box : boxes) {
    for (const int reach : {1, 2, 3}) {
      BOOST_TEST_INFO_SCOPE("sites " << box.name() << ", reach " << reach);
      const SimdLoop simd(box, reach);
      auto plain = Dice(1).field<Pair<double>>(box);
      auto packed = simd.pack(plain);
      plain = make_lattice(box, [&](Site x) { return spread(plain, x, reach); });
      packed = simd.make([&](SimdSite x) { return spread(packed, x, reach); });

      auto next = packed;
      plain = make_lattice(box, [&](Site x) { return spread(plain, x, reach); });
      simd.for_each([&](SimdSite x) { next[x] = spread(packed, x, reach); });
      simd.update_halo(next);
      BOOST_TEST(distance(simd.unpack(next), plain) < 1e-12);
      BOOST_TEST(distance(simd.sum([&](SimdSite x) { return spread(next, x, reach).q; }),
                          sum_over_sites(box, [&](Site x) { return spread(plain, x, reach).q; })) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sum_has_the_order_of_the_plain_one_on_any_threads) {
  const auto field = Dice(2).field<double>({41, 35, 21});
  const SimdLoop simd(field.geometry());
  for (const int count : {1, 3}) {
    const Threads team(count);
    ThreadCount packed;
    ThreadCount plain;
    BOOST_TEST(simd.sum([&](SimdSite x) { return packed(), simd.load(field, x); }) ==
               sum_over_sites(field.geometry(), [&](Site x) { return plain(), field[x]; }));
    BOOST_TEST((packed.seen() == threads() && plain.seen() == threads()));
  }
}

BOOST_AUTO_TEST_CASE(reaching_too_far_gives_nan_and_a_wrong_shape_is_refused) {
  const Geometry box{3, 4, 16};
  const SimdLoop simd(box, 1);
  const auto packed = simd.pack(Dice(3).field<double>(box));
  BOOST_TEST(std::isfinite(simd.sum([&](SimdSite x) { return packed[x + axis_z] * packed[x - axis_z]; })));
  BOOST_TEST(std::isnan(simd.sum([&](SimdSite x) { return packed[x + axis_z + axis_z]; })));
  BOOST_TEST(std::isnan(simd.sum([&](SimdSite x) { return packed[x - axis_z - axis_z]; })));

  BOOST_TEST(refuses("another shape", [&] { return simd.pack(Lattice<double>(Geometry{4})); }));
  BOOST_TEST(refuses("another shape", [&] { return SimdLoop(box, 2).unpack(packed); }));
  BOOST_TEST(refuses("reach", [&] { return SimdLoop(box, 0); }));
}

template <std::floating_point Number>
void check_lean_loop(const Geometry& box) {
  const auto stencil = [](const auto& f, auto x) {
    return f[x + axis_z + axis_z] * f[x - axis_z + axis_x] + (x - axis_z - axis_z)[axis_z] * f[x + axis_z - axis_z];
  };
  const auto plain = Dice(box[axis_z]).field<double>(box);
  const auto loop = detail::BasicSimdLoop<Number>::lean(box);
  const auto packed = loop.pack(plain);
  const auto result = loop.make([&](detail::BasicSimdSite<Number> x) { return stencil(packed, x); });
  BOOST_TEST(distance(loop.view(result).copy(), make_lattice(box, [&](Site x) { return stencil(plain, x); })) <
             200 * std::numeric_limits<Number>::epsilon());
}

BOOST_AUTO_TEST_CASE(a_lean_loop_needs_no_halo_where_its_slabs_divide_the_box) {
  for (int height = 2; height <= 40; ++height) {
    check_lean_loop<float>({3, 2, height});
    check_lean_loop<double>({3, 2, height});
  }
  BOOST_TEST(SimdLoop::lean(Geometry{32}).slab().volume() * detail::lanes<double> == Geometry{32}.volume());
}

BOOST_AUTO_TEST_SUITE_END()
