// Many quenches: their spreading over threads and ranks, their folder, and their mean.
#include <fstream>

#include "quenches.hpp"
#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(many_quenches)
using namespace support;

std::optional<ObservableTable> small_quench(const QuenchLabel& label) {
  const HiggsQuench quench(coarse);
  return tabulate(quench_of({coarse}, quench.start({5, 5, 5}, label.seed, label.image), quench, {2}, Leapfrog{0.1}),
                  {.until = 4, .measure_every = 10}, Winding{}, ChernSimons{});
}

std::string text_of(const std::vector<QuenchPair>& pairs) {
  std::string text;
  for (const auto& [seed, plain, mirrored] : pairs) text += std::to_string(seed) + plain.csv() + mirrored.csv();
  return text;
}

BOOST_AUTO_TEST_CASE(no_result_depends_on_threads_or_ranks) {
  const std::vector<std::uint64_t> seeds{7, 2};
  std::string expected;
  for (const std::uint64_t seed : seeds)
    expected += text_of({{seed, *small_quench({seed, MirrorImage::none}), *small_quench({seed, MirrorImage::cp})}});
  for (const int at_once : {1, 2, 3}) {
    const Threads three(3);
    std::vector<double> shown;
    const PairPlan plan{.seeds = seeds, .at_once = at_once, .progress = [&](double done) { shown.push_back(done); }};
    BOOST_TEST(text_of(run_pairs(plan, small_quench)) == expected);
    BOOST_TEST(shown == (std::vector{0.25, 0.5, 0.75, 1.0}));
  }
  for (const int size : {3, 5}) {
    const auto on_rank = [&](auto ranks) { return text_of(run_pairs({.seeds = seeds, .ranks = ranks}, small_quench)); };
    for (const std::string& text : ThreadRanks::run(size, on_rank)) BOOST_TEST(text == expected);
  }
}

/// A table of one row, which costs nothing.
ObservableTable named(const QuenchLabel& label) {
  return ObservableTable("mH_t,N_w\n0," + std::to_string(label.seed) + '\n');
}

BOOST_AUTO_TEST_CASE(runs_share_the_threads) {
  const Threads four(4);
  const auto count = [](const QuenchLabel& /*label*/) {
    ThreadCount team;
    for_each_site(Geometry{16}, [&](Site /*x*/) { team(); });
    return ObservableTable({"threads"}, {{1.0 * team.seen()}});
  };
  for (const QuenchPair& pair : run_pairs({.seeds = {1, 2, 3}, .at_once = 2}, count))
    BOOST_TEST(pair.plain.rows[0][0] + pair.mirrored.rows[0][0] == 2 * ((threads() + 1) / 2));
}

BOOST_AUTO_TEST_CASE(a_stop_keeps_whole_pairs_and_a_failure_reaches_every_rank) {
  const auto stopping = [](const QuenchLabel& label) {
    return label.name() == "seed-2-mirror" ? std::nullopt : std::optional(named(label));
  };
  BOOST_TEST(run_pairs({.seeds = {1, 2, 3}, .at_once = 1}, stopping).size() == 1);
  const auto failing = [](const QuenchLabel& label) {
    return label.name() == "seed-2-mirror" ? throw Breakdown("too hot") : named(label);
  };
  const auto on_rank = [&](auto ranks) -> bool {
    return refuses<Breakdown>("seed-2-mirror: too hot", [&] { run_pairs({.seeds = {1, 2}, .ranks = ranks}, failing); });
  };
  for (const bool refused : ThreadRanks::run(2, on_rank)) BOOST_TEST(refused);
  BOOST_TEST(refuses("twice", [] { run_pairs({.seeds = {1, 1}}, named); }));
  BOOST_TEST(refuses("needs an image", [] { run_pairs({.seeds = {1}, .image = MirrorImage::none}, named); }));
}

BOOST_AUTO_TEST_CASE(a_folder_keeps_finished_runs_and_one_set_of_parameters) {
  const Scratch folder;
  std::atomic<int> made = 0;
  const auto counted = [&](const QuenchLabel& label) {
    ++made;
    return small_quench(label);
  };
  const auto run = [&](const PairPlan& plan, const std::string& parameters) {
    return text_of(run_pairs(plan, kept_in(folder.path / "runs", parameters, plan, counted)));
  };
  const std::string first = run({.seeds = {1}}, "delta = 2");
  BOOST_TEST(run({.seeds = {1, 2}}, "delta = 2").starts_with(first));
  BOOST_TEST(made == 4);
  BOOST_TEST(refuses("delta = 2", [&] { run({.seeds = {3}}, "delta = 3"); }));
  BOOST_TEST(refuses("P pairs", [&] { run({.seeds = {3}, .image = MirrorImage::p}, "delta = 2"); }));
  BOOST_TEST(refuses("holds files", [&] { kept_in(folder.path, "", {}, counted); }));
  BOOST_TEST(made == 4);

  std::filesystem::resize_file(folder.path / "runs" / "seed-2" / "observables.csv", 40);
  const PairPlan plan{.seeds = {1, 2}};
  const auto pairs = run_pairs(plan, kept_in(folder.path / "runs", "delta = 2", plan, counted));
  BOOST_TEST(refuses("cut short", [&] { mean_over_pairs(pairs, "N_w"); }));
}

