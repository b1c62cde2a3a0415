// The step with a CP-odd term, and bosons in float.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(cp_odd)
using namespace support;

constexpr CpOddCouplings every_angle{.delta_cp = 0.3, .delta_12 = -0.4, .c1 = 20, .c2 = -7};

template <Stepper S>
auto crowd_with_theta(const Geometry& box, S stepper) {
  return BosonicSystem{Model{}, crowd_start(box), stepper, Tangle{}, LongHop{}, OwnAngle{}, CpOddTerm({}, every_angle)};
}

/// The links' part of the drift, written with whole loops and not from stored plaquettes. It adds to D.
void plain_turn(GaugeField<>& u, LinkField<SU2Algebra<>>& e, const Lattice<double>& theta, Axis i, double dt,
                Lattice<double>& d) {
  const Geometry& box = u.geometry();
  const double gamma = BosonCouplings{}.g2 / (32 * pi * pi);
  const auto b = make_lattice(box, [&](Site x) {
    return -0.5 * detail::four_leaves<1, 1>(u[next(i)], u[next(next(i))], x, next(i), next(next(i)));
  });
  Lattice<SU2Algebra<>> w(box);
  for_each_site(box, [&](Site x) {
    const SU2Algebra<> l = gamma * dt * theta[x] * b[x];
    const SU2Algebra<> r = gamma * dt * theta[x + i] * rotate(u[i][x], b[x + i]);
    for (int pass = 0; pass < 100; ++pass)
      w[x] = dt / 2 * e[i][x] - std::sqrt(1 - norm2(w[x])) * (l + r) + cross(l - r, w[x]);
    u[i][x] = quaternion(std::sqrt(1 - norm2(w[x])), w[x]) * u[i][x];
    e[i][x] += 4 / dt * cross(l, w[x]);
  });
  const auto mean = make_lattice(box, [&](Site x) { return w[x] + rotate(adjoint(u[i][x - i]), w[x - i]); });
  for_each_site(box, [&](Site x) { d[x] += dot(mean[x], b[x]) / (8 * pi * pi); });
  const auto a = [&](Site x) { return quaternion(0.0, theta[x] * mean[x]); };
  const auto push = [&](Axis j, Axis k, double sign) {
    const auto z = [&](Site x) { return a(x) * u[k][x] + u[k][x] * a(x + k); };
    for_each_site(box, [&](Site x) {
      const Quaternion<> n = z(x + j) * adjoint(u[k][x] * u[j][x + k]) - u[k][x + j] * adjoint(z(x) * u[j][x + k]) +
                             adjoint(u[j][x - k] * z(x + j - k)) * u[k][x - k] -
                             adjoint(u[j][x - k] * u[k][x + j - k]) * z(x - k);
      e[j][x] -= sign * gamma * vec(u[j][x] * n);
    });
  };
  push(next(i), next(next(i)), 1);
  push(next(next(i)), next(i), -1);
}

BOOST_AUTO_TEST_CASE(the_packed_step_equals_a_plain_one) {
  constexpr double dt = 0.1;
  for (const Geometry& box : {Geometry{2, 2, 2}, {3, 5, 7}, {2, 3, 16}, {3, 2, 19}, {2, 23, 3}}) {
    auto system = crowd_with_theta(box, Leapfrog{dt});
    system.advance(6);
    Crowd f = system.fields();
    auto p = system.momenta();
    const auto& action = system.action();
    for (const auto order : {std::array{axis_x, axis_y, axis_z}, std::array{axis_z, axis_y, axis_x}}) {
      for_each_site(box, [&](Site x) { detail::drift_linear(f, p, dt / 2, x); });
      const auto theta = make_lattice(box, [&](Site x) { return action.theta(scalars_at(f, x)); });
      Lattice<double> d(box);
      for (const Axis i : order) plain_turn(f.u, p.e, theta, i, dt, d);
      for_each_site(box, [&](Site x) {
        const auto slope = action.theta_gradient(scalars_at(f, x));
        for (const int a : {0, 1}) p.doublet(a)[x] += d[x] / 2 * slope.doublet[a];
        for (const int s : {0, 1}) p.singlet[s][x] += d[x] * slope.singlet[s];
        detail::drift_linear(f, p, dt / 2, x);
      });
      for_each_site(box, [&](Site x) { detail::kick(p, action, f, 0, dt, x); });
    }
    system.advance(2);
    const auto same = [](const auto& /*name*/, const auto& a, const auto& b) { BOOST_TEST(distance(a, b) < 1e-13); };
    detail::for_each_lattice<Crowd>(same, system.fields(), std::as_const(f));
    detail::for_each_lattice<Crowd>(same, system.momenta(), std::as_const(p));
  }
}

