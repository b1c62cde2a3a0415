// The loop that takes a system through time and shows it to observers.
#pragma once

#include <algorithm>
#include <concepts>
#include <ewlat/systems/engine.hpp>
#include <ewlat/systems/system.hpp>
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

/// What evolve() has to say. As a bool it is `finished`.
struct Outcome {
  bool finished;  ///< false if at_pause stopped the run early
  Doubts doubts;  ///< those of the lattice and the ensemble, and any drift or leak of the energy

  operator bool() const { return finished; }  // NOLINT(google-explicit-constructor)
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

/// Nothing for an observer that follows the schedule.
template <class O>
std::optional<Index> own_period(const O& /*observer*/) {
  return std::nullopt;
}
template <class O>
std::optional<Index> own_period(const AtEvery<O>& observer) {
  require_within("the steps of an AtEvery", observer.steps, 0, limits::steps);
  return observer.steps;
}

template <System S>
Passes& passes_of([[maybe_unused]] const S& system) {
  if constexpr (OnEngine<S>) {
    if (engine_of(system).fermions() != nullptr) return *engine_of(system).fermions();
  }
  static Passes single;
  return single;
}

/// Notes the energy of a system now, and gives a function that tells its doubts later.
template <System S>
auto watch_for_doubts([[maybe_unused]] const S& system) {
  if constexpr (!OnEngine<S>) {
    return [] { return Doubts{}; };
  } else if constexpr (!S::dynamic) {
    return [fermions = engine_of(system).fermions()] { return fermions != nullptr ? fermions->doubts(0) : Doubts{}; };
  } else {
    const FermionMotion* fermions = engine_of(system).fermions();
    const auto total = [&system, fermions] {
      return system.boson_energy() + (fermions != nullptr ? fermions->shared_energy() : 0);
    };
    return [&system, fermions, total, first = total(), since = system.time()] {
      const auto& bosons = bosons_of(system);
      const double energy = std::max(std::abs(first), std::abs(bosons.energy()));
      const Doubts drifted = drift_doubts(std::abs(total() - first) / energy, energy, system.geometry(), system.model(),
                                          system.dt(), fermions != nullptr && fermions->charge() != nullptr);
      Doubts doubts = bosons.doubts();
      if (!drifted.empty() && !bosons.driven_since(since)) doubts += drifted;
      if (fermions != nullptr) doubts += fermions->doubts(energy);
      return doubts;
    };
  }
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
  double first = 0;
  if constexpr (OnEngine<S>) first = engine_of(system).bosons().first_mh_t();
  const Index last = steps_until(*until, system.model(), system.dt(), first);
  require(last >= system.step(), "until = ", *until, " is in the past: the run is at m_H t = ", mh_t_of(system));
  passes_of(system).check({{schedule.measure_every}, {}, schedule.pause_every, last});
  return last;
}

/// Advances the system to the end of the schedule, and calls the observers at each measured step, the present one
/// included. With several passes they are called during the last.
template <System S, Observer<S>... Observers>
Outcome evolve(S& system, const Schedule& schedule, Observers&&... observers) {
  if constexpr (detail::OnEngine<S>) engine_of(system).check_intact();
  const Index last = last_step(system, schedule);
  detail::Timetable times{{}, {detail::own_period(observers).value_or(0)...}, schedule.pause_every, last};
  std::erase(times.of_fields, 0);
  (times.periods = times.of_fields).push_back(schedule.measure_every);
  const bool may_ride_ahead = schedule.totals_only && 2 * schedule.measure_every < detail::longest_stretch;
  detail::Passes& passes = detail::passes_of(system);
  passes.check(times);
  const auto doubts = detail::watch_for_doubts(system);
  passes.catch_up(times);
  const std::function<void()> measure = [&] {
    const Index n = system.step();
    [[maybe_unused]] const auto show = [&](auto& observer) {
      const Index every = detail::own_period(observer).value_or(schedule.measure_every);
      if (every > 0 && (n % every == 0 || n == last)) observer(std::as_const(system));
    };
    if (times.falls_on(times.periods, n) && !passes.bank(times)) (show(observers), ...);
  };
  for (bool moved = false;; moved = true) {
    const Index n = system.step();
    measure();
    if (n == last) {
      if (passes.next_pass()) continue;
      return {true, doubts()};
    }
    const double done = passes.fraction_done(static_cast<double>(n) / static_cast<double>(last));
    if (moved && schedule.at_pause && !schedule.at_pause(done)) return {false, doubts()};
    if (may_ride_ahead && passes.ride_ahead(times, measure)) continue;
    const Index steps = times.to_next(n);
    system.advance(steps);
    detail::require(system.step() == n + steps, "advance(", steps, ") took this system from step ", n, " to step ",
                    system.step());
  }
}

}  // namespace ewlat
