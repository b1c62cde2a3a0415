// Measurements of the fermions that are vectors.
#include "spinor_fields.hpp"
#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(measurements)
using namespace support;

Model model() { return one_family_model({.wilson_r = 0.7, .yukawa = 0.2}); }

auto riding(const Ensemble& ensemble, const Resources& resources = {}) {
  return DrivenSystem{HandmadeSphaleron{{4, 4, 5}, model(), {.transitions = 1, .duration = 2.1}}, ensemble,
                      Leapfrog{0.1}, resources};
}

/// The mean and then the error of each component, at each measured step that is a multiple of `every`.
template <System S>
std::vector<double> history_of(S system, Index every = 1) {
  const auto tracked = system.template track<1>("bilinears", 3, three_bilinears(model()), every);
  std::vector<double> all;
  evolve(system, {.until = 1.26, .measure_every = 5}, [&](const S& now) {
    if (now.step() % every != 0) return;
    const FermionEstimate found = now.estimate(tracked);
    all.insert(all.end(), found.mean.begin(), found.mean.end());
    all.insert(all.end(), found.error.begin(), found.error.end());
  });
  return all;
}

BOOST_AUTO_TEST_CASE(a_tracked_energy_and_its_error_are_the_built_in_ones) {
  const auto check = [](auto system) {
    const auto tracked = system.template track<1>("bilinears", 3, three_bilinears(model()));
    const FermionEstimate at_start = system.estimate(tracked);
    system.advance(20);
    const FermionEstimate now = system.estimate(tracked);
    BOOST_TEST(std::abs(system.fermion_energy()) > 0.1);
    BOOST_TEST(std::abs(now.mean[0] - at_start.mean[0] - system.fermion_energy()) < 1e-10);
    // Every replica starts with the same energy, so that taking it away leaves the spread as it is.
    BOOST_TEST(system.fermion_energy_error() > 1e-3);
    BOOST_TEST(std::abs(now.error[0] - FermionEnergyError{}(system)) < 1e-10);
  };
  check(riding(Probing{16, 5}, in_double()));
  HiggsStart start = reference_start();
  start.phi[0] = HiggsField<>(start.geometry(), {0.5, 0, 0, 0});
  check(CoupledSystem{model(), start, Probing{16, 5}, Leapfrog{}, in_double()});
}

