// How much memory this process may really use.
#pragma once

#include <ewlat/core/build.hpp>
#include <ewlat/core/error.hpp>
#include <string>

#if EWLAT_DEFINITIONS
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#endif

namespace ewlat::detail {

inline constexpr double gigabyte = 1e9;
/// Below this, looking up what is free would cost more than it is worth.
inline constexpr double small_memory = 0.25 * gigabyte;

/// The bytes that are free for the processes of this job on this machine.
double available_memory();

/// What is left under the limits of a process's control group and those above it, in version 1 or 2. A container or a
/// batch system sets them, and the kernel kills a process that exceeds one. Cached files count as free.
double cgroup_room(const std::string& membership = "/proc/self/cgroup", const std::string& mount = "/sys/fs/cgroup");

/// Throws OutOfMemory for a large allocation that the process could not fill.
void require_memory(std::string_view what, double bytes);

inline std::string in_gigabytes(double bytes) { return rounded(bytes / gigabyte, 3) + " GB"; }

#if EWLAT_DEFINITIONS

/// The number that follows the word `key` in a file, or its first word if `key` is empty.
inline std::optional<double> read_number(const std::filesystem::path& file, const std::string& key = "") {
  std::ifstream in(file);
  for (std::string word; word != key && in >> word;) {
  }
  double value = 0;
  return in >> value ? std::optional(value) : std::nullopt;
}

EWLAT_INLINE double cgroup_room(const std::string& membership, const std::string& mount) {
  double room = HUGE_VAL;
  std::ifstream in(membership);
  for (std::string line; std::getline(in, line);) {
    const bool v2 = line.starts_with("0::");
    if (!v2 && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      const auto folder = (v2 ? mount : mount + "/memory") / group.relative_path();
      const auto stat = [&](const std::string& key) {
        return read_number(folder / "memory.stat", v2 ? key : "total_" + key).value_or(0);
      };
      if (const auto limit = read_number(folder / (v2 ? "memory.max" : "memory.limit_in_bytes"))) {
        const double used = read_number(folder / (v2 ? "memory.current" : "memory.usage_in_bytes")).value_or(0);
        room = std::min(room, *limit - std::max(0.0, used - stat("inactive_file") - stat("active_file")));
      }
      if (!group.has_relative_path()) break;
    }
  }
  return room;
}

EWLAT_INLINE double available_memory() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double free = 1024 * read_number("/proc/meminfo", "MemAvailable:").value_or(installed / 1024);
  return std::clamp(cgroup_room(), 0.0, free);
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
