// A sweep of several stages against the same loops one after the other.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(sweeps)
using namespace support;

BOOST_AUTO_TEST_CASE(any_length_and_any_segments_give_the_plain_result) {
  using detail::Side;
  using detail::Stage;
  using Sweep = detail::Sweep<double>;
  const auto back = [](const auto& f, auto x) { return f[x] - 0.5 * f[x - axis_y - axis_z]; };
  const auto both = [](const auto& f, const auto& g, auto x) {
    return f[x + axis_y + axis_y] * g[x - axis_y + axis_z];
  };
  for (int length = 2; length < 30; ++length) {
    const Geometry box{64, length, 16};
    const auto plain = Dice(length).field<double>(box);
    const auto first = make_lattice(box, [&](Site x) { return plain[x] * plain[x]; });
    const auto second = make_lattice(box, [&](Site x) { return back(first, x); });
    const auto expected = make_lattice(box, [&](Site x) { return both(first, second, x); });
    for (const int count : {1, 2, 3, 7}) {
      const Threads team(count);
      ThreadCount sweeping;
      const SimdLoop loop = (length + count) % 2 == 0 ? SimdLoop(box) : SimdLoop::lean(box);
      const Sweep sweep(loop);
      Lattice<SimdReal> field = loop.pack(plain);
      Sweep::Transient<SimdReal> a(sweep);
      Sweep::Transient<SimdReal> b(sweep);
      auto rows = sweep.row_sums<SimdReal>();
      const auto one = [&](int y) {
        sweeping();
        sweep.for_each(y, [&](SimdSite x) { a.set(x, field[x] * field[x]); });
        sweep.update_halo(y, Side::below, 1, a);
      };
      const auto two = [&](int y) {
        sweep.for_each(y, [&](SimdSite x) { b.set(x, back(a, x)); });
        sweep.update_halo(y, Side::above, 1, b);
      };
      const auto three = [&](int y) { sweep.sum(y, rows, [&](SimdSite x) { return field[x] = both(a, b, x); }); };
      sweep.run(Stage{0, 0, one}, Stage{1, 0, two}, Stage{1, 2, three});
      if (length >= 4 * count) BOOST_TEST(sweeping.seen() == threads());
      BOOST_TEST(distance(loop.unpack(field), expected) < 1e-15);
      BOOST_TEST(sweep.total(rows) == loop.sum([&](SimdSite x) { return field[x]; }));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
