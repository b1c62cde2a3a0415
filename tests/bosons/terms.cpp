// The terms of the action, the check of their forces, and the moves that they drive.
#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(terms)
using namespace support;

constexpr BosonCouplings couplings{.g2 = 0.7};

WithCounterterm<QuarticPotential> some_potential() {
  return {QuarticPotential({}), {.rho = 0.3, .slope = -0.2, .curvature = 0.4}};
}

detail::Action<Tangle, LongHop> crowded_action() { return {couplings.g2, {}, {.g2 = couplings.g2}}; }

BOOST_AUTO_TEST_CASE(forces_are_minus_the_gradient_of_the_energy) {
  BOOST_CHECK_NO_THROW(check_force(detail::Action(couplings.g2, some_potential()), couplings));
  BOOST_CHECK_NO_THROW(check_force(some_potential(), couplings, Dice(1).bosons({3, 4, 2})));
  BOOST_CHECK_NO_THROW(check_force<WithSinglet>(Portal{}, couplings));
  BOOST_CHECK_NO_THROW(check_force<Crowd>(crowded_action(), couplings));
}

/// A term with one mistake.
struct Faulty {
  enum Fault { none, doublet, link, singlet, time, reach, batches } fault;

  template <Scalar Real>
  [[nodiscard]] Real energy(const BosonFields<Real, 1, 1>& f, SiteOf<Real> x, double t) const {
    const auto far = fault == reach ? x + axis_z + axis_z + axis_z : x;
    return LongHop{.g2 = couplings.g2}.energy(f, x, t) + t * f.singlet[0][far];
  }
  template <Scalar Real>
  void add_force(BosonForce<Real, 1, 1>& force, const BosonFields<Real, 1, 1>& f, SiteOf<Real> x, double t) const {
    LongHop{.g2 = couplings.g2 * (fault == link ? 1.0001 : 1)}.add_force(force, f, x, t);
    force.singlet[0] -= fault == time ? 0 : fault == singlet ? -t : t;
    if (fault == doublet) force.doublet[0].q2 += 1e-5;
    if (fault == batches && !std::same_as<Real, double>) force.link[axis_y].a1 += 1e-6;
  }
};

BOOST_AUTO_TEST_CASE(the_check_names_each_kind_of_mistake) {
  const auto check = [](Faulty::Fault fault) {
    return [=] { check_force<WithSinglet>(Faulty{fault}, couplings, 2.0); };
  };
  BOOST_CHECK_NO_THROW(check(Faulty::none)());
  BOOST_TEST(refuses("doublet[0], component 2", check(Faulty::doublet)));
  BOOST_TEST(refuses("link[2]", check(Faulty::link)));
  BOOST_TEST(refuses("singlet[0] is 2, but the gradient of its energy asks for -2", check(Faulty::singlet)));
  BOOST_TEST(refuses("singlet[0]", check(Faulty::time)));
  BOOST_TEST(refuses("two sites", check(Faulty::reach)));
  BOOST_TEST(refuses("force on E_y", check(Faulty::batches)));
}

BOOST_AUTO_TEST_CASE(the_energy_is_gauge_invariant) {
  const Geometry box{5, 4, 6};
  const auto energy = [&](const Crowd& f) {
    return sum_over_sites(box, [&](Site x) { return crowded_action().energy(f, x, 0); });
  };
  const auto f = detail::random_fields<Crowd>(box);
  BOOST_TEST(std::abs(energy(gauge_transformed(f, Dice(2).rotations(box))) - energy(f)) < 1e-10);
}

template <detail::Turn turn>
void compare_packed_with_plain(const Geometry& box) {
  constexpr double dt = 0.05;
  const auto action = crowded_action();
  auto f = detail::random_fields<Crowd>(box);
  BosonMomenta<double, 2, 2> p(box);
  const auto source = Dice(3).field<detail::FermionSource<>>(box);
  detail::PackedBosons<Crowd> packed(box, couplings.g2, 2);
  packed.pack(f, p);
  for (int n = 0; n < 4; ++n) {
    packed.kick(action, 0, dt);
    packed.kick(source, dt);
    packed.drift<turn>(dt);
    for_each_site(box, [&](Site x) { detail::kick(p, action, f, 0, dt, x); });
    for_each_site(box, [&](Site x) { detail::kick(p, source[x], couplings.g2, dt, x); });
    for_each_site(box, [&](Site x) { detail::drift<turn>(f, p, dt, x); });
  }
  Crowd fast(box);
  packed.unpack(fast);
  detail::for_each_lattice<Crowd>(
      [](const auto& /*name*/, const auto& a, const auto& b) { BOOST_TEST(distance(a, b) < 1e-13); }, fast, f);
  BOOST_TEST(std::abs(packed.kinetic_energy() -
                      sum_over_sites(box, [&](Site x) { return detail::kinetic_energy(p, couplings.g2, x); })) < 1e-10);
  BOOST_TEST(std::abs(packed.energy(action, 0) - sum_over_sites(box, [&](Site x) { return action.energy(f, x, 0); })) <
             1e-10);
}

BOOST_AUTO_TEST_CASE(packed_moves_equal_plain_ones) {
  for (const Geometry& box : awkward_boxes()) {
    compare_packed_with_plain<detail::Turn::leapfrog>(box);
    compare_packed_with_plain<detail::Turn::exact>(box);
  }
}

BOOST_AUTO_TEST_SUITE_END()
