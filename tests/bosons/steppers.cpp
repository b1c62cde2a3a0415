// The steppers: their order, and their limits.
#include "theories.hpp"

BOOST_AUTO_TEST_SUITE(steppers)
using namespace support;

/// Drift, kick, drift: of second order, with the momenta at whole steps.
struct Midpoint {
  double dt;
  double share = 1;

  void step(BosonMotion& bosons) const {
    bosons.drift(dt / 2);
    bosons.kick(share * dt);
    bosons.drift(dt / 2);
  }
};

/// V = cos(3t) ρ, which needs the time of each kick.
struct Shaking {
  [[nodiscard]] static double energy(double rho, double t) { return std::cos(3 * t) * rho; }
  [[nodiscard]] static double slope(double /*rho*/, double t) { return std::cos(3 * t); }
};

/// Halves dt twice. Each column must converge at this order, and to what the leapfrog converges to.
template <class Make, class S>
void has_order(double order, const Make& make, S stepper) {
  const auto run = [&](auto with) {
    return table_of(make(with), {.until = 0.84, .measure_every = static_cast<Index>(std::round(0.5 / with.dt))});
  };
  std::vector<Table> runs;
  for (const double dt : {0.05, 0.025, 0.0125}) {
    stepper.dt = dt;
    runs.push_back(run(stepper));
  }
  const Table leapfrog = run(Leapfrog{0.001});
  for (const char* column : {"higgs2", "N_cs", "N_cs_clover", "N_w_smooth", "energy_bosons"}) {
    BOOST_TEST_INFO_SCOPE(column);
    const double coarse = gap(runs[0].at(column), runs[1].at(column));
    BOOST_TEST(std::abs(std::log2(coarse / gap(runs[1].at(column), runs[2].at(column))) - order) < 0.15);
    BOOST_TEST(gap(runs[2].at(column), leapfrog.at(column)) < coarse);
  }
  BOOST_TEST(largest(runs[0].at("gauss")) < 1e-12);
}

BOOST_AUTO_TEST_CASE(one_that_is_derived_from_the_leapfrog_has_its_own_scheme) {
  struct Replaced : Leapfrog {
    void step(BosonMotion& bosons) const { Midpoint{dt}.step(bosons); }
  };
  struct Kept : Leapfrog {};
  const auto run = [](auto stepper) {
    BosonicSystem system{Model{}, reference_start(), stepper};
    return csv_of(system, {.until = 0.42});
  };
  BOOST_TEST(run(Replaced{}) == run(Midpoint{Leapfrog{}.dt}));
  BOOST_TEST(run(Kept{}) == run(Leapfrog{}));
}

BOOST_AUTO_TEST_CASE(each_stepper_has_its_order) {
  const auto plain = [](auto stepper) { return BosonicSystem{every_step({}), reference_start(), stepper}; };
  has_order(2, plain, Midpoint{});
  has_order(4, plain, FourthOrder{});
  has_order(
      4,
      [](auto stepper) {
        return BosonicSystem{every_step({}), reference_start(), stepper, Shaking{}};
      },
      FourthOrder{});
  has_order(
      4,
      [](auto stepper) {
        return BosonicSystem{every_step({}), crowd_start(), stepper, Tangle{}, LongHop{}};
      },
      FourthOrder{});
}

BOOST_AUTO_TEST_CASE(the_limit_on_dt_is_where_the_shortest_wave_starts_to_grow) {
  // A small wave of the Higgs field with k = (π, π, π) about the vacuum.
  const Model model;
  const Geometry box{2};
  const double v = detail::vacuum_higgs(model);
  const auto wave = [&](Site x) {
    return HiggsMatrix<>{v + ((x[axis_x] + x[axis_y] + x[axis_z]) % 2 == 0 ? 1e-9 : -1e-9), 0, 0, 0};
  };
  const HiggsStart start{make_lattice(box, wave), HiggsField<>(box)};
  const auto growth = [&](const Model& checked_for, auto stepper) {
    BosonicSystem system{checked_for, start, stepper, QuarticPotential(model.bosons)};
    system.advance(100);
    return std::abs(system.fields().phi[box.site(0)].q0 - v) / 1e-9;
  };
  const Model light{.bosons = {.am_h = 1e-3}};  // whose limit is 0.7% wider, and so lets the unstable run start
  const double omega = std::sqrt(12 + 0.42 * 0.42);
  const auto check = [&]<class S>(S /*kind*/, double phase) {
    BOOST_TEST(growth(model, S{0.997 * phase / omega}) < 1.01);
    BOOST_TEST(refuses("bosons need dt", [&] { return growth(model, S{1.003 * phase / omega}); }));
    BOOST_TEST(growth(light, S{1.003 * phase / omega}) > 100);
  };
  check(Leapfrog{}, 2);
  check(Midpoint{}, 2);
  check(FourthOrder{}, 1.573);
}

BOOST_AUTO_TEST_CASE(the_limit_on_dt_counts_the_w_mass) {
  const Model heavy_w{.bosons = {.am_h = 0.84, .mh_over_mw = 0.7}};
  BOOST_TEST(refuses("W mass am_h/mh_over_mw = 1.2 the bosons need dt < 0.5455", [&] {
    return BosonicSystem{heavy_w, reference_start(), Leapfrog{0.55}};
  }));
  BOOST_TEST(refuses("W mass", [&] { return footprint(Geometry{4}, heavy_w, Leapfrog{0.55}); }));
}

BOOST_AUTO_TEST_CASE(what_is_no_time_step_or_cannot_feel_fermions_is_refused) {
  BOOST_TEST(refuses("kicks add up to 0.5 dt", [] {
    return BosonicSystem{Model{}, reference_start(), Midpoint{0.1, 0.5}};
  }));
  BOOST_TEST(refuses("Leapfrog", [] {
    return CoupledSystem{BosonicSystem{Model{}, reference_start(), FourthOrder{}}, Exact{}, Leapfrog{}}.step();
  }));
}

BOOST_AUTO_TEST_CASE(fermions_ride_with_any_stepper) {
  const auto difference = [](double dt, const char* column) {
    const auto run = [&](auto stepper) {
      const BosonicSystem bosons{one_family_model({.yukawa = 0.2}), reference_start(), stepper};
      return table_of(DrivenSystem{bosons, MaleFemale{4}, StaggeredTime{dt}, in_double()},
                      {.until = 0.42, .measure_every = 1000});
    };
    return gap(run(Leapfrog{dt}).at(column), run(FourthOrder{dt}).at(column));
  };
  for (const char* column : {"N_f", "energy_fermions"})
    BOOST_TEST(std::abs(difference(0.025, column) / difference(0.0125, column) - 4) < 0.3);
}

BOOST_AUTO_TEST_SUITE_END()
