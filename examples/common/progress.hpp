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
  /// Of a stage within the run or before it. Nothing is shown of its first second.
  void show(const char* stage, double done);

 private:
  bool shown_;
  bool terminal_;
  Stopwatch clock_;
  std::optional<double> first_;  ///< the fraction at which the clock started
  double last_shown_ = 0;        ///< a time on a terminal, and a fraction in a log

  struct {
    const char* name = nullptr;
    double done = 0;
    Stopwatch clock{};
    double next = 1;  ///< the time at which it is shown
  } stage_;
};

}  // namespace program
