// How much memory this process may really use.
#pragma once

#include <ewlat/core/build.hpp>
#include <ewlat/core/error.hpp>
#include <string>

#if EWLAT_DEFINITIONS
#include <ewlat/core/memory_limits.hpp>
#endif

namespace ewlat::detail {

inline constexpr double gigabyte = 1e9;
/// Below this, looking up what is free would cost more than it is worth.
inline constexpr double small_memory = 0.25 * gigabyte;

/// The bytes that this process can still take, if `sharers` processes on the machine take as much.
double available_memory(int sharers = 1);

/// Throws OutOfMemory for a large allocation that the process could not fill.
void require_memory(std::string_view what, double bytes);

inline std::string in_gigabytes(double bytes) { return rounded(bytes / gigabyte, 3) + " GB"; }

#if EWLAT_DEFINITIONS

EWLAT_INLINE double available_memory(int sharers) {
  return std::max(0.0, std::min(std::min(machine_room(), cgroup_room()) / sharers, ulimit_room()));
}

EWLAT_INLINE void require_memory(std::string_view what, double bytes) {
  if (bytes < small_memory) return;
  const double room = available_memory();
  if (bytes <= room) return;
  throw OutOfMemory(text(what, " needs ", in_gigabytes(bytes), " of memory, but only ", in_gigabytes(room),
                         " is available: use fewer sites"));
}

#endif

}  // namespace ewlat::detail
