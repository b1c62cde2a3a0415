// The continuum limit: its lattices and seeds, and its fit against data whose truth is known.
#include "quenches.hpp"

BOOST_AUTO_TEST_SUITE(continuum)
using namespace support;

std::vector<std::uint64_t> first_seeds(int count) {
  std::vector<std::uint64_t> seeds(count);
  std::iota(seeds.begin(), seeds.end(), 1);
  return seeds;
}

std::vector<Spacing> usual_lattices() { return spacings_in({Geometry{24}, 1}, {0.5, 1, 0.75}); }

/// Pairs whose one row has N_w = value(seed, (am_H)²).
std::vector<PairsOnLattice> made_up(int seeds, const std::function<double(std::uint64_t, double)>& value) {
  return run_pairs({.seeds = first_seeds(seeds), .at_once = 1}, usual_lattices(), [&](const Spacing& lattice) {
    return [&, u = lattice.am_h * lattice.am_h](const QuenchLabel& label) {
      return ObservableTable({"mH_t", "N_w"}, {{1, value(label.seed, u)}});
    };
  });
}

BOOST_AUTO_TEST_CASE(the_lattices_fill_one_box_and_the_fine_ones_take_the_first_seeds) {
  const std::vector<Spacing> lattices = usual_lattices();
  BOOST_TEST((lattices[0].box == Geometry{24} && lattices[1].box == Geometry{32} && lattices[2].box == Geometry{48}));
  BOOST_TEST(lattices[1].name() == "spacing-0.75");
  BOOST_TEST(seeds_on(lattices[0], lattices[0], first_seeds(64)).size() == 64);
  BOOST_TEST(seeds_on(lattices[1], lattices[0], first_seeds(64)) == first_seeds(27));
  BOOST_TEST(seeds_on(lattices[2], lattices[0], {9, 4, 7}) == (std::vector<std::uint64_t>{9, 4}));

  const Spacing moved = spacings_in({{10, 20, 30}, 0.9}, {0.7})[0];
  BOOST_TEST((moved.box == Geometry{13, 26, 39}));
  BOOST_TEST(std::abs(13 * moved.am_h - 9) < 1e-12);
  BOOST_TEST(refuses("common factor", [] { spacings_in({{7, 6, 5}, 1}, {1, 0.75}); }));
  BOOST_TEST(refuses("same lattice", [] { spacings_in({Geometry{8}, 1}, {0.5, 0.51}); }));
  BOOST_TEST(refuses("a spacing", [] { spacings_in({Geometry{8}, 1}, {1, -1}); }));
}

BOOST_AUTO_TEST_CASE(a_line_in_a_squared_comes_out_exactly) {
  const ContinuumLimit limit =
      continuum_limit(made_up(16, [](auto /*seed*/, double u) { return 0.3 - 2 * u; }), "N_w", 0)[0];
  BOOST_TEST(std::abs(limit.mean - 0.3) + std::abs(limit.slope + 2) < 1e-12);
  BOOST_TEST(std::abs(limit.error - limit.missed) < 1e-12);
  BOOST_TEST((limit.missed > 0.05 && limit.missed < 0.15));
}

BOOST_AUTO_TEST_CASE(limits_scatter_as_their_errors_say_whatever_the_correlation) {
  for (const auto& [seeds, shared] : {std::pair{40, 0.8}, {40, 0.0}, {160, 0.6}}) {
    constexpr int repeats = 600;
    double bias = 0;
    double within = 0;
    for (int repeat = 0; repeat < repeats; ++repeat) {
      const RandomStream random(repeat);
      const auto value = [&, r = shared](std::uint64_t seed, double u) {
        const auto n = static_cast<Index>(seed);
        return 0.2 + 0.1 * u + std::sqrt(r) * random.normal(n) +
               std::sqrt(1 - r) * random.normal(n, std::llround(16 * u));
      };
      const ContinuumLimit limit = continuum_limit(made_up(seeds, value), "N_w", 0)[0];
      bias += (limit.mean - 0.2) / limit.error / repeats;
      within += std::abs(limit.mean - 0.2) < limit.error ? 1.0 / repeats : 0;
    }
    // Three standard errors of so many repeats.
    BOOST_TEST(std::abs(bias) < 0.13);
    BOOST_TEST(std::abs(within - 0.683) < 0.06);
  }
}

BOOST_AUTO_TEST_CASE(a_bend_widens_the_error_and_is_a_doubt) {
  const RandomStream random(1);
  const auto with_bend = [&](double bend) {
    const auto value = [&](std::uint64_t seed, double u) {
      return bend * u * u + 0.1 * random.normal(static_cast<Index>(seed), std::llround(16 * u));
    };
    return continuum_limit(made_up(160, value), "N_w", 0)[0];
  };
  BOOST_TEST(with_bend(0).doubts.empty());
  const ContinuumLimit bent = with_bend(3);
  BOOST_TEST(bent.doubts.at(0).find("off a line") != std::string::npos);
  BOOST_TEST((std::abs(bent.mean) > 1 && std::abs(bent.mean) < 1.3 * bent.error));
}

BOOST_AUTO_TEST_CASE(rows_are_taken_at_the_times_of_the_coarsest_lattice) {
  const auto on = [](double am_h, const std::vector<double>& times) {
    ObservableTable table({"mH_t", "N_cs"}, {});
    for (const double time : times) table.rows.push_back({time, time * (1 + am_h * am_h)});
    return PairsOnLattice{{Geometry{4}, am_h}, {{1, table, table}}};
  };
  const std::vector<ContinuumLimit> limits = continuum_limit({on(1, {0, 1, 2}), on(0.5, {0, 0.7, 1.4, 2})}, "N_cs");
  BOOST_TEST(gap({limits[0].mean, limits[1].mean, limits[2].mean}, {0, 1, 2}) < 1e-12);
  BOOST_TEST(std::isnan(limits[2].error));
  BOOST_TEST(refuses("coarsest", [&] { continuum_limit({on(0.5, {0}), on(1, {0})}, "N_cs"); }));

  const ContinuumLimit alone = continuum_limit({on(1, {0, 1})}, "N_cs").back();
  BOOST_TEST(alone.mean == 2);
  BOOST_TEST(alone.doubts.at(0).find("one lattice") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_stop_begins_no_further_lattice) {
  const auto made = run_pairs({.seeds = first_seeds(8), .at_once = 1}, usual_lattices(), [](const Spacing& lattice) {
    return [=](const QuenchLabel& label) {
      return lattice.am_h < 1 && label.seed == 3 ? std::nullopt : std::optional(ObservableTable({"mH_t"}, {{0}}));
    };
  });
  BOOST_TEST((made.size() == 2 && made[0].pairs.size() == 8 && made[1].pairs.size() == 2));
}

BOOST_AUTO_TEST_SUITE_END()
