// The vacuum, and the three ensembles against each other.
#include "spinor_fields.hpp"

BOOST_AUTO_TEST_SUITE(ensembles)
using namespace support;

/// U = 1 and Φ = v/√2, for ever.
struct Calm {
  Geometry box;
  Model couplings;

  [[nodiscard]] const Geometry& geometry() const { return box; }
  [[nodiscard]] const Model& model() const { return couplings; }
  [[nodiscard]] static double duration() { return 2; }
  void fill(double /*t*/, BosonFields<>& f) const {
    f.phi = HiggsField<>(box, {detail::vacuum_higgs(couplings), 0, 0, 0});
  }
};

BOOST_AUTO_TEST_CASE(the_sea_is_made_of_stationary_modes_without_doublers) {
  using Field = Lattice<WilsonFermion<2>>;
  const Model model{.fermions = {0.8, Dice(1).yukawa(2)}};
  const Geometry box{3, 3, 3};  // all odd, so one momentum has p = 0
  DrivenSystem system{Calm{box, model}, Exact{}, Leapfrog{0.1}, in_double()};
  const auto norm = tracked_sum<2>(
      system, "norm",
      [](const Field& now, const Field& /*next*/, const auto& /*bosons*/, Site x) { return dot(now[x], now[x]); });
  const auto conserved = tracked_sum<2>(
      system, "conserved",
      [](const Field& now, const Field& next, const auto& /*bosons*/, Site x) { return dot(now[x], next[x]); });
  const auto energy = tracked_energy<2>(system);
  const double at_start = norm();
  for (int n = 0; n < 3; ++n) {
    BOOST_TEST(std::abs(conserved() - 16 * 27) < 1e-10);
    BOOST_TEST(std::abs(norm() - at_start) < 1e-10);  // a doubler would make it alternate
    BOOST_TEST(energy() < -1000);
    system.advance();
    BOOST_TEST(std::abs(system.fermion_energy()) + std::abs(system.fermion_number()) < 1e-10);
  }
}

BOOST_AUTO_TEST_CASE(the_masses_are_the_singular_values_of_the_couplings) {
  const Yukawa yukawa = Dice(2).yukawa(3);
  constexpr double phi = 0.7;
  constexpr double p = 0.2;
  // Without the Wilson term, ε² = p² + m².
  const auto spectrum = detail::spectrum_of(detail::helicity_block({{}, yukawa}, p, 0, phi));
  std::vector<double> energies;
  for (const ComplexMatrix& y : {yukawa.right(), yukawa.left()}) {
    const Svd svd(y);
    for (const double value : svd.singularValues()) energies.push_back(std::hypot(p, phi * value));
  }
  std::ranges::sort(energies);
  BOOST_TEST(gap({spectrum.values.begin() + 12, spectrum.values.end()}, energies) < 1e-13);
}

BOOST_AUTO_TEST_CASE(classes_are_counted_and_spread_out) {
  for (const Geometry& box : {Geometry{16}, Geometry{5, 6, 7}, Geometry{2, 9, 3}}) {
    for (Index count = 1; count <= 4096; count *= 2) {
      const detail::MomentumClasses classes(box, count);
      BOOST_TEST(classes.occupied() == std::ssize(classes.lists()));
    }
  }
  // The squared distance to the nearest momentum of the same class: simple, face-centred and body-centred cubic.
  for (const auto& [count, expected] : {std::pair{64, 16}, {128, 32}, {256, 48}}) {
    const Geometry box{16};
    int nearest = 1000;
    const auto lists = detail::MomentumClasses(box, count).lists();
    for (const Index k : lists[0]) {
      int d2 = 0;
      for (const Axis j : axes) d2 += static_cast<int>(std::pow(std::min(box.site(k)[j], 16 - box.site(k)[j]), 2));
      if (k != 0) nearest = std::min(nearest, d2);
    }
    BOOST_TEST(nearest == expected);
  }
  BOOST_TEST(probing_members(1000, Yukawa()) == 512);
  BOOST_TEST(probing_members(1000, Yukawa(0.1, 3)) == 768);
}

BOOST_AUTO_TEST_CASE(probing_with_a_class_for_each_momentum_is_the_exact_sum) {
  const Model model{.fermions = {0.9, Dice(3).yukawa(1), SingletWilson::same}};
  const auto run = [&](const Ensemble& ensemble) {
    return table_of(DrivenSystem{short_sphaleron({4, 5, 4}, model), ensemble, Leapfrog{0.1}, in_double()},
                    {.measure_every = 20});
  };
  const Table exact = run(Exact{});
  const Table probing = run(Probing{.members = Index{8} * 512});
  BOOST_TEST(largest(exact.at("N_f")) > 0.1);
  BOOST_TEST(gap(probing.at("N_f"), exact.at("N_f")) < 1e-11);
  BOOST_TEST(gap(probing.at("energy_fermions"), exact.at("energy_fermions")) < 1e-10);
  BOOST_TEST(largest(probing.at("N_f_err")) < 1e-11);
  BOOST_TEST(largest(exact.at("N_f_err")) == 0);
}

