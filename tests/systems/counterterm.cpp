// The pull of the Dirac sea, the counterterm that cancels it, and the energy that changes hands.
#include <ewlat/systems/counterterm.hpp>

#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(counterterm)
using namespace support;

/// How far the doublets move from the vacuum that they and the exact sea start in.
template <int Doublets>
double movement(const Model& model, const Scalars<Doublets, 0>& vacuum, const auto& potential) {
  const Geometry box{4, 3, 2};
  ScalarStart<Doublets, 0> start{HiggsField<>(box), HiggsField<>(box), vacuum.doublet[0].q0};
  for (int a = 0; a < Doublets; ++a) start.phi[a] = HiggsField<>(box, vacuum.doublet[a]);
  CoupledSystem system{BosonicSystem{model, start, Leapfrog{0.05}, potential}, Exact{}, Leapfrog{0.05}, in_double()};
  system.advance(100);
  double moved = 0;
  for (int a = 0; a < Doublets; ++a) moved += distance(system.fields().doublet(a), start.phi[a]);
  return moved;
}

BOOST_AUTO_TEST_CASE(it_keeps_the_broken_vacuum_at_rest) {
  for (const Model& model : {one_family_model({.yukawa = 0.5}), Model{.fermions = {0.7, Dice(2).yukawa(2)}},
                             Model{.fermions = {1, Yukawa(0.5), SingletWilson::same}}}) {
    const Scalars<1, 0> vacuum{{{{detail::vacuum_higgs(model)}}}};
    BOOST_TEST(movement(model, vacuum, QuarticPotential({})) < 1e-11);
    BOOST_TEST(movement(without_counterterm(model), vacuum, QuarticPotential({})) > 0.03);
  }
}

/// The sea's energy at a site, for constant doublets, from the eigenvalues of the whole symbol.
double sea_at(const Geometry& box, const Model& model, const std::vector<HiggsMatrix<>>& phi, double dt) {
  FermionCouplings masses = model.fermions;
  masses.yukawa = masses.yukawa.times(phi);
  double sum = 0;
  for (Index i = 0; i < box.volume(); ++i) {
    const auto k = [&](Axis j) { return (2 * box.site(i)[j] + 1) * pi / box[j]; };
    for (const double energy :
         detail::spectrum_of(DiracOperator(masses).symbol({k(axis_x), k(axis_y), k(axis_z)}, 1)).values)
      sum += std::min(0.0, std::asin(dt * energy) / dt);
  }
  return sum / static_cast<double>(box.volume());
}

std::vector<Yukawa> couplings_to_two_doublets() {
  const auto masses = [](const FlavourSpectrum& spectrum) { return yukawa_from(spectrum); };
  Dice dice(3);
  return {Yukawa::of_doublets({Yukawa(0.0), Yukawa(0.5)}), Yukawa::of_doublets({Yukawa(0.3), Yukawa(-0.4)}),
          Yukawa::of_doublets({masses({.down = {60}, .electron = {30}}), masses({.up = {170}})}),  // of type II
          Yukawa::of_doublets({dice.yukawa(1), dice.yukawa(1)})};
}

