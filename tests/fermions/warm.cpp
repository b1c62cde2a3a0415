// Fermi-Dirac states in any bosons: that they stay, that every ensemble has them, and how they are shared out.
#include "spinor_fields.hpp"
#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(warm)
using namespace support;

/// The same fields for ever.
struct Frozen {
  BosonFields<> fields;
  Model couplings;

  [[nodiscard]] Geometry geometry() const { return fields.geometry(); }
  [[nodiscard]] const Model& model() const { return couplings; }
  [[nodiscard]] static double duration() { return 2; }
  void fill(double /*t*/, BosonFields<>& f) const { f = fields; }
};

Model at(double temperature, Model model) {
  model.fermion_temperature = temperature;
  return model;
}

auto linked_bosons(const Model& model, double dt = 0.1) { return BosonicSystem{model, linked_start(), Leapfrog{dt}}; }

template <System S>
S after(Index steps, S system) {
  system.advance(steps);
  return system;
}

BOOST_AUTO_TEST_CASE(a_state_in_static_bosons_stays_and_has_its_temperature) {
  const BosonFields<> fields = Dice(1).bosons({4, 3, 4}, 0.5);
  for (const Model& model : {at(0.5, top_model()), at(0.3, one_family_model({.yukawa = 0.3}))}) {
    DrivenSystem system{Frozen{fields, model}, Exact{}, Leapfrog{0.1}, in_double()};
    const auto norm = tracked_sum<1>(
        system, "norm", [](const auto& now, const auto& /*next*/, const auto&, Site x) { return dot(now[x], now[x]); });
    const double at_start = norm();
    for (const Index steps : {1, 20}) {
      system.advance(steps);
      BOOST_TEST(std::abs(norm() - at_start) < 1e-7);  // a doubler would make it alternate
      BOOST_TEST(std::abs(system.fermion_energy()) + std::abs(system.bare_fermion_number()) < 1e-7);
    }
    const ParticleSpectrum spectrum = particle_spectrum(system, 0.2);
    BOOST_TEST(std::abs(spectrum.temperature.mean / *model.fermion_temperature - 1) < 0.005);
    // An occupation takes the holes to mirror the particles.
    if (model.fermions.yukawa.left_equals_right()) BOOST_TEST(spectrum.misfit.mean < 0.01);
  }
}

BOOST_AUTO_TEST_CASE(links_other_than_1_give_the_ground_state) {
  // A gauge transformation of the vacuum has no particles. The free modes would be half particles there.
  const Geometry box{4, 4, 3};
  BosonFields<> vacuum(box);
  vacuum.phi = HiggsField<>(box, {detail::vacuum_higgs({})});
  const Frozen turned{gauge_transformed(vacuum, Dice(2).rotations(box)), top_model()};
  const DrivenSystem system{turned, Exact{}};
  BOOST_TEST(system.footprint().temperature == ground_state_temperature(box));
  BOOST_TEST(particle_spectrum(system).particles.mean < 64 * std::exp(-9));  // the lowest shell is at 9 T
  BOOST_TEST((DrivenSystem{Frozen{vacuum, top_model()}, Exact{}}.footprint().temperature == 0));

  // At U = 1 it is the free vacuum, if the Higgs field is constant.
  const auto number = [](const Model& model) {
    return after(50, DrivenSystem{short_sphaleron({4, 4, 4}, model), Exact{}}).fermion_number();
  };
  BOOST_TEST(std::abs(number(at(0, top_model())) - number(top_model())) < 1e-3);
  BOOST_TEST(refuses("fermion_temperature", [&] { number(at(-1, {})); }));
  BOOST_TEST(refuses("fermion_temperature", [&] { number(at(1e-9, {})); }));
}

BOOST_AUTO_TEST_CASE(staggered_time_differs_from_the_leapfrog_at_second_order, *boost::unit_test::label("slow")) {
  const Model model = at(0.4, one_family_model({.yukawa = 0.5}));
  const auto gaps = [&](double dt) {
    const auto steps = std::llround(1 / dt);
    const auto riding = [&](const Integrator& integrator) {
      return after(steps, DrivenSystem{linked_bosons(model, dt), Exact{}, integrator, in_double()}).fermion_number();
    };
    const auto coupled = [&](const Integrator& integrator) {
      const auto system = after(steps, CoupledSystem{linked_bosons(model, dt), Exact{}, integrator, in_double()});
      BOOST_TEST(system.gauss_residue() < 1e-11);
      return system.fermion_energy();
    };
    return std::array{riding(StaggeredTime{dt}) - riding(Leapfrog{dt}),
                      coupled(StaggeredTime{dt}) - coupled(Leapfrog{dt})};
  };
  const auto coarse = gaps(0.05);
  const auto fine = gaps(0.025);
  for (const int i : {0, 1}) {
    BOOST_TEST_INFO(coarse[i] << ' ' << fine[i]);
    BOOST_TEST(std::abs(fine[i]) < 0.3 * std::abs(coarse[i]));
  }
}