BOOST_AUTO_TEST_CASE(the_gradients_are_those_of_theta_and_of_the_ready_made_potentials) {
  BOOST_CHECK_NO_THROW(check_force<Crowd>(CpOddTerm({}, every_angle), {}));
  BOOST_CHECK_NO_THROW(check_force<Crowd>(OwnAngle{}, {}));
  BOOST_CHECK_NO_THROW(check_force(HiggsQuench({}, 3), {}, 1.0));
  BOOST_CHECK_NO_THROW(check_force<WithSinglet>(SingletQuench({}, {0.15, 0.3}), {}));
  const TwoDoubletQuench two({}, complex_quartics, complex_vacuum, 3);
  BOOST_CHECK_NO_THROW(check_force<TwoDoubletQuench::Fields>(two, {}, 1.0));
}

/// make(dt) gives a system.
template <class Make>
void keeps_gauss_and_energy(const Make& make) {
  const auto drift_at = [&](double dt) {
    const Table table = table_of(make(dt), {.until = 1.68, .measure_every = std::lround(0.2 / dt)});
    BOOST_TEST(largest(table.at("gauss")) < 1e-13);
    const std::vector<double>& energy = table.at("energy_bosons");
    return gap(energy, std::vector(energy.size(), energy[0]));
  };
  BOOST_TEST(std::abs(drift_at(0.04) / drift_at(0.02) - 4) < 0.2);
}

BOOST_AUTO_TEST_CASE(gauss_holds_to_rounding_and_the_energy_to_second_order_in_every_model) {
  keeps_gauss_and_energy(
      [](double dt) { return quench_of({}, reference_start(), HiggsQuench({}), {.delta_cp = 3}, Leapfrog{dt}); });
  keeps_gauss_and_energy([](double dt) {
    return quench_of({}, singlet_start(), SingletQuench({}, {0.15, 0.3}), {1, 0, 40, -15}, Leapfrog{dt});
  });
  keeps_gauss_and_energy([](double dt) {
    const TwoDoubletQuench two({}, complex_quartics, complex_vacuum);
    return quench_of({}, two_doublet_start(), two, {.delta_cp = 1, .delta_12 = 2}, Leapfrog{dt});
  });
  keeps_gauss_and_energy([](double dt) { return crowd_with_theta({4, 3, 5}, Leapfrog{dt}); });
}

BOOST_AUTO_TEST_CASE(so_they_do_with_fermions_that_act_back) {
  for (const bool shared : {false, true}) {
    const auto drift_at = [&](double dt) {
      const Model model = one_family_model({.wilson_r = 0.5, .yukawa = 0.2});
      auto bosons = quench_of(model, reference_start({3, 2, 4}), HiggsQuench({}), {3}, Leapfrog{dt});
      const Integrator integrator = shared ? Integrator{StaggeredTime{dt}} : Leapfrog{dt};
      const Table table = table_of(CoupledSystem{std::move(bosons), Exact{}, integrator, in_double()},
                                   {.until = 0.84, .measure_every = std::lround(0.2 / dt)});
      BOOST_TEST(largest(table.at("gauss")) < 1e-12);
      std::vector<double> lost = table.at("energy_bosons");
      for (double& energy : lost) energy = table.at("energy_bosons")[0] - energy;
      return gap(lost, table.at("energy_fermions"));
    };
    BOOST_TEST(std::abs(drift_at(0.02) / drift_at(0.01) - 4) < 0.2);
  }
}