BOOST_AUTO_TEST_CASE(with_two_doublets_it_cancels_the_slope_of_the_sea_along_every_component) {
  const Geometry box{4, 3, 2};
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  Dice dice(4);
  for (const Yukawa& yukawa : couplings_to_two_doublets()) {
    const Model model{.fermions = {.yukawa = yukawa}};
    const detail::Counterterm term(box, model, 0.1, boson_content<TwoDoubletQuench::Fields>(quench));
    for (int trial = 0; trial < 3; ++trial) {
      const auto direction = dice.value<std::array<HiggsMatrix<>, 2>>();
      const auto at = [&](double by) {
        return std::vector{quench.vacuum().doublet[0] + by * direction[0],
                           quench.vacuum().doublet[1] + by * direction[1]};
      };
      const double sea = gradient([&](double by) { return sea_at(box, model, at(by), 0.1); });
      const double added = gradient([&](double by) { return term.energy_at([&](int a) { return at(by)[a]; }); });
      BOOST_TEST(std::abs(sea) > 1e-3);
      BOOST_TEST(std::abs(sea + added) < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(where_the_sea_sees_one_combination_it_cancels_the_curvature_too) {
  const Geometry box{4, 3, 2};
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  const Model model{.fermions = {.yukawa = couplings_to_two_doublets()[1]}};
  const detail::Counterterm term(box, model, 0.1, boson_content<TwoDoubletQuench::Fields>(quench));
  const auto direction = Dice(5).value<std::array<HiggsMatrix<>, 2>>();
  const auto curvature = [&](double share_of_counterterm) {
    const auto energy = [&](double by) {
      const std::vector phi{quench.vacuum().doublet[0] + by * direction[0],
                            quench.vacuum().doublet[1] + by * direction[1]};
      return sea_at(box, model, phi, 0.1) + share_of_counterterm * term.energy_at([&](int a) { return phi[a]; });
    };
    return energy(0.003) + energy(-0.003) - 2 * energy(0);
  };
  BOOST_TEST(std::abs(curvature(1) / curvature(0)) < 1e-6);
}

BOOST_AUTO_TEST_CASE(with_two_doublets_it_keeps_gauss_law_and_its_force_keeps_the_energy) {
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  for (const Yukawa& yukawa : couplings_to_two_doublets()) {
    const auto drift = [&](double dt) {
      const auto bosons = quench_of({{}, {0.5, yukawa}}, two_doublet_start({3, 2, 3}), quench, {}, Leapfrog{dt});
      const ObservableTable table = tabulate(CoupledSystem{bosons, Exact{}, Leapfrog{dt}, in_double()},
                                             {.until = 0.84, .measure_every = std::lround(0.2 / dt)}, BosonEnergy{},
                                             FermionEnergy{}, GaussResidue{});
      BOOST_TEST(largest(table.column("gauss")) < 1e-12);
      return energy_drift(table, true);
    };
    BOOST_TEST(std::abs(drift(0.02) / drift(0.01) - 4) < 0.2);
  }
}

BOOST_AUTO_TEST_CASE(it_needs_a_vacuum_in_which_the_fermions_have_a_mass) {
  const auto with = [](const Model& model) {
    return [=] { CoupledSystem{BosonicSystem{model, crowd_start(), Leapfrog{}, Tangle{}, LongHop{}}, Probing{8}}; };
  };
  BOOST_TEST(refuses("give the potential a member vacuum()", with(one_family_model({.yukawa = 0.3}))));
  BOOST_CHECK_NO_THROW(with(without_counterterm(one_family_model({.yukawa = 0.3})))());
  const TwoDoubletQuench inert({}, {0.5, 0.4, 0.3, -0.2}, TwoDoubletMassTerms{-0.05, 0.1});
  BOOST_TEST(refuses("zero in the vacuum", [&] {
    CoupledSystem{quench_of({{}, {0.5, couplings_to_two_doublets()[0]}}, two_doublet_start(), inert), Probing{8}};
  }));
  BOOST_TEST(refuses("no mass", [&] { return inert.coupled_to(1, Yukawa(0.3)); }));
}

BOOST_AUTO_TEST_CASE(either_doublet_can_give_the_fermions_their_masses) {
  const TwoDoubletQuench quench({}, complex_quartics, complex_vacuum);
  const auto [first, second] = quench.vacuum().doublet;
  for (const int doublet : {0, 1}) {
    const Svd masses(quench.coupled_to(doublet, Yukawa(0.3)).times({first, second}).right());
    BOOST_TEST((masses.singularValues().array() - 0.3 * detail::vacuum_higgs({})).abs().maxCoeff() < 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(the_sea_pull_is_the_derivative_of_the_sea_energy) {
  // With the paper's sign and Y_R = Y_L = y the energies are √(p² + (M ± y√ρ)²), each four times.
  const Geometry box{4, 6, 5};
  const Model model = as_in_paper(one_family_model({.yukawa = 0.4}), 0.8);
  constexpr double dt = 0.05;
  const auto sea = [&](double rho) {
    return sum_over_sites(box, [&](Site n) {
      double p2 = 0;
      double wilson = 0;
      for (const Axis j : axes) {
        p2 += std::pow(std::sin((2 * n[j] + 1) * pi / box[j]), 2);
        wilson += 0.8 * (1 - std::cos((2 * n[j] + 1) * pi / box[j]));
      }
      const auto omega = [&](double mass) { return std::asin(dt * std::sqrt(p2 + std::pow(wilson + mass, 2))) / dt; };
      return -4 * (omega(0.4 * std::sqrt(rho)) + omega(-0.4 * std::sqrt(rho))) / static_cast<double>(box.volume());
    });
  };
  const SeaPull pull = sea_pull(box, model, dt);
  constexpr double h = 1e-3;
  BOOST_TEST(std::abs(pull.slope - (sea(pull.rho + h) - sea(pull.rho - h)) / (2 * h)) < 1e-8);
  BOOST_TEST(std::abs(pull.curvature - (sea(pull.rho + h) - 2 * sea(pull.rho) + sea(pull.rho - h)) / (h * h)) < 1e-6);
}

BOOST_AUTO_TEST_CASE(the_balance_of_a_quench_leaves_the_counterterm_out_and_the_exact_sum_only_takes_energy) {
  const Geometry box{4};
  const Model model = one_family_model({.am_h = 1.5, .yukawa = 0.3});
  const auto bosons = quench_system(model, {.box = box, .seed = 2}, Leapfrog{0.05});
  const ObservableTable table = tabulate(CoupledSystem{bosons, Exact{}}, {.until = 6, .measure_every = 20}, Higgs2{},
                                         BosonEnergy{}, FermionEnergy{});
  const EnergyExchange exchange = energy_exchange(table, box, model, 0.05);
  BOOST_TEST(std::abs(table.column("energy_bosons")[0] / bosons.boson_energy() - 1) > 0.01);
  BOOST_TEST(std::abs(exchange.bosons / bosons.boson_energy() - 1) < 1e-3);
  BOOST_TEST((exchange.sea < 0 && exchange.taken > 0 && exchange.taken < -0.1 * exchange.sea));
}

BOOST_AUTO_TEST_SUITE_END()
