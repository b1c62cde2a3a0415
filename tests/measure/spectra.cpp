// The spectra of the bosons, and the momenta at whole steps that they rest on.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(spectra)
using namespace support;

double sum_over_modes(const std::vector<double>& modes, const std::vector<double>& a) {
  return std::inner_product(modes.begin(), modes.end(), a.begin(), 0.0);
}

BOOST_AUTO_TEST_CASE(parsevals_sum_holds_in_any_box) {
  Dice dice(1);
  for (const Geometry& box : awkward_boxes()) {
    const MomentumShells shells(box);
    BOOST_TEST(std::reduce(shells.modes().begin(), shells.modes().end()) == box.volume());
    BOOST_TEST((shells.k()[0] == 0 && shells.modes()[0] == 1 && std::ranges::is_sorted(shells.k())));

    const auto field = [&] { return dice.field<std::complex<double>>(box); };
    const std::array vector{field(), field(), field()};
    const auto squares = [&](const ComplexField& f, int part) {
      return sum_over_sites(box, [&](Site x) { return std::pow(part == 0 ? f[x].real() : f[x].imag(), 2); });
    };
    const PairSpectrum scalar = shells.power(vector[0]);
    const auto [across, along] = shells.power(vector);
    for (const int part : {0, 1}) {
      const auto sum = [&](const PairSpectrum& power) {
        return sum_over_modes(shells.modes(), part == 0 ? power.first : power.second);
      };
      BOOST_TEST(std::abs(sum(scalar) - squares(vector[0], part)) < 1e-11);
      BOOST_TEST(std::abs(2 * sum(across) + sum(along) - squares(vector[0], part) - squares(vector[1], part) -
                          squares(vector[2], part)) < 1e-11);
    }

    const BosonFields<> f = dice.bosons(box);
    const BosonSpectra all = boson_spectra(f, BosonMomenta<>(box), {});
    const double rho2 = sum_over_sites(box, [&](Site x) { return std::pow(norm2(f.phi[x]), 2); });
    BOOST_TEST(std::abs(sum_over_modes(all.modes, all.power_rho[0]) - rho2) < 1e-10);
  }
}

enum class Wave { higgs, transverse, longitudinal };

/// A small wave that runs along (2, 1, 0) in momentum space, through the broken vacuum.
struct PlaneWave {
  explicit PlaneWave(Wave kind) {
    const double mass = kind == Wave::higgs ? couplings.am_h : couplings.am_h / couplings.mh_over_mw;
    omega = std::sqrt(mass * mass + lattice_momentum2(box, n));
    const double v = std::sqrt(couplings.vacuum_rho());
    const double g = std::sqrt(couplings.g2);
    const auto k = [&](Axis j) { return lattice_momentum(box, n, j); };
    const std::array along{2 * std::sin(k(axis_x) / 2), 2 * std::sin(k(axis_y) / 2), 0.0};
    const auto polarisation = kind == Wave::longitudinal ? along : std::array{along[1], -along[0], 0.5};
    const double share = kind == Wave::longitudinal ? mass * mass / (omega * omega) : 1;
    for_each_site(box, [&](Site x) {
      const double phase = k(axis_x) * x[axis_x] + k(axis_y) * x[axis_y];
      f.phi[x] = {v + (kind == Wave::higgs ? size * std::cos(phase) : 0)};
      p.pi[x] = {kind == Wave::higgs ? size * omega * std::sin(phase) : 0};
      for (int j = 0; kind != Wave::higgs && j < 3; ++j) {
        const double middle = phase + k(axes[j]) / 2;
        f.u[axes[j]][x] = exponential(SU2Algebra<>{0, g / 2 * size * polarisation[j] * std::cos(middle), 0});
        p.e[axes[j]][x] = {0, g * share * size * polarisation[j] * omega * std::sin(middle), 0};
      }
    });
    // A longitudinal wave has its charge in the Higgs field.
    const auto charge = make_lattice(box, [&](Site x) { return detail::boson_charge(f, p, couplings, x).isospin; });
    for_each_site(box, [&](Site x) { p.pi[x] -= quaternion(0.0, 1 / v * charge[x]); });
  }

  static constexpr double size = 1e-4;
  Geometry box{10, 6, 4};
  Site n = box.site(2, 1, 0);
  BosonCouplings couplings{.am_h = 0.9};
  BosonFields<> f{box};
  BosonMomenta<> p{box};
  double omega;
};