BOOST_AUTO_TEST_CASE(sampled_ensembles_are_unbiased_and_their_errors_honest, *boost::unit_test::label("slow")) {
  const Model equal = at(0.6, one_family_model({.yukawa = 0.5}));
  const auto check = [](const Model& model, const Integrator& integrator, const auto& ensemble_of) {
    const auto end_of = [&](const Ensemble& ensemble) {
      const auto system = after(8, DrivenSystem{linked_bosons(model), ensemble, integrator});
      return std::pair(system.fermion_number(), system.fermion_number_error());
    };
    const double exact = after(8, DrivenSystem{linked_bosons(model), Exact{}, Leapfrog{0.1}}).fermion_number();
    constexpr int seeds = 40;
    double mean = 0;
    double squares = 0;
    double errors = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const auto [value, error] = end_of(ensemble_of(seed));
      mean += (value - exact) / seeds;
      squares += std::pow(value - exact, 2) / seeds;
      errors += error * error / seeds;
    }
    BOOST_TEST_INFO(mean << ' ' << std::sqrt(squares) << ' ' << std::sqrt(errors));
    BOOST_TEST(std::abs(mean) < 3.5 * std::sqrt(errors / seeds));
    BOOST_TEST(std::abs(std::sqrt(squares / errors) - 1) < 0.35);  // three times its scatter
  };
  const auto probing = [](Index members) { return [=](std::uint64_t seed) { return Probing{members, 8, seed}; }; };
  const auto pairs = [](std::uint64_t seed) { return MaleFemale{32, seed}; };
  check(equal, Leapfrog{0.1}, probing(8));
  check(equal, Leapfrog{0.1}, probing(64));
  check(with_hypercharge(at(0.6, top_model())), Leapfrog{0.1}, probing(32));
  check(equal, Leapfrog{0.1}, pairs);
  check(equal, StaggeredTime{0.1}, pairs);
}

BOOST_AUTO_TEST_CASE(each_ensemble_fills_each_energy_as_the_exact_one) {
  const Model model = at(0.6, one_family_model({.yukawa = 0.5}));
  const auto count = [&](const Ensemble& ensemble, const Integrator& integrator) {
    return particle_spectrum(CoupledSystem{linked_bosons(model), ensemble, integrator}, 0.5);
  };
  const ParticleSpectrum exact = count(Exact{}, Leapfrog{});
  BOOST_TEST(std::abs(count(Exact{}, StaggeredTime{}).energy.mean / exact.energy.mean - 1) < 1e-4);
  for (const Integrator& integrator : {Integrator{Leapfrog{}}, Integrator{StaggeredTime{}}}) {
    for (const Ensemble& ensemble : {Ensemble{Probing{32, 16}}, Ensemble{MaleFemale{256}}}) {
      const auto [mean, error] = count(ensemble, integrator).energy;
      BOOST_TEST(std::abs(mean - exact.energy.mean) < 4 * error);
      BOOST_TEST(error < 0.02 * mean);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_noise_does_not_depend_on_the_gauge) {
  const Geometry box{6};
  HiggsStart start = tachyonic_start(box, {{.am_h = 2}}, 1);
  start.u = Dice(3).bosons(box, 0.1).u;
  start.e.emplace(box);
  const auto error = [](const HiggsStart& from) {
    return after(10, DrivenSystem{BosonicSystem{Model{}, from}, Probing{32, 16}}).fermion_number_error();
  };
  const double rough = error(gauge_transformed(start, Dice(4).rotations(box)));
  BOOST_TEST_INFO(rough << ' ' << error(start));
  BOOST_TEST(rough < 1.5 * error(start));
}

BOOST_AUTO_TEST_CASE(an_image_has_the_opposite_number) {
  const Model model = at(0.4, one_family_model({.yukawa = 0.5}));
  const auto number = [&](MirrorImage image) {
    const BosonicSystem bosons{model, image_of(linked_start(), image)};
    return after(10, DrivenSystem{bosons, image_of(Probing{16}, image), {}, in_double()}).fermion_number();
  };
  for (const MirrorImage image : {MirrorImage::p, MirrorImage::cp})
    BOOST_TEST(std::abs(number(image) / number(MirrorImage::none) + 1) < 1e-6);
}

BOOST_AUTO_TEST_CASE(passes_and_ranks_change_no_digit) {
  const auto bosons = [] { return linked_bosons(at(0.4, top_model())); };
  const auto history = [&](const Resources& resources) {
    return table_of(DrivenSystem{bosons(), Probing{32}, {}, resources}, {.until = 0.5, .measure_every = 4})["N_f"];
  };
  const std::vector<double> expected = history({});
  const Resources tight = budget_for(0.4, DrivenSystem{bosons(), Probing{32}}.footprint());
  BOOST_TEST((DrivenSystem{bosons(), Probing{32}, {}, tight}.footprint().passes > 1));
  BOOST_TEST(gap(history(tight), expected) == 0);
  const auto on_ranks = [&](const std::shared_ptr<const Ranks>& ranks) { return history({.ranks = ranks}); };
  for (const auto& of_rank : ThreadRanks::run(3, on_ranks)) BOOST_TEST(gap(of_rank, expected) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
