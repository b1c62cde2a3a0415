// Runs the benchmarks, and then sets the headline figures against their goals.
#include <cstdio>

#include "timing.hpp"

namespace bench {
namespace {

/// The best time of a benchmark, or NaN if it did not run.
double time_of(const std::string& name) { return results().contains(name) ? results().at(name) : std::nan(""); }

void print_summary() {
  const Limits& limits = machine_limits();
  std::printf("\nthreads: %d, float lanes: %d, FMA peak: %.0f GFlop/s, triad: %.1f GB/s\n", threads(),
              detail::lanes<float>, limits.flops / 1e9, limits.bytes / 1e9);
  const auto row = [](const std::string& what, double figure, const char* unit, const char* goal) {
    if (!std::isnan(figure))
      std::printf("  %-52s %8.5g %-14s goal: %s\n", what.c_str(), std::round(100 * figure) / 100, unit, goal);
  };
  const auto share = [&](const std::string& name, Count count, const char* goal) {
    row(name, 100 * count.least_seconds() / time_of(name), "% of limit", goal);
  };
  const auto ratio = [&](const std::string& name, const std::string& other, const char* goal) {
    row(name + " / " + other, time_of(name) / time_of(other), "times", goal);
  };
  const auto cost = [&](const std::string& name, const char* goal) {
    row(name, limits.flops * time_of(name), "flop at peak", goal);
  };
  for (const std::string size : {"32", "64"}) {
    share("riding/massless/" + size, {.flops = 250}, "50 or more");
    share("program/sphaleron/" + size, {.flops = 250}, "45 or more");
    share("riding/improved/" + size, improved_riding, "65 or more");
    share("coupled/improved/" + size, improved_coupled, "60 or more");
    share("bosons/step/" + size, bosonic_step, "none");
    ratio("bosons/N_cs/" + size, "bosons/step/" + size, "none");
  }
  share("bosons/step/128", bosonic_step_from_memory, "none");
  cost("bosons/theta-in-float/32", "12000 or less");
  cost("bosons/theta/32", "none");
  share("coupled/massless/32", {.flops = 670, .bytes = 192}, "50 or more");
  ratio("riding/yukawa/32", "riding/massless/32", "2.5 or less");
  ratio("coupled/yukawa/32", "coupled/massless/32", "2.5 or less");
  for (const std::string name : {"bosons/step", "bosons/theta-in-float"})
    ratio(name + "-hypercharge/32", name + "/32", "1.4 or less");
  for (const std::string name : {"riding/improved-yukawa", "coupled/improved-yukawa", "riding/top", "coupled/top"})
    ratio(name + "-hypercharge/32", name + "/32", "1.35 or less");
  ratio("riding/massless/64", "riding/massless/32", "1.33 or less");
  ratio("riding/massless/128", "riding/massless/32", "none");
  ratio("riding/one-thread/32", "riding/massless/32", "1.8 or more, for two threads");
  for (const std::string size : {"32", "64"}) ratio("bosons/spectra/" + size, "bosons/step/" + size, "none");
  for (const std::string name : {"massless/32", "r=1/32", "few-fields/32", "yukawa/16"})
    ratio("particles/" + name, "particles/riding-kernel/" + name, "1.5 or less");
  for (const std::string name : {"program/measure-every/", "program/measure-every/coupled/"})
    ratio(name + "1", name + "10", "1.3 or less");
  for (const std::string name : {"bosons", "riding", "coupled"})
    ratio("program/busy/" + name + "/2", "program/busy/" + name + "/1", "1.5 or less");
  ratio("stencil/plain/32", "stencil/simd/32", "3 or more");
  const auto steps = static_cast<double>(steps_until(40, {}, paper_preset.dt));
  row("set-up/probing/32 in a whole run", 100 * time_of("set-up/probing/32") / (steps * time_of("riding/massless/32")),
      "%", "5 or less");
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  try {
    bench::add_fermions();
    bench::add_bosons();
    bench::add_measurements();
    bench::add_stencil();
    bench::add_programs();
    for (int round = 0; round < 5; ++round) {
      bench::sample_peak();
      bench::sample_triad();
    }
    benchmark::RunSpecifiedBenchmarks();
    bench::print_summary();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
  benchmark::Shutdown();
}
