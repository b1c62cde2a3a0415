// Progress with the time left, on standard error: a bar on a terminal, and a line for each tenth in a log.
#pragma once

#include <chrono>
#include <optional>

namespace program {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Progress {
 public:
  explicit Progress(bool shown);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Clears the bar.
  ~Progress();

  void show(double done);

 private:
  bool shown_;
  bool terminal_;
  Stopwatch clock_;
  std::optional<double> first_;  ///< the fraction at which the clock started
  double last_shown_ = 0;        ///< a time on a terminal, and a fraction in a log
};

}  // namespace program
