#include "timing.hpp"

#include <algorithm>
#include <chrono>

namespace bench {

double seconds_of(const std::function<void()>& run) {
  const auto start = std::chrono::steady_clock::now();
  run();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::map<std::string, double>& results() {
  static std::map<std::string, double> all;
  return all;
}

void add(const std::string& name, Count count, int samples, const std::function<Work()>& prepare) {
  const auto measure = [=](benchmark::State& state) {
    const int all_threads = threads();
    sample_peak();
    if (count.bytes > 0) sample_triad();
    const Work work = prepare();
    std::vector<double> times;
    while (state.KeepRunning()) {
      work.before_each();
      times.push_back(seconds_of(work.run) / work.units);
      state.SetIterationTime(times.back() * work.units);
    }
    set_threads(all_threads);
    std::ranges::sort(times);
    const auto [entry, fresh] = results().try_emplace(name, times[0]);
    if (!fresh) entry->second = std::min(entry->second, times[0]);
    state.counters["best ns"] = 1e9 * times[0];
    state.counters["median ns"] = 1e9 * times[times.size() / 2];
    state.counters["flop at peak"] = times[0] * machine_limits().flops;
    if (count.flops > 0) state.counters["% of limit"] = 100 * count.least_seconds() / times[0];
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->Iterations(samples)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

std::vector<Geometry> boxes() { return {Geometry{16}, Geometry{32}, Geometry{64}, Geometry{30}}; }

std::string label(const Geometry& box) { return std::to_string(box[axis_x]); }

}  // namespace bench
