// The loop that takes a system through time and shows it to observers.
#pragma once

#include <algorithm>
#include <concepts>
#include <ewlat/systems/passes.hpp>
#include <functional>
#include <optional>
#include <utility>

namespace ewlat {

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
  /// A promise that only the observers in an AtEvery read the fermions' fields, and the others at most N_f, B, L and
  /// the energy. Riding fermions then need not stop at each measured step, which makes frequent ones cheap.
  bool totals_only = false;
};

/// An observer with a period of its own, in place of the schedule's measure_every: `AtEvery{40, observer}`. It is
/// called at the multiples of that step and at the last. With the period 0 it is never called.
template <class O>
struct AtEvery {
  Index steps;
  O observer;

  template <System S>
  requires Observer<O, S>
  void operator()(const S& system) { observer(system); }
};

template <class O>
AtEvery(Index, O) -> AtEvery<O>;

namespace detail {

/// The most steps from one pause to the next.
inline constexpr Index longest_stretch = 16;

template <class O>
Index period_of(const O& /*observer*/, const Schedule& schedule) {
  return schedule.measure_every;
}
template <class O>
Index period_of(const AtEvery<O>& observer, const Schedule& /*schedule*/) {
  require_within("the steps of an AtEvery", observer.steps, 0, limits::steps);
  return observer.steps;
}

template <class O>
Index own_period(const O& /*observer*/) {
  return 0;
}
template <class O>
Index own_period(const AtEvery<O>& observer) {
  return observer.steps;
}

/// Lets riding fermions take the coming measured steps in one window, where that pays. `whole` has the steps that read
/// their fields. It calls measure() at all but the last of them, and says whether it went.
template <System S, std::invocable Measure>
bool ride_ahead(S& system, const Schedule& schedule, const Passes& all, const Passes& whole, const Measure& measure) {
  if constexpr (MayTakePasses<S>) {
    if (!schedule.totals_only || 2 * schedule.measure_every >= longest_stretch) return false;
    if (!system.gains_by_riding_ahead(Internal{})) return false;
    std::vector<Index> stops;
    const Index reach = std::min<Index>(longest_stretch, system.fermions(Internal{}).store().window());
    for (Index n = system.step() + 1; n <= system.step() + reach; ++n) {
      const bool pauses = n % schedule.pause_every == 0;
      if (pauses || all.measures(n)) stops.push_back(n);
      if (pauses || whole.measures(n) || (all.measures(n) && system.fermions(Internal{}).tracks_at(n))) break;
    }
    if (stops.size() < 2) return false;
    system.ride_ahead(Internal{}, stops, measure);
    return true;
  }
  return false;
}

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
  Passes{{schedule.measure_every}, last}.check(system);
  return last;
}

/// Advances the system to the end of the schedule, and calls the observers at each measured step, the present one
/// included. With several passes they are called during the last. Returns false if at_pause stopped it early.
template <System S, Observer<S>... Observers>
bool evolve(S& system, const Schedule& schedule, Observers&&... observers) {
  if constexpr (requires { system.gate(detail::Internal{}); }) system.gate(detail::Internal{}).check_intact();
  const Index last = last_step(system, schedule);
  detail::Passes passes{{schedule.measure_every, detail::period_of(observers, schedule)...}, last};
  detail::Passes whole{{detail::own_period(observers)...}, last};
  for (detail::Passes* each : {&passes, &whole}) std::erase(each->periods, 0);
  passes.check(system);
  passes.catch_up(system);
  const auto measure = [&] {
    const Index n = system.step();
    [[maybe_unused]] const auto show = [&](auto& observer) {
      const Index every = detail::period_of(observer, schedule);
      if (every > 0 && (n % every == 0 || n == last)) observer(std::as_const(system));
    };
    if (passes.measures(n) && !passes.bank(system)) (show(observers), ...);
  };
  for (bool moved = false;; moved = true) {
    const Index n = system.step();
    measure();
    if (n == last) {
      if (passes.next(system)) continue;
      return true;
    }
    if (moved && schedule.at_pause && !schedule.at_pause(passes.fraction_done(system))) return false;
    if (detail::ride_ahead(system, schedule, passes, whole, measure)) continue;
    const Index free = std::min(passes.to_next(n), schedule.pause_every - n % schedule.pause_every);
    const Index steps = detail::divide_up(free, detail::divide_up(free, detail::longest_stretch));
    system.advance(steps);
    detail::require(system.step() == n + steps, "advance(", steps, ") took this system from step ", n, " to step ",
                    system.step());
  }
}

}  // namespace ewlat