BOOST_AUTO_TEST_CASE(errors_are_honest_and_means_unbiased) {
  const auto end_of = [](const Ensemble& ensemble, const Integrator& integrator) {
    const HandmadeSphaleron sphaleron{
        {4, 4, 5}, one_family_model({.yukawa = 0.2}), {.transitions = 1, .duration = 2.1}};
    DrivenSystem system{sphaleron, ensemble, integrator};
    system.advance(30);
    return std::pair(system.fermion_number(), system.fermion_number_error());
  };
  const auto check = [&](const auto& make, const Integrator& integrator) {
    constexpr int seeds = 60;
    const double truth = end_of(Exact{}, Leapfrog{0.1}).first;
    double miss = 0;
    double miss2 = 0;
    double claimed2 = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const auto [value, error] = end_of(make(seed), integrator);
      miss += value - truth;
      miss2 += std::pow(value - truth, 2);
      claimed2 += error * error;
    }
    BOOST_TEST(std::abs(miss) < 3.5 * std::sqrt(claimed2));
    BOOST_TEST(std::abs(std::sqrt(miss2 / claimed2) - 1) < 3.5 / std::sqrt(2 * seeds));
  };
  check([](std::uint64_t seed) { return Probing{32, 8, seed}; }, Leapfrog{0.1});
  check([](std::uint64_t seed) { return MaleFemale{50, seed}; }, Leapfrog{0.1});
  check([](std::uint64_t seed) { return MaleFemale{100, seed}; }, StaggeredTime{0.1});
  BOOST_TEST(std::isnan(end_of(Probing{32, 1}, Leapfrog{0.1}).second));
  // More pairs than there are bins for the error.
  const auto [many, error] = end_of(MaleFemale{2500}, StaggeredTime{0.1});
  BOOST_TEST(std::abs(error * std::sqrt(2.5) / end_of(MaleFemale{1000}, StaggeredTime{0.1}).second - 1) < 0.15);
  BOOST_TEST(std::abs(many - end_of(Exact{}, Leapfrog{0.1}).first) < 3.5 * error);
}

BOOST_AUTO_TEST_CASE(the_probing_vacuum_pushes_on_no_link) {
  const Geometry box{6, 4, 5};
  CoupledSystem system{Model{}, {HiggsField<>(box), HiggsField<>(box)}, Probing{16, 1}, Leapfrog{}, in_double()};
  system.advance(10);
  BOOST_TEST(distance(system.momenta().e, LinkField<SU2Algebra<>>(box)) < 1e-13);
}

BOOST_AUTO_TEST_CASE(probing_respects_parity_so_fermion_number_does_not_drift, *boost::unit_test::label("slow")) {
  // With the S = +1 subspace in place of β = −1 in Vacuum::nearest_basis, N_f reaches −2.7 here.
  const Model model = one_family_model({.am_h = 0.84});
  const Table quench =
      table_of(CoupledSystem{model, tachyonic_start(Geometry{12}, model, 3), Probing{128, 1, 3}, Leapfrog{0.1}},
               {.until = 20, .measure_every = 30});
  BOOST_TEST(largest(quench.at("higgs2")) > 1);
  BOOST_TEST(largest(quench.at("N_cs")) < 0.05);
  BOOST_TEST(largest(quench.at("N_f")) < 0.1);
}

BOOST_AUTO_TEST_CASE(probing_takes_the_sky_only_where_parity_is_broken_and_noise_acts_back) {
  const Geometry box{4};
  const auto sky_share = [&](const Yukawa& yukawa, Index members, bool back_reaction) {
    const detail::Roster roster(box, {{}, yukawa}, Probing{members, 3, 1, false}, false, back_reaction);
    BOOST_TEST(roster.size() == 3 * members);
    double in_sky = 0;
    for (Index f = 0; f < roster.size(); ++f) {
      BOOST_TEST((roster.weight(f) < 0) == (roster.role(f).branch == detail::sky));
      in_sky += roster.weight(f) < 0 ? 1 : 0;
    }
    return in_sky / static_cast<double>(roster.size());
  };
  const Yukawa chiral = Dice(4).yukawa(1);
  BOOST_TEST(sky_share(chiral, 64, true) == 0.5);
  BOOST_TEST(sky_share(yukawa_from(FlavourSpectrum{.up = {1, 170}}), 64, true) == 0.5);  // two unmixed families
  BOOST_TEST(sky_share(chiral, 64, false) == 0);
  BOOST_TEST(sky_share(Yukawa(0.3), 64, true) == 0);
  BOOST_TEST(sky_share(chiral, 8, true) == 0);                 // one class
  BOOST_TEST(sky_share(chiral, 8 * box.volume(), true) == 0);  // the exact sum
}