BOOST_AUTO_TEST_CASE(without_theta_nothing_changes_and_a_tiny_theta_is_as_close) {
  const Schedule schedule{.until = 2.1, .measure_every = 20};
  const auto with = [&](double delta) {
    return table_of(quench_of({}, reference_start(), HiggsQuench({}), {delta}), schedule);
  };
  for (const auto& [name, values] : table_of(BosonicSystem{Model{}, reference_start(), Leapfrog{}}, schedule)) {
    BOOST_TEST(gap(with(0).at(name), values) < 1e-11);
    BOOST_TEST(gap(with(1e-14).at(name), values) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(the_densities_use_the_electric_field_and_not_its_momentum) {
  constexpr double dt = 0.002;
  auto system = quench_of({}, reference_start(), HiggsQuench({}), {20}, Leapfrog{dt});
  system.advance(600);
  const auto total = [&](const Lattice<double>& f) {
    return sum_over_sites(f.geometry(), [&](Site x) { return f[x]; });
  };
  const double rate = total(topological_charge_density(system));
  BOOST_TEST(std::abs(total(energy_density(system)) / system.boson_energy() - 1) < 2e-3);
  const double before = system.chern_simons();
  system.advance();
  BOOST_TEST(std::abs((system.chern_simons() - before) / dt / rate - 1) < 0.02);
}

BOOST_AUTO_TEST_CASE(float_follows_double_and_no_result_depends_on_the_threads) {
  const Schedule schedule{.until = 0.84, .measure_every = 5};
  for (const Geometry& box : {Geometry{3, 5, 7}, {18, 16, 32}}) {
    const auto in_float = [&](int count) {
      const Threads threads(count);
      return table_of(crowd_with_theta(box, InFloat{Leapfrog{0.1}}), schedule);
    };
    const Table single = in_float(1);
    const Table exact = table_of(crowd_with_theta(box, Leapfrog{0.1}), schedule);
    BOOST_TEST((in_float(3) == single));
    BOOST_TEST(largest(single.at("gauss")) < 2e-5);
    for (const char* name : {"higgs2", "N_cs", "energy_bosons"}) {
      BOOST_TEST(gap(single.at(name), exact.at(name)) < 1e-4 * largest(exact.at(name)));
      BOOST_TEST(gap(single.at(name), exact.at(name)) > 1e-10 * largest(exact.at(name)));
    }
  }
}

BOOST_AUTO_TEST_CASE(links_in_float_stay_on_the_group_with_any_stepper) {
  const auto largest_defect = [](auto stepper) {
    auto system = quench_of({}, reference_start({2, 3, 2}), HiggsQuench({}), {}, InFloat{stepper});
    system.advance(5000);
    return detail::largest_over_sites(system.geometry(),
                                      [&](Site x) { return std::abs(norm2(system.fields().u[axis_y][x]) - 1); });
  };
  BOOST_TEST(largest_defect(Leapfrog{}) < 3e-7);
  BOOST_TEST(largest_defect(FourthOrder{}) < 3e-7);
}

BOOST_AUTO_TEST_CASE(what_cannot_run_is_refused) {
  const auto higgs = [](CpOddCouplings theta, auto stepper) {
    return [=] { quench_of({}, reference_start(), HiggsQuench({}), theta, stepper); };
  };
  BOOST_CHECK_NO_THROW(higgs({}, Leapfrog{0.41})());
  BOOST_TEST(refuses("with a CP-odd term and am_h = 0.42 the bosons need dt < 0.4053", higgs({1}, Leapfrog{0.41})));
  BOOST_TEST(refuses("needs the Leapfrog", higgs({1}, FourthOrder{})));
  BOOST_TEST(refuses("delta_12 needs two doublets", higgs({.delta_12 = 1}, Leapfrog{})));
  BOOST_TEST(refuses("need a singlet", higgs({.c2 = 1}, Leapfrog{})));
  BOOST_TEST(refuses("delta_cp = nan", higgs({std::nan("")}, Leapfrog{})));
  BOOST_TEST(refuses("a mass of up to 5.0", [] {
    quench_of({}, singlet_start(), SingletQuench({}, {0.15, 5}), {}, Leapfrog{0.35});
  }));
}

BOOST_AUTO_TEST_SUITE_END()
