// The handmade sphaleron, and the start of a quench.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(scenarios)
using namespace support;

BOOST_AUTO_TEST_CASE(the_simd_sphaleron_equals_the_plain_one) {
  for (const Geometry& box : {Geometry{4}, Geometry{5, 7, 9}, Geometry{6, 5, 19}}) {
    const HandmadeSphaleron sphaleron{box, Model{}, {.transitions = -3, .duration = 4.2, .radius = 1.4}};
    BosonFields<> fast(box);
    sphaleron.fill(23, fast);
    const auto sites = detail::sphaleron_sites(box, 1.4);
    const detail::SphaleronFormula formula(-2.3 * pi + std::sin(4.6 * pi) / 2, detail::vacuum_higgs({}));
    const double miss = detail::largest_over_sites(box, [&](Site x) {
      const auto [phi, u] = formula(sites, x);
      return distance(phi, fast.phi[x]) + distance(u, {fast.u[axis_x][x], fast.u[axis_y][x], fast.u[axis_z][x]});
    });
    BOOST_TEST(miss < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(a_transition_adds_one_to_both_winding_numbers, *boost::unit_test::label("slow")) {
  const Table path =
      table_of(PrescribedSystem{HandmadeSphaleron{Geometry{16}, Model{}, {.duration = 10}}, 0.1}, {.measure_every = 7});
  for (std::size_t row = 0; row < path.at("mH_t").size(); ++row) {
    const double tau = path.at("mH_t")[row] / 10;
    const double gamma = pi * tau - std::sin(2 * pi * tau) / 2;
    BOOST_TEST(std::abs(path.at("N_cs")[row] - (2 * gamma - std::sin(2 * gamma)) / (2 * pi)) < 0.006);
  }
  BOOST_TEST(std::abs(path.at("N_cs_clover").back() / 2 - 0.953) < 0.001);
  BOOST_TEST(path.at("N_w").back() == 2);
}

BOOST_AUTO_TEST_CASE(the_quench_starts_with_vacuum_variances_and_no_charge, *boost::unit_test::label("slow")) {
  // Seven unstable modes: k = 0 and its six neighbours.
  const Geometry box{6};
  const Model model = one_family_model({.am_h = 1.6});
  constexpr int seeds = 400;
  constexpr double components = 4 * 7;
  double phi_sum = 0;
  double pi_sum = 0;
  double zero_mode_sum = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const HiggsStart start = tachyonic_start(box, model, seed);
    BOOST_TEST(norm2(sum_over_sites(box, [&](Site x) { return vec(start.pi[0][x] * adjoint(start.phi[0][x])); })) <
               1e-26);
    const auto power = [&](const HiggsField<>& field, int alpha) {
      const auto f = fourier_transform(make_lattice(box, [&](Site x) {
        HiggsMatrix<> value = field[x];
        return numbers_of(value)[alpha];
      }));
      return make_lattice(box, [&](Site n) { return std::norm(f[n]) / static_cast<double>(box.volume()); });
    };
    for (int alpha = 0; alpha < 4; ++alpha) {
      const auto phi = power(start.phi[0], alpha);
      const auto momentum = power(start.pi[0], alpha);
      double stable = 0;
      for (Index i = 0; i < box.volume(); ++i) {
        const Site n = box.site(i);
        const double k2 = lattice_momentum2(box, n);
        const double omega = std::sqrt(model.bosons.mu2() + k2);
        if (k2 > model.bosons.mu2()) stable += phi[n] + momentum[n];
        phi_sum += 4 * omega * phi[n];
        pi_sum += 4 / omega * momentum[n];
        if (i == 0) zero_mode_sum += 4 * omega * phi[n];
      }
      BOOST_TEST(stable < 1e-26);
    }
  }
  // Each sum would be a χ² of 28 degrees of freedom. Zero charge takes exactly three from each, and favours no mode.
  const double error = std::sqrt(2 * (components - 3) / seeds);
  BOOST_TEST(std::abs(phi_sum / seeds - (components - 3)) < 3.5 * error);
  BOOST_TEST(std::abs(pi_sum / seeds - (components - 3)) < 3.5 * error);
  BOOST_TEST(std::abs(zero_mode_sum / seeds - 4 * (components - 3) / components) < 3.5 * std::sqrt(8.0 / seeds));
}

BOOST_AUTO_TEST_CASE(the_cp_image_of_a_quench_has_the_opposite_topology) {
  const auto run = [](const HiggsStart& start) {
    return table_of(BosonicSystem{Model{}, start, Leapfrog{}}, {.until = 2, .measure_every = 10});
  };
  const Table plain = run(reference_start());
  const Table mirrored = run(image_of(reference_start(), MirrorImage::cp));
  BOOST_TEST(gap(plain.at("higgs2"), mirrored.at("higgs2")) < 1e-12);
  for (const char* column : {"N_cs", "N_w", "N_w_smooth"})
    BOOST_TEST(gap(plain.at(column), mirrored.at(column), -1) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_ready_made_quench_takes_its_couplings_from_the_model) {
  const Schedule schedule{.until = 2, .measure_every = 5};
  const SingletQuench quench(coarse, {0.15, 1});
  const auto by_hand = quench_of({coarse}, quench.start(coarse_box(), 3, MirrorImage::p), quench, {.c1 = 2});
  const auto ready = quench_system<SingletQuench>({coarse}, {coarse_box(), 3, MirrorImage::p, {.c1 = 2}}, Leapfrog{},
                                                  SingletCouplings{0.15, 1});
  BOOST_TEST((table_of(ready, schedule) == table_of(by_hand, schedule)));
}

BOOST_AUTO_TEST_SUITE_END()