BOOST_AUTO_TEST_CASE(probing_respects_cp_where_a_top_quark_breaks_parity, *boost::unit_test::label("slow")) {
  const Model model{{.am_h = 1.26}, {1, yukawa_from(FlavourSpectrum{.up = {higgs_vev_gev}}), SingletWilson::same}};
  const Geometry box{8};
  constexpr double dt = 0.07;
  const auto end_of = [&](const Ensemble& ensemble) {
    CoupledSystem system{model, tachyonic_start(box, model, 1), ensemble, Leapfrog{dt}};
    system.advance(steps_until(7, model, dt));
    return std::pair(system.fermion_number(), Higgs2{}(system));
  };
  constexpr int seeds = 20;
  double n_f = 0;
  double higgs2 = 0;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const auto [number, higgs] = end_of(Probing{32, 2, seed, /*mirrored_sky=*/false});
    n_f += number / seeds;
    higgs2 += higgs / seeds;
  }
  // The standard error of N_f is 0.08. Members of the sea alone would miss by 1.4.
  const auto [exact_n_f, exact_higgs2] = end_of(Exact{});
  BOOST_TEST(std::abs(n_f - exact_n_f) < 0.25);
  BOOST_TEST(std::abs(higgs2 - exact_higgs2) < 0.01);
}

BOOST_AUTO_TEST_CASE(a_mirrored_sky_cancels_the_noise_of_a_lumpy_higgs_field_and_has_no_bias) {
  // Φ keeps to one direction, so that there is no gauge field, and the exact sum makes no N_f. Only ρ drives the noise.
  const Model model{.fermions = {0.5, yukawa_from(FlavourSpectrum{.up = {higgs_vev_gev}}), SingletWilson::opposite}};
  const Geometry box{6};
  const auto lumps = make_lattice(box, [&](Site x) {
    return HiggsMatrix<>{0.1 + 0.05 * std::cos(2 * pi * (x[axis_x] + x[axis_y]) / 6), 0, 0, 0};
  });
  const BosonicSystem bosons{model, {lumps, HiggsField<>(box)}, Leapfrog{0.1}};
  const auto run = [&](const auto& from, const Ensemble& ensemble) {
    return table_of(DrivenSystem{from, ensemble, Leapfrog{0.1}, in_double()}, {.until = 4.2, .measure_every = 20});
  };
  const double sea_alone =
      largest(run(bosons, Probing{.members = 16, .replicas = 8, .mirrored_sky = false}).at("N_f_err"));
  BOOST_TEST(sea_alone > 1e-3);
  BOOST_TEST(largest(run(bosons, Probing{.members = 16, .replicas = 8, .mirrored_sky = true}).at("N_f_err")) <
             1e-6 * sea_alone);

  const auto sphaleron = short_sphaleron({4, 5, 4}, model);
  const Table exact = run(sphaleron, Exact{});
  const Table mirrored = run(sphaleron, Probing{.members = 64, .replicas = 64, .mirrored_sky = true});
  for (std::size_t row = 0; row < exact.at("N_f").size(); ++row)
    BOOST_TEST(std::abs(mirrored.at("N_f")[row] - exact.at("N_f")[row]) <= 3.5 * mirrored.at("N_f_err")[row]);
  BOOST_TEST(largest(mirrored.at("N_f_err")) < 0.1 * largest(exact.at("N_f")));
}

BOOST_AUTO_TEST_CASE(probing_has_fifty_times_less_noise_than_pairs, *boost::unit_test::label("slow")) {
  const auto noise = [](const Ensemble& ensemble) {
    const HandmadeSphaleron sphaleron{Geometry{16}, with_plain_dirac({}), {.transitions = 1, .duration = 10}};
    return table_of(DrivenSystem{sphaleron, ensemble, StaggeredTime{0.1}}, {.measure_every = 16}).at("N_f_err").back();
  };
  constexpr int replicas = 8;
  const double ratio = noise(MaleFemale{256}) / (std::sqrt(replicas) * noise(Probing{256, replicas}));
  BOOST_TEST_MESSAGE("noise of 256 pairs over that of 256 probing members: " << ratio);
  BOOST_TEST(ratio > 50);
}

BOOST_AUTO_TEST_SUITE_END()
