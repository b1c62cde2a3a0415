// The limits that the operating system sets on the memory of this process.
#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ewlat/core/threads.hpp>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

namespace ewlat::detail {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number that follows the word `key` in a file, or its first word if `key` is empty.
inline std::optional<double> read_number(const std::filesystem::path& file, const std::string& key = "") {
  std::ifstream in(file);
  for (std::string word; word != key && in >> word;) {
  }
  double value = 0;
  return in >> value ? std::optional(value) : std::nullopt;
}

/// What is left under the limits of this process's control group and those above it, in version 1 or 2. Cached files
/// count as free, since the kernel drops them on demand.
inline double cgroup_room(const std::filesystem::path& membership = "/proc/self/cgroup",
                          const std::filesystem::path& mount = "/sys/fs/cgroup") {
  double room = unlimited;
  std::ifstream in(membership);
  for (std::string line; std::getline(in, line);) {
    const bool v2 = line.starts_with("0::");
    if (!v2 && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      const auto folder = (v2 ? mount : mount / "memory") / group.relative_path();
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

/// What is left of the memory that a Slurm job was given on this machine, if `sharers` processes take as much as this
/// one. Slurm need not make that a limit of the control group, and may just kill a job that exceeds it.
inline double slurm_room(int sharers) {
  const auto number = [](const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? 0 : std::strtod(value, nullptr);
  };
  const double of_node = number("SLURM_MEM_PER_NODE");
  const double mebibytes = of_node > 0 ? of_node : number("SLURM_MEM_PER_CPU") * number("SLURM_CPUS_ON_NODE");
  if (!(mebibytes > 0)) return unlimited;
  return 1024 * (1024 * mebibytes - sharers * read_number("/proc/self/status", "VmRSS:").value_or(0));
}

/// What is left under `ulimit -v` and `ulimit -d`, after the stack and the heap that each further thread reserves.
inline double ulimit_room(int thread_count = threads()) {
  const auto room = [&](auto resource, const char* used, double per_thread) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
    return static_cast<double>(limit.rlim_cur) - 1024 * read_number("/proc/self/status", used).value_or(0) -
           per_thread * (thread_count - 1);
  };
  return std::min(room(RLIMIT_AS, "VmSize:", 80e6), room(RLIMIT_DATA, "VmData:", 10e6));
}

/// What the machine has free.
inline double machine_room() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return 1024 * read_number("/proc/meminfo", "MemAvailable:").value_or(installed / 1024);
}

}  // namespace ewlat::detail
