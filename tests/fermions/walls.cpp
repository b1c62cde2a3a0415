// Bosons that depend on z alone: the planar ensemble, and what a wall does to a fermion.
#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(walls)
using namespace support;

/// A slab of the broken phase that grows, with the phase of the mass at Φ = 0 and its change from there.
struct Slab {
  Model couplings;
  double phase = 0;
  double turn = 1;
  double links = 0;  ///< the size of a gauge field
  double ripple = 0;

  [[nodiscard]] static Geometry geometry() { return {3, 2, 10}; }
  [[nodiscard]] const Model& model() const { return couplings; }
  [[nodiscard]] static double duration() { return 2; }
  void fill(double t, BosonFields<>& f) const {
    for_each_site(geometry(), [&](Site x) {
      const double inside = (1 + std::tanh(t / 2 + 2 * std::cos(pi * x[axis_z] / 5))) / 2;
      f.phi[x] = (inside + ripple * t * x[axis_y]) * exponential(SU2Algebra<>{0, 0, phase + turn * inside});
      for (const Axis j : axes)
        f.u[j][x] = exponential(links * t * SU2Algebra<>{inside, j == axis_x ? 0.3 : 0, j == axis_z ? inside : 0});
    });
  }
};

/// N_f, the energy, and the chiral charge of each layer.
std::vector<double> measured(const Slab& slab, const Exact& ensemble) {
  DrivenSystem system{slab, ensemble, Leapfrog{0.1}, in_double()};
  const Charge chiral = Charge("u_R") - Charge("u_L");
  const auto profile = system.track_charge_profile<1>("profile", chiral);
  const auto total = system.track_charges<1>("total", {chiral});
  system.advance(10);
  std::vector<double> values = system.estimate(profile).mean;
  BOOST_TEST(std::abs(std::accumulate(values.begin(), values.end(), 0.0) - system.estimate(total).mean[0]) < 1e-10);
  values.insert(values.end(), {system.fermion_number(), system.fermion_energy()});
  return values;
}

Model warm_top() {
  Model model = top_model();
  model.fermion_temperature = 0.7;
  return model;
}

BOOST_AUTO_TEST_CASE(one_class_for_each_k_z_is_exact) {
  for (const Model& model : {top_model(), warm_top()}) {
    const Slab slab{.couplings = model, .links = 0.3};
    const std::vector<double> exact = measured(slab, {});
    BOOST_TEST(gap(measured(slab, {.planar = true}), exact) < 1e-10);
    BOOST_TEST(largest({exact.begin(), exact.begin() + 10}) > 0.01);
  }
  BOOST_TEST((DrivenSystem{Slab{warm_top()}, Exact{.planar = true}}.footprint().fields == 10 * 16));
}

BOOST_AUTO_TEST_CASE(other_bosons_are_refused) {
  const Exact planar{.planar = true};
  BOOST_TEST(
      refuses<Breakdown>("depend on z alone", [&] { measured({.couplings = warm_top(), .ripple = 0.01}, planar); }));
  BOOST_TEST(refuses("depend on z alone", [&] { DrivenSystem{BosonicSystem{Model{}, reference_start()}, planar}; }));
  BOOST_TEST(refuses("cannot act back", [&] { CoupledSystem{Model{}, reference_start(), planar}; }));
}

BOOST_AUTO_TEST_CASE(only_a_phase_that_changes_makes_a_chiral_charge) {
  const auto profile = [](double phase, double turn) {
    std::vector<double> values = measured({warm_top(), phase, turn}, {.planar = true});
    values.resize(10);
    return values;
  };
  BOOST_TEST(largest(profile(0.7, 0)) < 1e-9);
  BOOST_TEST(largest(profile(0.7, 1)) > 0.01);
  BOOST_TEST(gap(profile(0.7, 1), profile(0, -1), -1) < 1e-9);
}

/// The largest relative error of the reflection by m[1 + tanh(z/L)]/2, with mL = ½, from E = 1.15m to 1.5m.
double error_of_reflection(double mass) {
  const int length = 2 * static_cast<int>(66 / mass);
  const Geometry box{2, 2, length};
  const double thickness = 0.5 / mass;
  const DiracOperator h(FermionCouplings{.yukawa = Yukawa(1.0)});
  // Links of −1 undo the antiperiodic signs across the box, so that the wave can meet the wall head-on.
  BosonFields<> bosons(box, true);
  for_each_site(box, [&](Site x) {
    const auto step = [&](double place) { return std::tanh((x[axis_z] - place) / thickness); };
    bosons.phi[x] = {mass / 2 * (step(length / 2.0) - step(length - 8 * thickness))};
    for (const Axis j : {axis_x, axis_y}) {
      bosons.u[j][x] = {1.0 - 2 * x[j]};
      (*bosons.b)[j][x] = 2 * pi * x[j];
    }
  });
  const auto packet = [&](double t) {
    return make_lattice(box, [&](Site x) {
      const double z = mass * (x[axis_z] - length / 2.0 - t) + 24;
      const std::complex<double> wave = std::polar(std::exp(-z * z / 72), 1.35 * z);
      WilsonFermion<1> psi;
      psi.doublet[0].plus.s0.up = {wave.real(), wave.imag()};
      psi.doublet[0].minus.s0.up = times_i(psi.doublet[0].plus.s0.up);  // α_z = 1
      return psi;
    });
  };
  const auto power = [&](const SpinorField<1>& psi, double k) {
    double sum = 0;
    for (int part = 0; part < 4; ++part) {
      TwoSpinor<> mode;
      for (int z = 0; z < length; ++z) {
        WilsonFermion<1> here = psi[box.site(0, 0, z)];
        const TwoSpinor<>& value = support::part(here, part / 2, 1 - 2 * (part % 2));
        mode += std::cos(k * z) * value - std::sin(k * z) * times_i(value);
      }
      sum += dot(mode, mode);
    }
    return sum;
  };

  constexpr double dt = 0.2;
  SpinorField<1> before = packet(-dt);
  SpinorField<1> now = packet(0);
  for (Index n = 0; n < std::llround(62 / mass / dt); ++n) {
    for_each_site(box, [&](Site x) { before[x] = detail::leapfrog_step(before[x], dirac(bosons, h, now, x), dt); });
    std::swap(before, now);
  }
  double error = 0;
  for (const double ratio : {1.15, 1.2, 1.3, 1.5}) {
    const double energy = h.of_doublets().p(ratio * mass);
    const double inside = std::sqrt(energy * energy - mass * mass);
    const auto term = [&](double k) {
      return std::cosh(pi * thickness * (energy + k)) - std::cos(pi * mass * thickness);
    };
    const double reflected = power(now, -ratio * mass) / power(packet(0), ratio * mass);
    BOOST_TEST_MESSAGE(mass << ' ' << ratio << ' ' << reflected << ' ' << term(-inside) / term(inside));
    error = std::max(error, std::abs(reflected * term(inside) / term(-inside) - 1));
  }
  return error;
}

BOOST_AUTO_TEST_CASE(a_resolved_wall_reflects_as_in_the_continuum, *boost::unit_test::label("slow")) {
  const double coarse = error_of_reflection(0.4);
  const double fine = error_of_reflection(0.2);
  BOOST_TEST(fine < 0.02);
  BOOST_TEST(coarse > 2 * fine);
}

BOOST_AUTO_TEST_SUITE_END()
