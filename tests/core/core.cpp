#include <ewlat/core/memory.hpp>
#include <ewlat/core/subnormals.hpp>
#include <fstream>
#include <set>

#include "thread_ranks.hpp"

BOOST_AUTO_TEST_SUITE(core)
using namespace support;

BOOST_AUTO_TEST_CASE(parts_cover_a_range_evenly) {
  const detail::Range whole{5, 16};
  for (const Index parts : {1, 3, 11, 14}) {
    Index at = whole.begin;
    for (Index i = 0; i < parts; ++i) {
      const auto part = whole.part(i, parts);
      BOOST_TEST(part.begin == std::exchange(at, part.end));
      BOOST_TEST(std::abs(part.size() * parts - whole.size()) < parts);
    }
    BOOST_TEST(at == whole.end);
  }
}

BOOST_AUTO_TEST_CASE(an_exception_leaves_a_threaded_loop) {
  BOOST_TEST(refuses("task 7",
                     [] { detail::parallel_for(9, 1'000'000, [](Index i) { detail::require(i != 7, "task ", i); }); }));
}

BOOST_AUTO_TEST_CASE(subnormals_vanish_only_during_the_work) {
  const auto underflows_gradually = [] {
    const volatile float tiny = 1e-20F;
    const volatile float square = tiny * tiny;
    return square > 0;
  };
  [[maybe_unused]] bool during = true;
  BOOST_TEST(refuses("stop", [&] {
    detail::without_subnormals([&] {
      during = underflows_gradually();
      detail::require(false, "stop");
    });
  }));
#ifdef __SSE2__
  BOOST_TEST(!during);
#endif
  BOOST_TEST(underflows_gradually());
}

BOOST_AUTO_TEST_CASE(gaussians_have_their_moments) {
  const RandomStream random(3);
  constexpr int count = 40000;
  std::complex<double> square;
  std::complex<double> neighbours;
  double second = 0;
  double fourth = 0;
  for (int i = 0; i < count; ++i) {
    const auto z = random.complex_normal(1, i, 0);
    square += z * z;
    neighbours += z * std::conj(random.complex_normal(1, i, 1));
    second += std::norm(z);
    fourth += std::norm(z * z);
  }
  const double sigma = std::sqrt(count);
  BOOST_TEST(std::abs(square) < 5 * sigma);
  BOOST_TEST(std::abs(neighbours) < 4 * sigma);
  BOOST_TEST(std::abs(second - count) < 4 * sigma);
  BOOST_TEST(std::abs(fourth - 2 * count) < 4 * std::sqrt(20) * sigma);
}

BOOST_AUTO_TEST_CASE(real_draws_have_their_moments) {
  const RandomStream random(4, 7);
  constexpr int count = 40000;
  const auto mean = [&](const auto& term) {
    double sum = 0;
    for (int i = 0; i < count; ++i) sum += term(i);
    return sum / count;
  };
  const double sigma = 1 / std::sqrt(count);
  BOOST_TEST(std::abs(mean([&](int i) { return random.uniform(i); }) - 0.5) < 4 * sigma / std::sqrt(12));
  BOOST_TEST(std::abs(mean([&](int i) { return std::pow(random.uniform(0, 0, i), 2); }) - 1.0 / 3) < 4 * 0.3 * sigma);
  BOOST_TEST(std::abs(mean([&](int i) { return random.normal(-i); })) < 4 * sigma);
  BOOST_TEST(std::abs(mean([&](int i) { return std::pow(random.normal(2, i), 2); }) - 1) < 4 * std::sqrt(2) * sigma);
}

BOOST_AUTO_TEST_CASE(a_draw_depends_on_its_seed_its_stream_and_each_label_and_on_nothing_else) {
  const std::set<std::uint64_t> draws{RandomStream(1, 9).bits(5, 6, 7),
                                      RandomStream(2, 9).bits(5, 6, 7),
                                      RandomStream(1, 8).bits(5, 6, 7),
                                      RandomStream(1, 9).bits(4, 6, 7),
                                      RandomStream(1, 9).bits(5, 4, 7),
                                      RandomStream(1, 9).bits(5, 6, 4),
                                      RandomStream(1, detail::Stream::higgs).bits(5, 6, 7)};  // the library's stream 9
  BOOST_TEST(draws.size() == 7);
  BOOST_TEST(draws.contains(RandomStream(1, 9).bits(5, 6, 7)));
}

