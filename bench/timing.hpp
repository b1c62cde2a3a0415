// How a kernel is timed, and set against the limits of the machine.
//
// Other tenants of a machine only ever slow it down, so a figure is the best of several short samples, for the limits
// and the kernels alike. The median stands beside it.
#pragma once

#include <benchmark/benchmark.h>

#include <ewlat/ewlat.hpp>
#include <functional>
#include <map>
#include <string>

namespace bench {

using namespace ewlat;

/// The best seen so far in this run, on all threads.
struct Limits {
  double flops = 0;  ///< of float fused multiply-adds, a second
  double bytes = 0;  ///< of an in-place triad, a second
};

Limits& machine_limits();
/// Each takes some samples, and raises machine_limits() if it can.
void sample_peak();
void sample_triad();

/// What one unit of work (a site, or a site of a member, for one step) is counted as. Without a count, a time is given
/// as the flop that the peak would do in it.
struct Count {
  double flops = 0;
  double bytes = 0;

  [[nodiscard]] double least_seconds() const {
    return std::max(flops / machine_limits().flops, bytes / machine_limits().bytes);
  }
};

// The default kernels. docs/performance.md derives their counts. A flop in double counts twice.
inline constexpr Count improved_riding{.flops = 688};
inline constexpr Count improved_coupled{.flops = 1862, .bytes = 192};
inline constexpr Count bosonic_step{.flops = 2 * 1270};
inline constexpr Count bosonic_step_from_memory{.flops = bosonic_step.flops, .bytes = 464};

/// A case that is set up: run() does `units` of work.
struct Work {
  double units;
  std::function<void()> run;
  std::function<void()> before_each = [] {};  ///< not timed
};

double seconds_of(const std::function<void()>& run);

/// Registers a benchmark. prepare() is not timed.
void add(const std::string& name, Count count, int samples, const std::function<Work()>& prepare);

/// The best seconds a unit of each benchmark that has run.
std::map<std::string, double>& results();

/// 16³, 32³, 64³, and a size that is no power of two.
std::vector<Geometry> boxes();
std::string label(const Geometry& box);

void add_fermions();
void add_bosons();
void add_measurements();
void add_stencil();
void add_programs();

}  // namespace bench
