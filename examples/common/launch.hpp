// One launch of a program: MPI, signals and threads, the parameters that it was given, and its exit status.
#pragma once

#include <ewlat/core/doubts.hpp>
#include <ewlat/systems/resources.hpp>
#include <ostream>

#include "parameters.hpp"
#include "progress.hpp"

namespace program {

enum class Status { done = 0, failed = 1, bad_input = 2, broke_down = 3 };

struct Launch {
  /// Only rank 0 prints.
  [[nodiscard]] bool speaks() const { return ranks->rank() == 0; }
  void say(std::ostream& out, const std::string& text) const {
    if (speaks()) out << text << std::flush;
  }
  /// All ranks call this, and learn of a failure.
  void on_rank_0(const std::function<void()>& work) const;
  /// Sets the threads, and gives the budget.
  [[nodiscard]] ewlat::Resources machine(const Parameters& p) const;
  /// With --dry-run it prints the parameters, these lines and the doubts, and says that it did. Otherwise the lines go
  /// to the log. The doubts are warnings in either case.
  [[nodiscard]] bool announce(const Parameters& p, std::vector<std::string> lines, const ewlat::Doubts& doubts) const;

  std::shared_ptr<const ewlat::Ranks> ranks = std::make_shared<const ewlat::Ranks>();
  Stopwatch clock{};
  std::optional<std::filesystem::path> to_draw{};  ///< a folder that is drawn at the end, also after a breakdown
};

/// Derives the parameters of a run that were not given, and checks them all.
using Planner = std::function<void(Parameters&, const ewlat::Resources&)>;

/// The whole of a main(). `body` gets the options, over the values of any parameter file.
int launch(const std::string& name, const std::string& about, const Planner& plan,
           const std::function<Status(Launch&, Parameters&)>& body, int argc, char** argv);

/// Whether a signal has asked this process to stop.
bool stop_requested();

/// The most memory that this process has held, in bytes.
double peak_memory();

}  // namespace program