BOOST_AUTO_TEST_CASE(the_functions_of_a_batch_are_those_of_its_lanes) {
  SimdReal x;
  for (int lane = 0; lane < detail::lanes<double>; ++lane) detail::set_number(x, lane, 0.3 + 0.4 * lane);
  const auto formula = []<Scalar Real>(Real a) {
    using std::abs, std::max, std::min;
    Real b = sqrt(a) + exp(-a) * log(a) - sin(a) / (2 + cos(a));
    b -= tanh(a) * pow(a, 1.5);
    b *= max(a, Real(0.5)) + 2 * min(a, Real(0.5));
    b /= 1 + abs(0.6 - a);
    return b + atan2(a, 1 - a);
  };
  const SimdReal difference = formula(x) - lanewise(formula, x);
  BOOST_TEST(detail::sum_lanes<double>(abs(difference)) < 1e-13);
}

BOOST_AUTO_TEST_CASE(so_they_are_at_zeros_and_infinities) {
  const auto check = []<class Number>(Number /*type*/) {
    using Batch = detail::Batch<Number>;
    constexpr Number inf = std::numeric_limits<Number>::infinity();
    constexpr std::array<Number, 10> values{0,  -0.0, 1,   -1,   2,
                                            -3, 0.5,  inf, -inf, std::numeric_limits<Number>::quiet_NaN()};
    const auto compare = [&](const char* name, const auto& f) {
      for (const Number a : values) {
        for (const Number b : values) {
          const Number plain = f(a, b);
          const auto packed = detail::number<Number>(f(Batch(a), Batch(b)), 1);
          BOOST_TEST(
              (plain == packed || std::abs(packed / plain - 1) < 1e-6 || (std::isnan(plain) && std::isnan(packed))),
              name << '(' << a << ", " << b << ") is " << packed << " and not " << plain);
        }
      }
    };
    using std::abs, std::atan2, std::cos, std::exp, std::log, std::max, std::min, std::pow, std::sin, std::sqrt,
        std::tanh;
    compare("atan2", [](auto a, auto b) { return atan2(a, b); });
    compare("pow", [](auto a, auto b) { return pow(a, b); });
    compare("min", [](auto a, auto b) { return min(a, b); });
    compare("max", [](auto a, auto b) { return max(a, b); });
    compare("sqrt × abs", [](auto a, auto b) { return sqrt(a) * abs(b); });
    compare("exp + log", [](auto a, auto b) { return exp(a) + log(b); });
    compare("sin × cos", [](auto a, auto b) { return sin(a) * cos(b); });
    compare("tanh", [](auto a, auto /*b*/) { return tanh(a); });
  };
  check(0.0);
  check(0.0F);
}

BOOST_AUTO_TEST_CASE(an_error_on_one_rank_keeps_its_type_on_all) {
  const auto check = []<class Error>(const Error& error) {
    const auto on_rank = [&](const std::shared_ptr<const Ranks>& ranks) -> std::string {
      try {
        ranks->together([&] {
          if (ranks->rank() == 1) throw error;
        });
      } catch (const std::exception& caught) {
        return typeid(caught) == typeid(Error) ? caught.what() : "another type";
      }
      return "nothing";
    };
    for (const std::string& said : ThreadRanks::run(3, on_rank)) BOOST_TEST(said == "why");
  };
  std::apply([&](const auto&... errors) { (check(errors), ...); },
             std::tuple(OutOfMemory("why"), InvalidInput("why"), Breakdown("why"), NoSaddle("why"), Interrupted("why"),
                        WriteError("why"), std::runtime_error("why")));
}

#ifdef _OPENMP

/// tests/programs/test_clusters.py runs this with threads that are bound to places.
BOOST_AUTO_TEST_CASE(teams_share_out_the_places,
                     *boost::unit_test::precondition([](auto) { return omp_get_num_places() == 8; })) {
  const Threads eight(8);
  std::array<std::atomic<int>, 8> threads_at{};
  detail::in_teams(2, [&] { detail::parallel_for(4, 1024, [&](Index) { ++threads_at.at(omp_get_place_num()); }); });
  for (const std::atomic<int>& count : threads_at) BOOST_TEST(count == 1);
}

#endif

BOOST_AUTO_TEST_CASE(the_tightest_control_group_counts) {
  const Scratch root;
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories((root.path / name).parent_path());
    std::ofstream(root.path / name) << text;
  };
  write("v2", "0::/job/step\n");
  write("job/step/memory.max", "max\n");
  write("job/memory.max", "1000\n");
  write("job/memory.current", "500\n");
  write("job/memory.stat", "anon 300\ninactive_file 150\nactive_file 50\n");
  BOOST_TEST(detail::cgroup_room(root.path / "v2", root.path) == 700);

  write("v1", "5:cpu:/other\n4:memory:/job\n");
  write("memory/job/memory.limit_in_bytes", "2000\n");
  write("memory/job/memory.usage_in_bytes", "100\n");
  BOOST_TEST(detail::cgroup_room(root.path / "v1", root.path) == 1900);
  BOOST_TEST(std::isinf(detail::cgroup_room(root.path / "absent", root.path)));
}

BOOST_AUTO_TEST_SUITE_END()
