// What makes an action mean the same on every lattice: the zero of θ, and the thermal masses.
#include <ewlat/ext/checkpoint.hpp>
#include <ewlat/ext/start_file.hpp>

#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(matching)
using namespace support;

Model measured_from(double zero, const BosonCouplings& couplings = {}) {
  return {.bosons = couplings, .theta_zero = zero};
}

auto with_theta(const Model& model, const HiggsStart& start) {
  return quench_of(model, start, HiggsQuench(model.bosons), {.delta_cp = 7});
}

BOOST_AUTO_TEST_CASE(theta_vanishes_at_the_middle_value_for_every_kind_of_scalars) {
  const Model model;
  const double rho = model.theta_zero * model.bosons.vacuum_rho();
  const Scalars<1, 0> middle{{HiggsMatrix<>{0, std::sqrt(rho)}}};
  BOOST_TEST(std::abs(with_theta(model, reference_start()).action().theta(middle)) < 1e-12);
  BOOST_TEST(with_theta(measured_from(0), reference_start()).action().theta(Scalars<1, 0>{}) == 0);

  const TwoDoubletQuench doublets({}, complex_quartics, complex_vacuum);
  const auto action = quench_of(model, two_doublet_start(), doublets, {3, 2}).action();
  BOOST_TEST(std::abs(0.6 * action.theta(doublets.vacuum()) + 0.4 * action.theta(Scalars<2, 0>{})) < 1e-12);

  // The singlet's square goes the same share of its way to zero, with either sign.
  const SingletQuench singlet({}, {.lambda_p = 0.15, .mass = 0.3});
  const auto theta_at = [&](double s) {
    return quench_of(model, singlet_start(), singlet, {3, 0, 40, -15})
        .action()
        .theta(Scalars<1, 1>{middle.doublet, {s}});
  };
  const double s = std::sqrt(0.4) * singlet.first_singlet();
  BOOST_TEST(std::abs(theta_at(s) + theta_at(-s)) < 1e-12);
  BOOST_TEST(refuses("theta_zero", [] { with_theta(measured_from(-1), reference_start()); }));
}

BOOST_AUTO_TEST_CASE(the_zero_of_theta_acts_at_order_a_squared, *boost::unit_test::label("slow")) {
  // From a start with links too, whose electric field must not depend on the zero.
  const auto effect = [](Index sites) {
    const BosonCouplings couplings{.am_h = 11.0 / static_cast<double>(sites)};
    auto first = with_theta(measured_from(0, couplings), tachyonic_start(Geometry{sites}, {couplings}, 1));
    evolve(first, {.until = 5.5, .measure_every = 1000});
    auto second = with_theta(measured_from(1, couplings), start_from(first));
    for (auto* system : {&first, &second}) evolve(*system, {.until = 9.9, .measure_every = 1000});
    return second.chern_simons() - first.chern_simons();
  };
  const double coarse_effect = effect(16);
  BOOST_TEST(std::abs(coarse_effect) > 1e-3);
  BOOST_TEST(std::abs(coarse_effect / effect(32) - 4) < 0.5);
}

/// The thermal term at uniform fields, less its value at zero.
template <class V, int D, int S>
double thermal_part(const V& potential, const Scalars<D, S>& at, const Matching& matching,
                    const BosonCouplings& couplings) {
  using Fields = BosonFields<double, D, S>;
  detail::Action<Fields, V> action(couplings, potential);
  action.match(matching);
  const auto energy = [&](const Scalars<D, S>& here) {
    const Fields f = detail::uniform_fields(Geometry{2}, here, couplings.hypercharge());
    return action.thermal_term().template energy<double>(f, f.geometry().site(0), 0);
  };
  BOOST_TEST(std::abs(energy(action.vacuum())) < 1e-14);
  return energy(at) - energy({});
}

BOOST_AUTO_TEST_CASE(the_thermal_masses_are_those_of_one_loop) {
  const BosonCouplings c = standard_model_bosons(0.7);
  const double t = 0.5;
  const double delta = t * t / 12 - 0.252731 * t;
  const double gauge = (9 * c.g2 + 3 * c.g2_y()) / 4;
  const HiggsMatrix<> phi{0.3, -0.5, 0.2, 0.4};
  const double rho = norm2(phi);
  const auto agrees = [](double ours, double expected) { return std::abs(ours / expected - 1) < 1e-7; };
  const double usual = (gauge + 6 * c.lambda()) * delta * rho;
  BOOST_TEST(agrees(thermal_part(HiggsQuench(c), Scalars<1, 0>{{phi}}, {0, t, {3}}, c), usual + t * t / 4 * rho));

  // ∇²ρⁿ = 2n(n + 1)ρⁿ⁻¹, and the barrier is (λb/ρ₀)(ρ − ρ₀)³.
  const double sextic = c.lambda() * 0.7 / c.vacuum_rho();
  BOOST_TEST(agrees(thermal_part(BubbleTransition(c, 0.7), Scalars<1, 0>{{phi}}, {0, t}, c),
                    usual + sextic * delta * rho * (12 * rho - 18 * c.vacuum_rho() + 36 * delta)));

  BOOST_TEST(agrees(thermal_part(SingletQuench(c, {0.45, 0.3}), Scalars<1, 1>{{phi}, {0.8}}, {0, t}, c),
                    usual + 0.45 * delta * (rho + 2 * 0.8 * 0.8)));

  const HiggsMatrix<> second{-0.1, 0.6, 0.3, 0.2};
  const auto& [l1, l2, l3, l4, l5, l6, l7] = complex_quartics;
  const Complex<> z = doublet_product(phi, second);
  const double of_two = (gauge + 3 * l1 + 2 * l3 + l4) * rho + (gauge + 3 * l2 + 2 * l3 + l4) * norm2(second) +
                        6 * ((l6 + l7) * std::complex(z.re, z.im)).real();
  BOOST_TEST(agrees(thermal_part(TwoDoubletQuench(c, complex_quartics, TwoDoubletVacuum{2, 0.5, 1}),
                                 Scalars<2, 0>{{phi, second}}, {0, t}, c),
                    delta * of_two));
}

