// The two limits of the machine.
#include "timing.hpp"

namespace bench {

Limits& machine_limits() {
  static Limits limits;
  return limits;
}

void sample_peak() {
  using B = detail::Batch<float>;
  constexpr int chains = 12;  // enough to fill the pipelines, and few enough for sixteen registers
  constexpr int rounds = 1'000'000;
  const auto spin = [](Index /*thread*/) {
    float factor = 0.5F;
    benchmark::DoNotOptimize(factor);
    const B c(factor);
    std::array<B, chains> x;
    for (int i = 0; i < chains; ++i) x[i] = B(factor * static_cast<float>(i));
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (int i = 0; i < chains; ++i) x[i] = fma(x[i], c, c);
    }
    B sum(0);
#pragma GCC unroll 12
    for (int i = 0; i < chains; ++i) sum += x[i];
    benchmark::DoNotOptimize(detail::sum_lanes<double, float>(sum));
  };
  const double flops = 2.0 * detail::lanes<float> * chains * rounds * threads();
  for (int sample = 0; sample < 20; ++sample) {
    const double seconds = seconds_of([&] { detail::parallel_for(threads(), Index{rounds} * chains, spin); });
    machine_limits().flops = std::max(machine_limits().flops, flops / seconds);
  }
}

void sample_triad() {
  using B = detail::Batch<float>;
  constexpr Index count = (Index{1} << 29) / sizeof(B);  // two arrays of 0.5 GB
  static detail::Storage<B> a(count);
  static detail::Storage<B> b(count);
  const auto over_shares = [](const auto& update) {
    detail::parallel_for(threads(), count, [&](Index thread) {
      const detail::Range share = detail::Range{0, count}.part(thread, threads());
      B* out = a.data();
      B* in = b.data();
      for (Index i = share.begin; i < share.end; ++i) update(out[i], in[i]);
    });
  };
  if (machine_limits().bytes == 0) over_shares([](B& x, B& y) { x = y = B(1); });
  for (int sample = 0; sample < 3; ++sample) {
    const double seconds = seconds_of([&] { over_shares([](B& x, const B& y) { x = fma(B(0.5), y, x); }); });
    machine_limits().bytes = std::max(machine_limits().bytes, 3.0 * count * sizeof(B) / seconds);
  }
}

}  // namespace bench
