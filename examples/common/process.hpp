// The program's dealings with the system: MPI, signals, and the plotting script.
#pragma once

#include <ewlat/core/ranks.hpp>
#include <filesystem>
#include <memory>

namespace program {

class Process {
 public:
  /// Starts MPI if a launcher started the program, and takes over the signals that ask it to stop.
  Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] const std::shared_ptr<const ewlat::Ranks>& ranks() const { return ranks_; }
  /// Whether this is the rank that prints.
  [[nodiscard]] bool speaks() const { return ranks_->rank() == 0; }

  /// Refuses to go on if a launcher started more copies of the program than know of each other.
  void check_launcher() const;

  /// Whether all ranks have met an error. Each that has calls this, and waits a few seconds for the rest.
  [[nodiscard]] bool all_have_failed() const;
  /// Ends all ranks with this status, after an error that the others may not know of.
  void abort_others(int status) const;

 private:
  bool mpi_ = false;
  std::shared_ptr<const ewlat::Ranks> ranks_;
};

/// Whether a signal has asked this process to stop.
bool stop_requested();

/// The cores that this process may use, shared equally with the ranks that may use the same.
int own_cores();

/// The most memory that this process has held, in bytes.
double peak_memory();

/// Draws a run with the script that EWLAT_PLOT names, or else with the ewlat-plot that is installed beside the program.
/// Does nothing if there is neither.
void plot(const std::filesystem::path& folder);

}  // namespace program
