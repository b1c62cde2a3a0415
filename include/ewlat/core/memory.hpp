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

/// A sentence on what holds that below the machine's free memory, with a full stop before it. It may be empty.
std::string memory_limit_note();

/// Throws OutOfMemory for a large allocation that the process could not fill.
void require_memory(std::string_view what, double bytes);

inline std::string in_gigabytes(double bytes) { return rounded(bytes / gigabyte, 3) + " GB"; }

#if EWLAT_DEFINITIONS

EWLAT_INLINE double available_memory(int sharers) {
  return std::max(0.0,
                  std::min(std::min({machine_room(), cgroup_room(), slurm_room(sharers)}) / sharers, ulimit_room()));
}

EWLAT_INLINE std::string memory_limit_note() {
  const double usual = std::min(machine_room(), cgroup_room());
  if (slurm_room(1) < std::min(usual, ulimit_room())) return ". The limit is the memory of this Slurm job";
  if (ulimit_room() >= usual) return "";
  return text(". The limit is that of ulimit -v or -d, which leaves ", in_gigabytes(ulimit_room(1)),
              threads() > 1
                  ? text(", and ", threads(), " threads reserve ", in_gigabytes(ulimit_room(1) - ulimit_room()),
                         " of that: use fewer threads, or raise it")
                  : "");
}

EWLAT_INLINE void require_memory(std::string_view what, double bytes) {
  if (bytes < small_memory) return;
  const double room = available_memory();
  if (bytes <= room) return;
  throw OutOfMemory(text(what, " needs ", in_gigabytes(bytes), " of memory, but only ", in_gigabytes(room),
                         " is available: use fewer sites", memory_limit_note()));
}

#endif

}  // namespace ewlat::detail
