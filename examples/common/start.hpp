// One start of a program: from the command line to its values, and from an exception to the exit status.
#pragma once

#include <filesystem>
#include <functional>
#include <ostream>

#include "options.hpp"
#include "process.hpp"
#include "progress.hpp"

namespace program {

enum class Status { done = 0, failed = 1, bad_input = 2, broke_down = 3 };

class Start {
 public:
  explicit Start(const Process& process) : process_(process) {}

  [[nodiscard]] const ewlat::Ranks& ranks() const { return *process_.ranks(); }
  [[nodiscard]] const std::shared_ptr<const ewlat::Ranks>& shared_ranks() const { return process_.ranks(); }
  [[nodiscard]] const Stopwatch& clock() const { return clock_; }

  /// Only rank 0 prints.
  void say(std::ostream& out, const std::string& text) const {
    if (process_.speaks()) out << text << std::flush;
  }

  /// A folder that is drawn at the end, also after a breakdown.
  std::optional<std::filesystem::path> to_draw;

 private:
  const Process& process_;
  Stopwatch clock_;
};

/// The whole of a main(). `body` gets the options, over the values of any parameter file.
int start_program(const std::string& name, const std::string& about,
                  const std::function<Status(Start&, const GivenValues&)>& body, int argc, char** argv);

}  // namespace program
