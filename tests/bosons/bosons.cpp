#include "support.hpp"

BOOST_AUTO_TEST_SUITE(bosons)
using namespace support;

constexpr double g2 = 0.7;

WithCounterterm<QuarticPotential> some_potential() {
  return {QuarticPotential({}), {.rho = 0.3, .slope = -0.2, .curvature = 0.4}};
}

double static_energy_of(const BosonFields<>& f) {
  return sum_over_sites(f.geometry(), [&](Site x) { return detail::static_energy(f, g2, some_potential(), 0, x); });
}

/// The change of N_cs between two link fields, without SIMD.
detail::BothForms<double> plain_change(const GaugeField<>& before, const GaugeField<>& after) {
  const auto b0 = detail::magnetic_field_on_links(before);
  const auto b1 = detail::magnetic_field_on_links(after);
  return sum_over_sites(before.geometry(), [&](Site x) {
    detail::BothForms<double> sum;
    for (const Axis i : axes) sum = sum + detail::chern_simons_change(before[i][x], after[i][x], b0[i][x] + b1[i][x]);
    return sum;
  });
}

BOOST_AUTO_TEST_CASE(forces_are_minus_the_gradient_of_the_energy) {
  Dice dice(1);
  const BosonFields<> f = dice.bosons({3, 4, 2});
  const Site x = f.geometry().site(2, 0, 1);
  const auto slope = [&](const auto& nudge) {
    return gradient([&](double by) { return static_energy_of(nudge(f, by)); });
  };

  const auto d_phi = dice.value<HiggsMatrix<>>();
  BOOST_TEST(std::abs(slope(higgs_nudge(x, d_phi)) + 2 * dot(detail::higgs_force(f, some_potential(), 0, x), d_phi)) <
             1e-7);
  for (const Axis j : axes) {
    const auto d_a = dice.value<SU2Algebra<>>();
    BOOST_TEST(std::abs(slope(link_nudge(x, j, d_a)) + dot(detail::gauge_force(f, g2, x, j), d_a) / g2) < 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(energy_and_chern_simons_are_gauge_invariant) {
  Dice dice(2);
  const Geometry box{5, 4, 6};
  const auto a = dice.bosons(box);
  const auto b = dice.bosons(box);
  const auto g = dice.rotations(box);
  BOOST_TEST(std::abs(static_energy_of(gauge_transformed(a, g)) - static_energy_of(a)) < 1e-10);
  BOOST_TEST(std::abs(plain_change(a.u, b.u).improved) > 1e-3);
  BOOST_TEST(distance(plain_change(gauge_transformed(a, g).u, gauge_transformed(b, g).u), plain_change(a.u, b.u)) <
             1e-13);
}

BOOST_AUTO_TEST_CASE(folded_steps_equal_plain_ones) {
  constexpr double dt = 0.05;
  for (const Geometry& box : awkward_boxes()) {
    Dice dice(3);
    BosonFields<> f = dice.bosons(box);
    BosonMomenta<> p(box);
    const auto source = dice.field<detail::FermionSource<>>(box);
    const detail::Fold fold(box);
    detail::FoldedBosons folded(fold, g2);
    detail::ChernSimonsIntegral integral(fold);
    folded.pack(f, p);
    integral.restart(folded.links());

    detail::BothForms<double> n_cs;
    for (int n = 0; n < 4; ++n) {
      folded.kick(some_potential(), 0, dt);
      folded.kick(source, dt);
      folded.drift(dt);
      integral.step_to(folded.links());

      const GaugeField<> before = f.u;
      for_each_site(box, [&](Site x) { detail::kick(p, f, g2, some_potential(), 0, dt, x); });
      for_each_site(box, [&](Site x) { detail::kick(p, source[x], g2, dt, x); });
      for_each_site(box, [&](Site x) { detail::drift(f, p, dt, x); });
      n_cs = n_cs + plain_change(before, f.u);
    }
    BosonFields<> fast(box);
    folded.unpack(fast);
    BOOST_TEST(distance(fast.u, f.u) + distance(fast.phi, f.phi) < 1e-13);
    BOOST_TEST(distance(integral.value(), n_cs) < 1e-14);
    BOOST_TEST(std::abs(folded.kinetic_energy() -
                        sum_over_sites(box, [&](Site x) { return detail::kinetic_energy(p, g2, x); })) < 1e-10);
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
    const auto turned = detail::turned_to_pole(phi);
    BOOST_TEST(winding_number(phi) == sum_over_sites(box, [&](Site x) { return detail::cell_winding(turned, x); }));
    // A degree does not depend on the direction that counts it.
    const SU2Link<> other = exponential(SU2Algebra<>{1, 2, 3});
    BOOST_TEST(winding_number(phi) == winding_number(make_lattice(box, [&](Site x) { return other * phi[x]; })));
  }
}

BOOST_AUTO_TEST_SUITE_END()
