// The steps at which evolve() stops, and what it asks of a system that may go through them in several passes.
#pragma once

#include <algorithm>
#include <ewlat/core/limits.hpp>
#include <functional>
#include <vector>

namespace ewlat::detail {

/// The most steps from one pause to the next.
inline constexpr Index longest_stretch = 16;

/// A run measures the multiples of each of the periods, and the step `last`.
struct Timetable {
  std::vector<Index> periods;
  std::vector<Index> of_fields;  ///< those of them at which the fermions' fields may be read
  Index pause_every;
  Index last;

  [[nodiscard]] bool falls_on(const std::vector<Index>& some, Index n) const {
    return n == last || std::ranges::any_of(some, [&](Index every) { return n % every == 0; });
  }

  /// The steps from n to the next one that is measured, or is a pause.
  [[nodiscard]] Index to_next(Index n) const {
    Index steps = std::min(last - n, pause_every - n % pause_every);
    for (const Index every : periods) steps = std::min(steps, every - n % every);
    return divide_up(steps, divide_up(steps, longest_stretch));
  }
};

/// This class itself is a single pass.
class Passes {
 public:
  virtual ~Passes() = default;

  /// Refuses to measure what the earlier passes did not.
  virtual void check(const Timetable& /*times*/) const {}
  /// Starts the present pass again, if it has gone past a step that it should have banked.
  virtual void catch_up(const Timetable& /*times*/) {}
  /// Banks the measurements if more passes are to come, and says whether it did.
  virtual bool bank(const Timetable& /*times*/) { return false; }
  /// Goes back to step 0 with the next share of the ensemble, if there is one.
  virtual bool next_pass() { return false; }
  /// Takes several of the coming measured steps at once where that pays, and says whether it did. It calls measure() at
  /// all but the last of them.
  virtual bool ride_ahead(const Timetable& /*times*/, const std::function<void()>& /*measure*/) { return false; }
  [[nodiscard]] virtual double fraction_done(double of_this_pass) const { return of_this_pass; }
};

}  // namespace ewlat::detail
