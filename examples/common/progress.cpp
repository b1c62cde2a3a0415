#include "progress.hpp"

#include <unistd.h>

#include <cmath>
#include <iostream>

#include "text.hpp"

namespace program {

Progress::Progress(bool shown) : shown_(shown), terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (shown_ && terminal_) std::cerr << "\r\033[K" << std::flush;
}

void Progress::show(double done) {
  if (!first_) {
    first_ = done;
    clock_ = {};
  }
  if (!shown_ || done <= *first_) return;
  const double elapsed = clock_.seconds();
  const std::string status =
      cat(std::floor(100 * done), "% done, ", duration_text(elapsed * (1 - done) / (done - *first_)), " left");
  if (terminal_ && elapsed > last_shown_ + 0.1) {
    constexpr int width = 40;
    const auto filled = static_cast<int>(width * done);
    std::cerr << cat("\r[", std::string(filled, '#'), std::string(width - filled, '.'), "] ", status, "\033[K");
    last_shown_ = elapsed;
  }
  // The first line comes early, so that the log of a long run tells when it will end.
  if (!terminal_ && (std::floor(10 * done) > std::floor(10 * last_shown_) || (last_shown_ == 0 && elapsed > 10))) {
    std::cerr << status + '\n';
    last_shown_ = done;
  }
}

void Progress::show(const char* stage, double done) {
  if (stage != stage_.name || done < stage_.done) stage_ = {stage};
  stage_.done = done;
  if (!shown_ || stage_.clock.seconds() < stage_.next) return;
  stage_.next = stage_.clock.seconds() + (terminal_ ? 0.1 : 10);
  std::cerr << cat(terminal_ ? "\r" : "", stage, ": about ", std::floor(100 * done), "% done",
                   terminal_ ? "\033[K" : "\n");
}

}  // namespace program
