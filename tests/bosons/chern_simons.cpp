// N_cs from sums that are many steps apart.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(chern_simons_sums)
using namespace support;

/// The chord rule without SIMD, and with an exact logarithm.
detail::BothForms<double> plain_chord(const GaugeField<>& before, const GaugeField<>& after) {
  const Geometry& box = before.geometry();
  GaugeField<> middle(box);
  LinkField<SU2Algebra<>> e(box);
  for_each_site(box, [&](Site x) {
    for (const Axis j : axes) {
      const SU2Link<> turn = after[j][x] * adjoint(before[j][x]);
      const double sine = std::sqrt(norm2(vec(turn)));
      e[j][x] = 2 * std::atan2(sine, turn.q0) / sine * vec(turn);
      middle[j][x] = exponential(0.25 * e[j][x]) * before[j][x];
    }
  });
  const auto b = detail::magnetic_field_on_links(middle);
  return sum_over_sites(box, [&](Site x) {
    const auto mean = [&](Axis j) { return detail::on_site(middle[j], e[j], x, j); };
    const double cubic = detail::over_8pi2 / 4 * dot(mean(axis_x), cross(mean(axis_y), mean(axis_z)));
    detail::BothForms<double> sum{cubic, cubic};
    for (const Axis i : axes) sum = sum + e_dot_b(detail::over_8pi2 * e[i][x], b[i][x]);
    return sum;
  });
}

template <std::floating_point Number>
void check_chord(const Geometry& box) {
  Dice dice(3);
  const GaugeField<> before = dice.bosons(box).u;
  GaugeField<> after = before;
  for (const Axis j : axes) {
    const auto turn = dice.field<SU2Algebra<>>(box);
    for_each_site(box, [&](Site x) { after[j][x] = exponential(0.05 * turn[x]) * before[j][x]; });
  }
  const auto loop = detail::BasicSimdLoop<Number>::lean(box);
  auto links = loop.pack(before);
  const auto fast = detail::ChernSimonsSums<Number>(detail::Sweep(loop)).by_chord(links, links, loop.pack(after));
  BOOST_TEST(distance(fast, plain_chord(before, after)) < (std::same_as<Number, float> ? 1e-6 : 1e-9));
}

BOOST_AUTO_TEST_CASE(the_simd_chord_equals_the_plain_one) {
  for (const Geometry& box : awkward_boxes()) {
    check_chord<float>(box);
    check_chord<double>(box);
  }
}

/// The largest gap to the sum at every step.
double gap_to_every_step(Model model, const HiggsStart& start, Index steps) {
  BosonicSystem sparse(model, start);
  model.n_cs_every = 1;
  BosonicSystem dense(model, start);
  double largest = 0;
  while (dense.step() < steps) {
    sparse.advance(15);
    dense.advance(15);
    largest = std::max(largest, std::abs(sparse.chern_simons() - dense.chern_simons()));
  }
  BOOST_TEST(distance(sparse.fields().phi, dense.fields().phi) == 0);
  return largest;
}

BOOST_AUTO_TEST_CASE(the_default_stays_with_the_sum_at_every_step, *boost::unit_test::label("slow")) {
  const Model coarse{{.am_h = 0.84}};
  for (const std::uint64_t seed : {1, 2, 3})
    BOOST_TEST(gap_to_every_step(coarse, tachyonic_start(Geometry{16}, coarse, seed), 480) < 0.003);
  BOOST_TEST(gap_to_every_step({}, thermal_start(Geometry{12}, Model{}, {0.04}), 480) < 0.003);
}

BOOST_AUTO_TEST_CASE(rough_links_count_whole_units_only_when_smoothed, *boost::unit_test::label("slow")) {
  const HiggsStart hot = thermal_start(Geometry{12}, Model{}, {.temperature = 1.36});  // β_L = 6.6
  constexpr int ties = 48;
  const auto slips_and_moves = [&](const Model& model) {
    BosonicSystem system(model, hot, InFloat{Leapfrog{}});
    VacuumTie tie;
    Index last = tie(system).vacuum;
    std::pair<double, Index> sums;
    for (int n = 0; n < ties; ++n) {
      system.advance(150);
      const TiedChernSimons tied = tie(system);
      sums.first += std::abs(tied.slip);
      sums.second += std::abs(tied.vacuum - std::exchange(last, tied.vacuum));
    }
    return sums;
  };
  // The run is chaotic, so each processor makes another. Over 40 seeds the mean slips are 0.011 and 0.23, and spread by
  // 0.002 and 0.02.
  const auto [slips, moves] = slips_and_moves({});
  BOOST_TEST(moves >= 4);
  BOOST_TEST(slips < ties * 0.025);
  BOOST_TEST(slips_and_moves(every_step({})).first > ties * 0.12);
}

BOOST_AUTO_TEST_CASE(links_that_grow_rough_are_smoothed_without_a_jump) {
  HiggsStart start = tachyonic_start({6, 7, 8}, {}, 1);
  start.e.emplace(start.geometry());
  for (const Axis j : axes) (*start.e)[j] = Dice(j).field<SU2Algebra<>>(start.geometry(), 0.3);
  const double gap = gap_to_every_step({}, start, 300);
  BOOST_TEST(gap < 0.02);
  BosonicSystem watched(Model{}, start);
  BosonicSystem alone = watched;
  for (int n = 0; n < 133; ++n) {
    watched.advance();
    BOOST_TEST(std::isfinite(watched.chern_simons()));
  }
  alone.advance(133);
  BOOST_TEST(watched.chern_simons() == alone.chern_simons());
}

BOOST_AUTO_TEST_CASE(no_value_depends_on_when_it_was_asked_for) {
  for (const Index every : {0, 1, 7}) {
    const Model model{.bosons = {.am_h = 1.5}, .n_cs_every = every};
    BosonicSystem watched(model, tachyonic_start({8, 9, 10}, model, 1));
    BosonicSystem alone = watched;
    double before = 0;
    for (int n = 0; n < 93; ++n) {
      watched.advance();
      BOOST_TEST(watched.chern_simons() != before);
      before = watched.chern_simons();
    }
    BOOST_TEST(std::abs(before) > 1e-3);  // a smaller box would stay uniform, and N_cs would be rounding error
    alone.advance(93);
    BOOST_TEST(watched.chern_simons() == alone.chern_simons());
    BOOST_TEST(watched.chern_simons_clover() == alone.chern_simons_clover());
  }
  BOOST_TEST(refuses("n_cs_every", [] { return BosonicSystem(Model{.n_cs_every = -1}, reference_start()); }));
}

BOOST_AUTO_TEST_CASE(plain_copies_may_first_be_asked_for_by_many_threads_and_then_follow_the_system) {
  const Threads team(3);
  BosonicSystem system(Model{coarse}, tachyonic_start(Geometry{12}, {coarse}, 1));
  system.advance(7);
  const auto rho = [&](Site x) { return norm2(system.fields().phi[x]); };
  BOOST_TEST(sum_over_sites(system.geometry(), rho) / Geometry{12}.volume() / system.model().bosons.vacuum_rho() ==
             Higgs2{}(system));
  const BosonFields<>& fields = system.fields();
  const BosonMomenta<>& momenta = system.momenta();
  BosonicSystem fresh = system;
  system.advance(5);
  fresh.advance(5);
  BOOST_TEST(distance(fields.phi, fresh.fields().phi) == 0);
  BOOST_TEST(distance(momenta.pi, fresh.momenta().pi) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