BOOST_AUTO_TEST_CASE(passes_and_ranks_change_no_digit) {
  for (const Ensemble& ensemble : std::vector<Ensemble>{Probing{32, 5}, MaleFemale{70}}) {
    const Resources tight = budget_for(0.25, riding(ensemble).footprint());
    BOOST_TEST(riding(ensemble, tight).footprint().passes > 2);
    for (const Index every : {1, 10}) {
      const std::vector<double> expected = history_of(riding(ensemble), every);
      BOOST_TEST(gap(history_of(riding(ensemble, tight), every), expected) == 0);
      const auto on_ranks = ThreadRanks::run(3, [&](const std::shared_ptr<const Ranks>& ranks) {
        return history_of(riding(ensemble, {.memory_gb = tight.memory_gb, .ranks = ranks}), every);
      });
      for (const auto& history : on_ranks) BOOST_TEST(gap(history, expected) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_tracked_number_may_have_any_size) {
  constexpr std::array sizes{1.0, 1e-20, 1e-60, 1e20};
  auto system = riding(Probing{32, 5}, budget_for(0.25, riding(Probing{32, 5}).footprint()));
  const auto tracked = system.track<1>("scaled", 4, [&, form = three_bilinears(model())](const auto&... fields) {
    std::vector<double> scaled(sizes.begin(), sizes.end());
    for (double& size : scaled) size *= form(fields...)[1];
    return scaled;
  });
  FermionEstimate found;
  evolve(system, {.until = 0.84, .measure_every = 20}, [&](const auto& now) { found = now.estimate(tracked); });
  for (std::size_t i = 1; i < sizes.size(); ++i) {
    BOOST_TEST(std::abs(found.mean[i] / sizes[i] / found.mean[0] - 1) < 1e-10);
    BOOST_TEST(std::abs(found.error[i] / sizes[i] / found.error[0] - 1) < 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(a_count_that_is_interrupted_leaves_the_system_whole) {
  std::vector<double> shown;
  auto system = riding(Probing{32}, {.progress = [&](double done) {
                         shown.push_back(done);
                         if (shown.size() == 3) throw Interrupted("enough");
                       }});
  BOOST_TEST(refuses<Interrupted>("enough", [&] { particle_spectrum(system); }));
  auto unbroken = riding(Probing{32});
  BOOST_TEST(csv_of(system, {}) == csv_of(unbroken, {}));
  BOOST_TEST(particle_spectrum(system).totals().csv() == particle_spectrum(unbroken).totals().csv());
  BOOST_TEST(shown.back() == 1);
}

BOOST_AUTO_TEST_CASE(errors_are_honest_and_means_unbiased) {
  const auto end_of = [](const Ensemble& ensemble) {
    auto system = riding(ensemble);
    const auto tracked = system.track<1>("bilinears", 3, three_bilinears(model()));
    system.advance(30);
    return system.estimate(tracked);
  };
  const FermionEstimate exact = end_of(Exact{});
  BOOST_TEST(largest(exact.error) == 0);
  constexpr int seeds = 40;
  for (const bool pairs : {false, true}) {
    std::array<std::array<double, 3>, 3> sums{};  // of the miss, its square, and the square of the claimed error
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const FermionEstimate found = end_of(pairs ? Ensemble{MaleFemale{20, seed}} : Probing{8, 8, seed});
      for (int i = 0; i < 3; ++i) {
        const double miss = found.mean[i] - exact.mean[i];
        sums[i] = {sums[i][0] + miss, sums[i][1] + miss * miss, sums[i][2] + found.error[i] * found.error[i]};
      }
    }
    for (const auto& [miss, miss2, claimed2] : sums) {
      BOOST_TEST(std::abs(miss) < 3.5 * std::sqrt(claimed2));
      BOOST_TEST(std::abs(std::sqrt(miss2 / claimed2) - 1) < 3.5 / std::sqrt(2 * seeds));
    }
  }
}

BOOST_AUTO_TEST_CASE(mistakes_are_refused_by_name) {
  const auto form = three_bilinears(model());
  auto system = riding(Probing{8});
  const auto too_long = system.track<1>("too_long", 4, form);
  BOOST_TEST(refuses("gave 3 numbers", [&] { return system.estimate(too_long); }));
  BOOST_TEST(refuses("tracked already", [&] { system.track<1>("too_long", 3, form); }));
  BOOST_TEST(refuses("letters, digits", [&] { system.track<1>("a/b", 3, form); }));
  BOOST_TEST(refuses("size of a measurement", [&] { system.track<1>("none", 0, form); }));
  BOOST_TEST(refuses("does not track", [&] { return system.estimate({"other"}); }));
  BOOST_TEST(refuses("2 families", [&] {
    system.track<2>("two", 1, [](const auto&, const auto&, const auto&) { return std::vector{0.0}; });
  }));
  BOOST_TEST(refuses("needs the leapfrog", [&] {
    DrivenSystem{short_sphaleron(Geometry{4}), Probing{8}, StaggeredTime{}}.track<1>("half", 3, form);
  }));

  auto in_passes = riding(Probing{32, 5}, budget_for(0.25, riding(Probing{32, 5}).footprint()));
  evolve(in_passes, {.at_pause = [](double done) { return done < 0.5; }});
  in_passes.track<1>("late", 3, form);
  BOOST_TEST(refuses("tracked measurements cannot change", [&] { evolve(in_passes, {}); }));
}

BOOST_AUTO_TEST_SUITE_END()
