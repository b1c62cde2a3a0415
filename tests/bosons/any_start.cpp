// Starts with any links and momenta, and thermal ones.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(any_start)
using namespace support;

ScalarStart<2, 2> wild_start(const Geometry& box) {
  Dice dice(5);
  ScalarStart<2, 2> start = crowd_start(box);
  start.u = dice.bosons(box).u;
  start.e.emplace(box);
  for (const Axis j : axes) (*start.e)[j] = dice.field<SU2Algebra<>>(box);
  return start;
}

template <Stepper S = Leapfrog>
auto crowd(ScalarStart<2, 2> start, S stepper = {}) {
  return BosonicSystem{Model{}, std::move(start), stepper, Tangle{}, LongHop{}};
}

BOOST_AUTO_TEST_CASE(the_projection_is_orthogonal_and_ends_on_gausss_law) {
  for (const Geometry& box : awkward_boxes()) {
    ScalarStart<2, 2> start = wild_start(box);
    BOOST_TEST(crowd(start).gauss_residue() < 1e-13);
    BOOST_TEST(crowd(start, FourthOrder{}).gauss_residue() < 1e-13);
    const GaussProjection first = project_onto_gauss_law(start, {});
    const GaussProjection second = project_onto_gauss_law(start, {});
    BOOST_TEST((first.violation > 1 && first.change > 0.05 * first.kinetic));
    BOOST_TEST((second.violation < 1e-13 && second.change < 1e-26 * second.kinetic));
    BOOST_TEST(std::abs((second.kinetic + first.change) / first.kinetic - 1) < 1e-12);  // Pythagoras
  }
}

BOOST_AUTO_TEST_CASE(unit_links_without_e_keep_their_solution_and_take_fermions) {
  HiggsStart start = reference_start();
  start.u.emplace(start.geometry(), SU2Link<>::identity());
  const BosonicSystem given{Model{}, start, Leapfrog{}};
  BOOST_TEST(distance(given.momenta().e, BosonicSystem{Model{}, reference_start(), Leapfrog{}}.momenta().e) == 0);

  start.e = wild_start(start.geometry()).e;
  const auto bosons = [&] { return BosonicSystem{Model{}, start, Leapfrog{}}; };
  BOOST_TEST((CoupledSystem{bosons(), MaleFemale{3}, Leapfrog{}, in_double()}.gauss_residue() < 1e-12));
  start.u = wild_start(start.geometry()).u;
  BOOST_TEST((CoupledSystem{bosons(), Probing{16}, Leapfrog{}, in_double()}.gauss_residue() < 1e-12));
  (*start.u)[axis_y].values()[7].q2 += 0.1;
  BOOST_TEST(refuses("U_y are not unitary", bosons));
}

BOOST_AUTO_TEST_CASE(a_net_charge_that_nothing_can_cancel_is_refused) {
  const Geometry box{4};
  HiggsStart start{HiggsField<>(box), HiggsField<>(box)};
  start.e = wild_start(box).e;
  const BosonicSystem bosons{Model{}, start, Leapfrog{}};
  BOOST_TEST(bosons.gauss_residue() < 1e-13);
  BOOST_TEST(refuses("net charge", [&] { CoupledSystem{bosons, MaleFemale{3}, Leapfrog{}}; }));
}

BOOST_AUTO_TEST_CASE(a_start_from_a_system_goes_on_as_it_does) {
  const auto check = [](const auto& make, const auto& first) {
    auto system = make(first);
    system.advance(20);  // to an anchor of N_cs
    auto again = make(start_from(system));
    system.advance(30);
    again.advance(30);
    BOOST_TEST(distance(system.fields().phi, again.fields().phi) + distance(system.fields().u, again.fields().u) <
               1e-11);
    BOOST_TEST(std::abs(system.chern_simons() - again.chern_simons()) < 1e-12);
  };
  check([](const auto& start) { return crowd(start); }, wild_start({4, 3, 5}));
  check([](const auto& start) { return crowd(start, FourthOrder{}); }, wild_start({4, 3, 5}));
  check([](const auto& start) { return quench_of({}, start, HiggsQuench({}), {.delta_cp = 1}); }, reference_start());
}