BOOST_AUTO_TEST_CASE(a_folder_of_format_2_gives_its_tables_and_loses_none) {
  const Scratch folder;
  const auto sample = data_folder / "format-2" / "library" / "kept";
  std::filesystem::copy(sample, folder.path);
  const PairPlan plan{.seeds = {1}};
  const auto never = [](const QuenchLabel& label) -> ObservableTable { throw Breakdown(label.name()); };
  for (int visit = 0; visit < 2; ++visit) {
    const auto pairs = run_pairs(plan, kept_in(folder.path, "am_h = 1", plan, never));
    BOOST_TEST(pairs.at(0).plain.csv() == file_contents(sample / "seed-1.csv").value_or(""));
    BOOST_TEST(pairs.at(0).mirrored.csv() == file_contents(sample / "seed-1-mirror.csv").value_or(""));
  }
}

BOOST_AUTO_TEST_CASE(the_error_has_students_factor_and_is_not_zero_for_equal_pairs) {
  for (const auto& [pairs, factor] :
       std::map<int, double>{{2, 1.8373}, {3, 1.3213}, {4, 1.1969}, {11, 1.0526}, {201, 1.0025}, {202, 1.0025}})
    BOOST_TEST(std::abs(mean_over_pairs(std::vector(pairs, 0.0), 1).error * std::sqrt(pairs * (pairs - 1)) - factor) <
               1e-4);
  BOOST_TEST(std::isnan(mean_over_pairs({0.5}, 0.5).error));
  BOOST_TEST(std::abs(mean_over_pairs({1, 3}, 0).error - 1.8373) < 1e-4);
  BOOST_TEST(std::abs(mean_over_pairs(std::vector(100, 0.0), 0.5).error - 0.005) < 1e-4);
}

BOOST_AUTO_TEST_CASE(the_error_covers_the_true_mean_however_few_the_pairs_and_however_rare_a_winding) {
  Dice dice(1);
  constexpr int trials = 1000;
  for (const int pairs : {2, 3, 5, 10, 30, 250}) {
    for (const double up : {0.003, 0.03, 0.1, 0.3, 0.6}) {  // the chance of +½. That of −½ is a third of it
      int within_one = 0;
      int within_four = 0;
      for (int trial = 0; trial < trials; ++trial) {
        std::vector<double> values(pairs);
        for (double& value : values) {
          const double draw = dice.uniform(0, 1);
          value = draw < up ? 0.5 : draw < up * 4 / 3 ? -0.5 : 0;
        }
        const auto [mean, error] = mean_over_pairs(values, 0.5);
        within_one += std::abs(mean - up / 3) <= error ? 1 : 0;
        within_four += std::abs(mean - up / 3) <= 4 * error ? 1 : 0;
      }
      BOOST_TEST_INFO_SCOPE(pairs << " pairs, chance " << up);
      BOOST_TEST(within_one > 0.62 * trials);  // 68%, less four of the count's own errors
      BOOST_TEST(within_four > 0.99 * trials);
      if (pairs * up > 20) BOOST_TEST(within_one < 0.75 * trials);
    }
  }
}

BOOST_AUTO_TEST_CASE(eta_has_the_known_factor_and_late_changes_are_counted) {
  const BosonCouplings couplings{.am_h = 0.75};
  BOOST_TEST(std::abs(baryon_to_photon_ratio(1, Geometry{32}, HiggsQuench(couplings).released_energy()) - 1.285e-3) <
             5e-7);
  const ObservableTable early("mH_t,N_w\n0,0\n10,2\n16,1\n18,2\n20,1\n");
  const ObservableTable late("mH_t,N_w\n0,0\n10,1\n16,0\n18,0\n20,1\n");
  const std::vector<QuenchPair> pairs{{1, early, late}, {2, early, early}};
  BOOST_TEST(unsettled_share(pairs, 5) == 0.25);
  BOOST_TEST(unsettled_share(pairs, 10) == 1);
  const ObservableTable cooled("mH_t,N_w_cooled\n0,0\n10,0\n20,1\n21,1\n");
  BOOST_TEST(unsettled_share({{1, cooled, cooled}}, 0.5, WindingOf::cooled_fields) == 0);
  BOOST_TEST(unsettled_share({{1, cooled, cooled}}, 5, WindingOf::cooled_fields) == 1);
  BOOST_TEST(mean_over_pairs(pairs, "N_w")[3].mean == 1.5);
  BOOST_TEST(refuses("the column N_f", [&] { mean_over_pairs(pairs, "N_f"); }));
}

BOOST_AUTO_TEST_SUITE_END()
