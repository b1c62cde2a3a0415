// The loop that takes a system through time and shows it to observers.
#pragma once

#include <concepts>
#include <ewlat/systems/driven_system.hpp>
#include <functional>
#include <optional>

namespace ewlat {

/// A PrescribedSystem, BosonicSystem, DrivenSystem or CoupledSystem.
template <class S>
concept System = std::derived_from<S, detail::BosonState> && requires(S& system) {
  system.advance(Index{1});
};

/// Anything that can be called with the system at each measured step.
template <class O, class S>
concept Observer = std::invocable<O&, const S&>;

struct Schedule {
  /// The end, as m_H t. A system with a background needs none.
  std::optional<double> until{};
  /// The multiples of this step are measured, and so is the last step.
  Index measure_every = 1;
  /// Called with the fraction done, at the multiples of pause_every and at most 16 steps apart, in every pass. This is
  /// the place to show progress or save a checkpoint. If it returns false, evolve() does, and can be called again.
  std::function<bool(double)> at_pause{};
  Index pause_every = limits::steps;
};

namespace detail {

/// The passes of a DrivenSystem. Other systems have one.
struct Passes {
  template <class S>
  static constexpr bool possible = requires(S& system) {
    system.begin_pass(Index{0});
  };

  /// Refuses to measure steps that the earlier passes did not.
  template <class S>
  static void check(const S& system, Index last, Index every) {
    if constexpr (possible<S>) {
      if (system.pass().begin == 0) return;
      bool complete = system.ledger().has_banked(last);
      for (Index n = 0; complete && n < last; n += every) complete = system.ledger().has_banked(n);
      require(complete, "until and measure_every cannot change once the first of several passes is over");
    }
  }

  /// Banks a measurement if more passes are to come, and says whether it did.
  template <class S>
  static bool bank(S& system) {
    if constexpr (possible<S>) {
      if (system.pass().end == system.footprint().fields) return false;
      system.ledger().bank(system.step());
      return true;
    }
    return false;
  }

  /// Goes back to step 0 with the next share of the ensemble, if there is one.
  template <class S>
  static bool next(S& system) {
    if constexpr (possible<S>) {
      if (system.pass().end == system.footprint().fields) return false;
      system.begin_pass(system.pass().end);
      return true;
    }
    return false;
  }

  template <class S>
  static double fraction_done(const S& system, double of_this_pass) {
    if constexpr (possible<S>) {
      return (static_cast<double>(system.pass().begin) + of_this_pass * static_cast<double>(system.pass().size())) /
             static_cast<double>(system.footprint().fields);
    }
    return of_this_pass;
  }
};

}  // namespace detail

/// The last step of a schedule, which throws InvalidInput if it does not suit the system.
template <System S>
Index last_step(const S& system, const Schedule& schedule) {
  using namespace detail;
  std::optional<double> until = schedule.until;
  if constexpr (requires { system.natural_end(); }) until = until.value_or(system.natural_end());
  require(until.has_value(), "this system has no end of its own: give evolve() a Schedule with `until`");
  require_within("measure_every", schedule.measure_every, 1, limits::steps);
  require_within("pause_every", schedule.pause_every, 1, limits::steps);
  const Index last = steps_until(*until, system.model(), system.dt());
  require(last >= system.step(), "until = ", *until,
          " is in the past: the run is at m_H t = ", system.model().bosons.am_h * system.time());
  Passes::check(system, last, schedule.measure_every);
  return last;
}

/// Advances the system to the end of the schedule, and calls the observers at each measured step, the present one
/// included. With several passes they are called during the last. Returns false if at_pause stopped it early.
template <System S, Observer<S>... Observers>
bool evolve(S& system, const Schedule& schedule, Observers&&... observers) {
  using detail::Passes;
  const Index last = last_step(system, schedule);
  for (bool moved = false;; moved = true) {
    const Index n = system.step();
    if ((n % schedule.measure_every == 0 || n == last) && !Passes::bank(system))
      (observers(std::as_const(system)), ...);
    if (n == last) {
      if (Passes::next(system)) continue;
      return true;
    }
    const double done = Passes::fraction_done(system, static_cast<double>(n) / static_cast<double>(last));
    if (moved && schedule.at_pause && !schedule.at_pause(done)) return false;
    const auto to_next = [&](Index every) { return every - n % every; };
    const Index free = std::min({last - n, to_next(schedule.measure_every), to_next(schedule.pause_every)});
    system.advance(detail::divide_up(free, detail::divide_up(free, detail::window_steps)));
  }
}

}  // namespace ewlat