BOOST_AUTO_TEST_CASE(a_plane_wave_has_its_frequency_and_its_energy) {
  for (const Wave kind : {Wave::higgs, Wave::transverse, Wave::longitudinal}) {
    const PlaneWave wave(kind);
    BosonicSystem system{{wave.couplings}, ScalarStart(wave.f, wave.p), Leapfrog{0.01}};
    system.advance(137);
    const BosonSpectra all = boson_spectra(system);
    const std::array<std::vector<double>, 3> n{all.higgs[0].n, all.w_transverse.n, all.n_w_longitudinal};
    const auto own = static_cast<int>(kind);
    const auto shell = std::ranges::max_element(n[own]) - n[own].begin();
    BOOST_TEST(std::abs(all.k[shell] - std::sqrt(lattice_momentum2(wave.box, wave.n))) < pi / 10);

    const std::array<double, 3> states{1, 6, 3};
    const double quanta = states[own] * all.modes[shell] * n[own][shell];
    BOOST_TEST(std::abs(quanta * wave.omega / system.boson_energy() - 1) < 1e-3);
    double everywhere = 0;
    for (int other = 0; other < 3; ++other) everywhere += states[other] * sum_over_modes(all.modes, n[other]);
    BOOST_TEST(everywhere / quanta - 1 < 1e-4);
    if (kind == Wave::longitudinal) {
      const double mass2 = std::pow(wave.couplings.am_h / wave.couplings.mh_over_mw, 2);
      BOOST_TEST(std::abs(all.e_over_w_longitudinal[shell] * wave.omega / mass2 - 1) < 1e-4);
      continue;
    }
    BOOST_TEST(std::abs((kind == Wave::higgs ? all.higgs[0] : all.w_transverse).omega[shell] / wave.omega - 1) < 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(the_quanta_of_a_standing_wave_need_its_frequency) {
  const PlaneWave wave(Wave::longitudinal);
  BosonicSystem system{{wave.couplings}, ScalarStart(wave.f, BosonMomenta<>(wave.box)), Leapfrog{0.01}};
  const double mass2 = std::pow(wave.couplings.am_h / wave.couplings.mh_over_mw, 2);
  for (int sample = 0; sample < 4; ++sample) {
    system.advance(23);
    const BosonSpectra all = boson_spectra(system);
    const auto shell = std::ranges::max_element(all.n_w_longitudinal) - all.n_w_longitudinal.begin();
    const double share = 3 * all.modes[shell] * all.n_w_longitudinal[shell] * wave.omega / system.boson_energy();
    const double ratio = all.e_over_w_longitudinal[shell] * wave.omega / mass2;
    BOOST_TEST(std::abs(share - std::abs(std::sin(2 * wave.omega * system.time()))) < 1e-3);
    BOOST_TEST(std::abs(share * (ratio + 1 / ratio) / 2 - 1) < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_wave_of_a_further_scalar_has_its_frequency) {
  const Geometry box{8, 3, 2};
  Crowd f(box);
  BosonMomenta<double, 2, 2> p(box);
  for_each_site(box, [&](Site x) {
    const double phase = pi / 4 * x[axis_x];
    f.doublet(1)[x] = {0, 0, 2 + 0.1 * std::cos(phase), 0};
    p.doublet(1)[x] = {0, 0, 0.1 * 0.7 * std::sin(phase), 0};
    f.singlet[1][x] = 3 + 0.2 * std::cos(phase);
    p.singlet[1][x] = 0.2 * 1.3 * std::sin(phase);
  });
  const ObservableTable table = boson_spectra(f, p, {}).table();
  BOOST_TEST(table.column("modes")[1] == 2);
  // Two modes share an energy of V A²ω²/2, where a doublet's A is √2 times that of |Φ|.
  BOOST_TEST(std::abs(table.column("omega_higgs_2")[1] - 0.7) < 1e-12);
  BOOST_TEST(std::abs(table.column("n_higgs_2")[1] - 48 * 0.02 * 0.7 / 4) < 1e-12);
  BOOST_TEST(std::abs(table.column("omega_singlet_2")[1] - 1.3) < 1e-12);
  BOOST_TEST(std::abs(table.column("n_singlet_2")[1] - 48 * 0.04 * 1.3 / 4) < 1e-12);
  BOOST_TEST(std::abs(table.column("power_singlet_2")[0] - 48 * 9) < 1e-10);
  BOOST_TEST(largest(table.column("n_higgs")) + largest(table.column("n_singlet")) == 0);  // and no NaN where Φ = 0
}

BOOST_AUTO_TEST_CASE(a_gauge_transformation_changes_nothing) {
  auto system =
      quench_of({}, two_doublet_start(), TwoDoubletQuench({}, complex_quartics, complex_vacuum), {.delta_cp = 1});
  system.advance(20);
  const auto start = start_from(system);
  const auto turned = gauge_transformed(start, Dice(2).rotations(system.geometry()));
  const auto spectra_of = [&](const auto& from) {
    auto rows = boson_spectra(quench_of({}, from, system.potential(), {.delta_cp = 1})).table().rows;
    std::vector<double> numbers;
    for (const auto& row : rows)
      std::ranges::copy_if(row, std::back_inserter(numbers), [](double a) { return !std::isnan(a); });
    return numbers;
  };
  BOOST_TEST(spectra_of(start).size() > 40);
  BOOST_TEST(gap(spectra_of(start), spectra_of(turned)) < 1e-9);
}

BOOST_AUTO_TEST_CASE(a_cool_state_has_one_spectrum_in_any_box_and_at_any_spacing, *boost::unit_test::label("slow")) {
  constexpr double temperature = 0.01;  // in m_H
  for (const auto& [box, am_h] :
       {std::pair(Geometry{12}, 1.0), std::pair(Geometry{16, 12, 20}, 1.0), std::pair(Geometry{16}, 0.6)}) {
    const Model model{{.am_h = am_h}};
    const HeatBath bath{temperature * am_h, 1, 0.08};
    const BosonSpectra all = boson_spectra(BosonicSystem{model, thermal_start(box, model, bath), Leapfrog{bath.dt}});
    // Each is 1 in theory, for the waves up to k = 1.6 m_H. The Higgs field has 100 of those or more, and so 8% of
    // noise.
    std::array<double, 6> ratios{};
    double modes = 0;
    for (std::size_t i = 1; all.k[i] < 1.6 * am_h; ++i) {
      const double omega_h = std::hypot(am_h, all.k[i]);
      const double omega_w = std::hypot(am_h / 2, all.k[i]);
      const double t = bath.temperature;
      const std::array here{all.higgs[0].n[i] * omega_h / t,
                            all.higgs[0].omega[i] / omega_h,
                            all.power_rho[0][i] * omega_h * omega_h / (2 * model.bosons.vacuum_rho() * t),
                            all.w_transverse.n[i] * omega_w / t,
                            all.w_transverse.omega[i] / omega_w,
                            all.n_w_longitudinal[i] * omega_w / t};
      for (std::size_t c = 0; c < here.size(); ++c) ratios[c] += all.modes[i] * here[c];
      modes += all.modes[i];
    }
    const std::array noise{1.0, 1.0, std::numbers::sqrt2, 1 / std::sqrt(6), 1 / std::sqrt(6), 1 / std::sqrt(3)};
    for (std::size_t c = 0; c < ratios.size(); ++c)
      BOOST_TEST(std::abs(ratios[c] / modes - 1) < 3.5 * noise[c] / std::sqrt(modes));
  }
}

BOOST_AUTO_TEST_CASE(one_quench_has_one_power_of_rho_at_two_spacings) {
  const auto power = [](int sites) {
    const Model model{{.am_h = 13.44 / sites}};
    BosonicSystem system{model, tachyonic_start(Geometry{sites}, model, 1), Leapfrog{0.1}};
    system.advance(steps_until(3.36, model, 0.1));
    const std::vector<double> lattice = boson_spectra(system).power_rho[0];
    return std::array{lattice[0] / model.bosons.am_h, lattice[1] / model.bosons.am_h};  // in m_H
  };
  for (const int shell : {0, 1}) BOOST_TEST(std::abs(power(16)[shell] / power(32)[shell] - 1) < 0.1);
}

template <System S>
void has_mean_momenta(S system) {
  system.advance(4);
  const auto before = system.momenta();
  system.advance();
  const auto after = system.momenta();
  const auto mean = system.momenta_at_step();
  const auto check = [&](const std::string& /*name*/, const auto& a, const auto& b, const auto& middle) {
    BOOST_TEST(distance(a, b) > 1e-4);
    BOOST_TEST(distance(make_lattice(a.geometry(), [&](Site x) { return 0.5 * (a[x] + b[x]); }), middle) < 1e-12);
  };
  detail::for_each_lattice<detail::FieldsIn<S>>(check, before, after, mean);
}

BOOST_AUTO_TEST_CASE(the_momenta_at_a_step_are_the_mean_of_those_beside_it) {
  has_mean_momenta(BosonicSystem{Model{}, crowd_start(), Leapfrog{}, Tangle{}, LongHop{}});
  has_mean_momenta(CoupledSystem{one_family_model({.yukawa = 0.3}), reference_start(), Probing{16}, Leapfrog{}});
  has_mean_momenta(DrivenSystem{short_sphaleron({4, 5, 6}), Probing{16}, Leapfrog{0.1}});
}

BOOST_AUTO_TEST_CASE(an_observer_can_have_its_own_period) {
  BosonicSystem system{Model{}, reference_start(), Leapfrog{0.1}};
  std::ostringstream text;
  std::vector<Index> rows;
  Index never = 0;
  evolve(system, {.until = 0.42, .measure_every = 4}, AtEvery{7, SpectraTable{text}},
         AtEvery{0, [&](const auto&) { ++never; }}, [&](const auto& now) { rows.push_back(now.step()); });
  BOOST_TEST(rows == (std::vector<Index>{0, 4, 8, 10}));
  BOOST_TEST(never == 0);
  std::vector<double> times = ObservableTable(text.str()).column("mH_t");
  times.erase(std::unique(times.begin(), times.end()), times.end());
  BOOST_TEST(gap(times, {0, 7, 10}, 0.042) < 1e-12);
  BOOST_TEST(refuses("AtEvery", [&] { evolve(system, {.until = 1}, AtEvery{-1, SpectraTable{text}}); }));
}

BOOST_AUTO_TEST_SUITE_END()
