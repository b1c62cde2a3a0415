// The critical bubble, and the start of many.
#include "support.hpp"

BOOST_AUTO_TEST_SUITE(bubbles)
using namespace support;

constexpr BosonCouplings couplings{.am_h = 1};

BOOST_AUTO_TEST_CASE(the_barrier_keeps_the_vacuum_and_the_higgs_mass) {
  const double rho = couplings.vacuum_rho();
  const BarrierPotential v(couplings, 0.8);
  const QuarticPotential quartic(couplings);
  BOOST_TEST(std::abs(v.slope(0.3 * rho, 0) - gradient([&](double by) { return v.energy(0.3 * rho + by, 0); })) < 1e-9);
  BOOST_TEST(std::abs(gradient([&](double by) { return v.slope(rho + by, 0) - quartic.slope(rho + by, 0); })) < 1e-9);
  BOOST_TEST(std::abs(v.energy(0, 0) / quartic.energy(0, 0) - 0.2) < 1e-14);
}

BOOST_AUTO_TEST_CASE(three_bounces_are_as_tabulated) {
  for (const auto& [barrier, centre, radius] :
       {std::array{0.7, 0.9585, 7.40}, {0.75, 0.9959, 9.77}, {0.8, 0.9998, 13.04}}) {
    const CriticalBubble bubble(BarrierPotential(couplings, barrier), couplings);
    BOOST_TEST_MESSAGE(bubble(0) / std::sqrt(couplings.vacuum_rho()) << ' ' << bubble.radius());
    BOOST_TEST(std::abs(bubble(0) / std::sqrt(couplings.vacuum_rho()) - centre) < 5e-5);
    BOOST_TEST(std::abs(bubble.radius() - radius) < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(a_thin_wall_has_the_radius_of_its_tension) {
  // At b = 1 the tension is 2∫√V df = √λ ρ₀^{3/2}/2, and the radius is (d − 1) times that over V(0).
  const BarrierPotential v(couplings, 0.99);
  const double tension = std::sqrt(couplings.lambda() * couplings.vacuum_rho()) * couplings.vacuum_rho() / 2;
  for (const auto& [how, factor] : {std::pair(Nucleation::thermal, 2), {Nucleation::quantum, 3}})
    BOOST_TEST(std::abs(CriticalBubble(v, couplings, how).radius() * v.energy(0, 0) / tension / factor - 1) < 0.02);
}

/// A user's, with a cubic term as heat gives one. Its vacuum is far from v.
struct Cubic {
  double cubic = 0.3;

  [[nodiscard]] double energy(double rho, double /*t*/) const {
    return rho * (0.04 - cubic * std::sqrt(rho) + 0.3 * rho);
  }
  [[nodiscard]] double slope(double rho, double /*t*/) const { return 0.04 - 1.5 * cubic * std::sqrt(rho) + 0.6 * rho; }
};

/// One bubble in the middle of a box, scaled by a factor.
template <Potential V>
auto one_bubble(const V& potential, const CriticalBubble& bubble, double factor, int sites) {
  const Geometry box{sites};
  const auto phi = [&](Site x) {
    const auto from_middle = [&](Axis j) { return x[j] - sites / 2.0; };
    return HiggsMatrix<>{bubble(std::hypot(from_middle(axis_x), from_middle(axis_y), from_middle(axis_z)) / factor)};
  };
  return BosonicSystem{Model{couplings}, HiggsStart{make_lattice(box, phi), HiggsField<>(box)}, Leapfrog{0.2},
                       potential};
}

BOOST_AUTO_TEST_CASE(a_thermal_bubble_grows_if_larger_and_shrinks_if_smaller, *boost::unit_test::label("slow")) {
  const auto check = [](const auto& potential, int sites) {
    const CriticalBubble bubble(potential, couplings, Nucleation::thermal);
    const auto growth = [&](double factor) {
      auto system = one_bubble(potential, bubble, factor, sites);
      const double before = Higgs2{}(system);
      system.advance(120);
      return Higgs2{}(system) / before;
    };
    BOOST_TEST_MESSAGE(growth(1.02) << ' ' << growth(0.98) << ' ' << bubble.radius());
    BOOST_TEST(growth(1.02) > 1.2);
    BOOST_TEST(growth(0.98) < 0.9);
  };
  check(BarrierPotential(couplings, 0.8), 40);
  check(Cubic{}, 48);
}

BOOST_AUTO_TEST_CASE(a_bounce_grows_along_its_hyperbola, *boost::unit_test::label("slow")) {
  const BarrierPotential potential(couplings, 0.8);
  const CriticalBubble bubble(potential, couplings);
  auto system = one_bubble(potential, bubble, 1, 56);
  system.advance(50);
  for (int r = 10; r < 24; ++r) {
    const double found = system.fields().phi[system.geometry().site(28 + r, 28, 28)].q0;
    BOOST_TEST(std::abs(found - bubble(std::sqrt(r * r - 100.0))) < 0.02 * bubble(0));
  }
}

BOOST_AUTO_TEST_CASE(bubbles_lie_apart_and_keep_their_places_on_a_finer_lattice) {
  const auto start_on = [](int sites, std::uint64_t seed) {
    const BubbleTransition transition({.am_h = 54.0 / sites}, 0.7, 8);
    BOOST_TEST(bubbles_that_fit(Geometry{sites}, transition.bubble()) == 8);
    const HiggsStart start = transition.start(Geometry{sites}, seed);
    return make_lattice(Geometry{sites}, [&](Site x) { return sites / 54.0 * start.phi[0][x]; });
  };
  const HiggsField<> coarse = start_on(30, 1);
  const HiggsField<> fine = start_on(60, 1);
  const auto at_fine = [&](Site x) { return fine[fine.geometry().site(2 * x[axis_x], 2 * x[axis_y], 2 * x[axis_z])]; };
  BOOST_TEST(distance(coarse, make_lattice(coarse.geometry(), at_fine)) < 1e-6);
  BOOST_TEST(distance(coarse, start_on(30, 2)) > 0.5);

  // Bubbles that overlapped would cover less than eight spheres.
  const BubbleTransition transition(couplings);
  const double half = transition.bubble()(0) / 2;
  const Index inside = sum_over_sites(fine.geometry(), [&](Site x) { return norm2(fine[x]) > half * half; });
  BOOST_TEST(std::abs(static_cast<double>(inside) / (8 * 4 * pi / 3 * std::pow(transition.bubble().radius() / 0.9, 3)) -
                      1) < 0.05);
}

BOOST_AUTO_TEST_CASE(massive_fermions_start_in_the_ground_state_and_massless_ones_need_none) {
  const auto temperature = [](Model model) {
    model.bosons.am_h = 1.8;
    return DrivenSystem{quench_system<BubbleTransition>(model, {Geometry{13}}, Leapfrog{0.05}), Probing{8, 1}}
        .footprint()
        .temperature;
  };
  BOOST_TEST(temperature({}) == 0);
  BOOST_TEST(temperature(one_family_model({.yukawa = 0.2})) == ground_state_temperature(Geometry{13}));
}

BOOST_AUTO_TEST_CASE(what_cannot_be_is_refused_with_its_cause) {
  BOOST_TEST(refuses("no barrier", [] { CriticalBubble(QuarticPotential(couplings), couplings); }));
  BOOST_TEST(refuses("no minimum that lies below", [] { CriticalBubble(Cubic{0.21}, couplings); }));
  BOOST_TEST(refuses("no barrier", [] { BubbleTransition(couplings, 0.6); }));
  BOOST_TEST(refuses("true vacuum", [] { BubbleTransition(couplings, 1); }));
  BOOST_TEST(refuses("degenerate", [] { BubbleTransition(couplings, 0.9999); }));
  const auto start = [](double am_h, const Geometry& box, Index count) {
    return [=] { static_cast<void>(BubbleTransition({.am_h = am_h}, 0.7, count).start(box, 1)); };
  };
  BOOST_TEST(refuses("does not resolve", start(3, Geometry{16}, 1)));
  BOOST_TEST(refuses("At most 8 fit", start(1.8, Geometry{30}, 9)));
  BOOST_TEST(refuses("Each side needs 13", start(1.8, {30, 30, 12}, 1)));
}

BOOST_AUTO_TEST_SUITE_END()