BOOST_AUTO_TEST_CASE(a_gauge_transformation_keeps_the_observables_and_a_mirror_reverses_n_cs) {
  const ScalarStart<2, 2> start = wild_start({4, 3, 5});
  const auto run = [](const ScalarStart<2, 2>& from) {
    return table_of(crowd(from), {.until = 0.42, .measure_every = 5});
  };
  const Table plain = run(start);
  BOOST_TEST(largest(plain.at("N_cs")) > 0.01);
  for (const auto& [other, sign] :
       {std::pair(run(gauge_transformed(start, Dice(1).rotations(start.geometry()))), 1),
        std::pair(run(image_of(start, MirrorImage::p)), -1), std::pair(run(image_of(start, MirrorImage::cp)), -1)}) {
    BOOST_TEST(gap(plain.at("higgs2"), other.at("higgs2")) + gap(plain.at("energy_bosons"), other.at("energy_bosons")) <
               1e-9);
    BOOST_TEST(gap(plain.at("N_cs"), other.at("N_cs"), sign) < 1e-11);
  }
}

/// The means of an evolving thermal state: the kinetic energy of a site over T, and 1 − plaquette₀.
template <System S>
std::array<double, 2> thermal_means(S system, double temperature) {
  std::array<double, 2> sums{};
  const auto sites = static_cast<double>(system.geometry().volume());
  for (int i = 0; i < 20; ++i, system.advance(30)) {
    const auto p = system.momenta_at_step();
    const auto kinetic = [&](Site x) { return detail::kinetic_energy(p, system.model().bosons, x); };
    const auto magnetic = [&](Site x) { return detail::YangMillsTerm{12}.energy(system.fields(), x, 0); };
    sums[0] += sum_over_sites(system.geometry(), kinetic) / (20 * sites * temperature);
    sums[1] += sum_over_sites(system.geometry(), magnetic) / (20 * sites);
  }
  BOOST_TEST(system.gauss_residue() < 1e-12);
  return sums;
}

BOOST_AUTO_TEST_CASE(a_thermal_state_has_equipartition_and_the_plaquette_of_weak_coupling,
                     *boost::unit_test::label("slow")) {
  // The W is light, so that its longitudinal part is all in the Higgs field.
  const Model model{{.am_h = 0.3, .mh_over_mw = 3}};
  for (const double beta : {20.0, 200.0}) {
    const HeatBath bath{.temperature = 4 / (model.bosons.g2 * beta), .dt = 0.05};
    const BosonicSystem system{model, thermal_start(Geometry{12}, model, bath), Leapfrog{bath.dt}};
    BOOST_TEST(system.gauss_residue() < 1e-13);
    // The energy of 20 × 12³ halves of T scatters by 1.1%.
    const auto [kinetic, plaquette] = thermal_means(system, bath.temperature);
    BOOST_TEST(std::abs(kinetic / 5 - 1) < 0.03);
    BOOST_TEST(std::abs(plaquette * beta - 1) < 0.03);
  }
}

BOOST_AUTO_TEST_CASE(so_do_further_scalars_and_a_theta, *boost::unit_test::label("slow")) {
  const HeatBath bath{.temperature = 0.2, .seed = 2};
  const auto warm = [&](const CpOddCouplings& theta) {
    const SingletQuench potential({}, {.lambda_p = 0.1, .mass = 0.5});
    WithSinglet cold(Geometry{10});
    return quench_of({}, thermal_start(cold, {}, bath, potential, CpOddTerm({}, theta)), potential, theta);
  };
  BOOST_TEST(std::abs(thermal_means(warm({}), bath.temperature)[0] / 5.5 - 1) < 0.04);
  // θ shifts E, and leaves the electric field thermal. Only Gauss's law makes them differ a little.
  const auto with_theta = warm({.delta_cp = 1});
  BOOST_TEST(with_theta.gauss_residue() < 1e-13);
  const double shift = distance(velocities(with_theta).e, with_theta.momenta().e);
  BOOST_TEST(distance(velocities(with_theta).e, warm({}).momenta().e) < 0.5 * shift);
}

BOOST_AUTO_TEST_CASE(a_thermal_state_depends_on_its_seed_alone) {
  const auto draw = [](std::uint64_t seed) {
    return thermal_start({33, 32, 2}, {{.am_h = 2}}, {.temperature = 0.5, .seed = seed, .dt = 0.3});
  };
  const Threads one(1);
  const auto first = draw(1);
  {
    const Threads three(3);
    ThreadCount packed;
    SimdLoop(first.geometry()).for_each([&](SimdSite /*x*/) { packed(); });
    BOOST_TEST(packed.seen() == threads());
    BOOST_TEST(distance(*first.u, *draw(1).u) == 0);
  }
  BOOST_TEST(distance(*first.u, *draw(2).u) > 1);
  BOOST_TEST(refuses("temperature", [] { thermal_start(Geometry{4}, {}, {.temperature = 0}); }));
  BOOST_TEST(refuses("need dt <", [] { thermal_start(Geometry{4}, {}, {.temperature = 1e3}); }));
}

BOOST_AUTO_TEST_SUITE_END()