BOOST_AUTO_TEST_CASE(the_fermions_add_the_sum_of_their_squared_masses) {
  Dice dice(3);
  const auto keeping_hypercharge = [&] {
    const auto diagonal = [&] { return ComplexMatrix(dice.matrix(2).diagonal().asDiagonal()); };
    return Yukawa(diagonal(), diagonal());
  };
  const Model model{.fermions = {.yukawa = Yukawa::of_doublets({keeping_hypercharge(), keeping_hypercharge()})}};
  const Scalars<2, 0> at{{dice.value<HiggsMatrix<>>(), dice.value<HiggsMatrix<>>()}};
  const std::vector<double> masses = detail::matching_for(model, {1}).fermion_masses;
  const auto invariants = detail::gauge_invariants(at);
  const Yukawa m = model.fermions.yukawa.times({at.doublet[0], at.doublet[1]});
  BOOST_TEST(std::abs(std::inner_product(masses.begin(), masses.end(), invariants.begin(), 0.0) -
                      m.right().squaredNorm() - m.left().squaredNorm()) < 1e-14);
}

BOOST_AUTO_TEST_CASE(the_thermal_term_of_any_potential_has_its_force) {
  detail::Action<Crowd, Tangle> action({}, {});
  action.match({0, 0.3, {1, 2, 0.5, -0.4}});
  BOOST_TEST(!action.thermal_term().vanishes());
  BOOST_CHECK_NO_THROW(check_force<Crowd>(action.thermal_term(), BosonCouplings{}));
}

/// 2⟨ρ⟩/T² without the short waves, for the measured couplings, at a temperature of 0.8 m_H.
double condensate(double temperature, Index sites, bool thermal_masses) {
  const Model model{
      .bosons = {temperature / 0.8, 1.556, 0.4264},
      .fermions = {.yukawa = with_three_colours({Eigen::Vector2cd(1, 0).asDiagonal(), ComplexMatrix::Zero(2, 2)})},
      .thermal_masses = thermal_masses};
  BosonicSystem system{model, thermal_start(Geometry{sites}, model, {temperature})};
  double mean = 0;
  for (int i = 0; i < 50; ++i) {
    system.advance(20);
    const double rho = SubtractedHiggs2{}(system)*model.bosons.vacuum_rho();
    mean += 2 * (thermal_masses ? rho : rho - 2 * 0.252731 * temperature) / (temperature * temperature) / 50;
  }
  return mean;
}

BOOST_AUTO_TEST_CASE(a_temperature_means_the_same_on_two_lattices, *boost::unit_test::label("slow")) {
  // One state of so few sites scatters by 0.1.
  BOOST_TEST(std::abs(condensate(0.8, 12, true) - 3.43) < 0.3);
  BOOST_TEST(std::abs(condensate(0.4, 20, true) - 3.42) < 0.3);
  BOOST_TEST(std::abs(condensate(0.8, 12, false) - 2.1) < 0.3);
}

BOOST_AUTO_TEST_CASE(starts_and_checkpoints_keep_their_matching) {
  Model model = one_family_model({.am_h = 1, .yukawa = 0.5});
  model.theta_zero = 0.3;
  const HiggsQuench quench(model.bosons);
  const Geometry box{4, 3, 5};
  const HiggsStart hot = thermal_start(uniform_vacuum<BosonFields<>>(box, model.bosons, quench), model, {0.5}, quench);
  auto system = with_theta(model, hot);
  system.advance(10);
  const Scratch folder;
  save_checkpoint(folder.path / "checkpoint.h5", system);
  save_start(folder.path / "start.h5", start_from(system));

  auto resumed = with_theta({model.bosons}, reference_start());
  load_checkpoint(folder.path / "checkpoint.h5", resumed);
  auto restarted = with_theta(measured_from(0.3, model.bosons), load_start(folder.path / "start.h5"));
  for (auto* one : {&system, &resumed, &restarted}) one->advance(10);
  BOOST_TEST(resumed.model().theta_zero == 0.3);
  BOOST_TEST(distance(resumed.fields().phi, system.fields().phi) == 0);
  BOOST_TEST(distance(restarted.fields().phi, system.fields().phi) < 1e-9);
  BOOST_TEST(SubtractedHiggs2{}(resumed) == SubtractedHiggs2{}(system));
  BOOST_TEST(system.gauss_residue() < 1e-10);

  // Fermions that act back bring their own thermal mass.
  BOOST_TEST(system.action().matching().fermion_masses == std::vector{1.0});
  const CoupledSystem coupled{with_theta(model, hot), Probing{8, 1}};
  BOOST_TEST(coupled.action().matching().fermion_masses.empty());
  BOOST_TEST(coupled.action().matching().temperature == 0.5);
}

BOOST_AUTO_TEST_SUITE_END()
