// How evolve() takes a system through several passes. Only a DrivenSystem can have more than one.
#pragma once

#include <algorithm>
#include <ewlat/systems/system.hpp>
#include <vector>

namespace ewlat::detail {

template <class S>
concept MayTakePasses = requires(S& system) {
  system.begin_pass(Internal{}, Index{0});
};

/// The passes of a run that measures the multiples of each of the periods, and the step `last`.
struct Passes {
  std::vector<Index> periods;
  Index last;

  [[nodiscard]] bool measures(Index n) const {
    return n == last || std::ranges::any_of(periods, [&](Index every) { return n % every == 0; });
  }

  /// The steps from n to the next one that is measured.
  [[nodiscard]] Index to_next(Index n) const {
    Index steps = last - n;
    for (const Index every : periods) steps = std::min(steps, every - n % every);
    return steps;
  }

  template <class Fermions>
  [[nodiscard]] bool banked(const Fermions& fermions, Index fields, Index end) const {
    return std::ranges::all_of(periods, [&](Index every) { return fermions.has_banked(fields, end, every, last); });
  }

  /// Refuses to measure what the earlier passes did not.
  template <System S>
  void check(const S& system) const {
    if constexpr (MayTakePasses<S>) {
      const auto& fermions = system.fermions(Internal{});
      require(banked(fermions, fermions.pass().begin, last + 1),
              "until, measure_every and the tracked measurements cannot change once the first of several passes is "
              "over");
    }
  }

  /// Starts the present pass again, if it has gone past a step that it should have banked.
  template <System S>
  void catch_up(S& system) const {
    if constexpr (MayTakePasses<S>) {
      const auto& fermions = system.fermions(Internal{});
      if (fermions.in_last_pass() || banked(fermions, fermions.pass().end, system.step())) return;
      system.begin_pass(Internal{}, fermions.pass().begin);
    }
  }

  /// Banks the measurements if more passes are to come, and says whether it did.
  template <System S>
  bool bank(S& system) const {
    if constexpr (MayTakePasses<S>) {
      if (system.fermions(Internal{}).in_last_pass()) return false;
      system.fermions(Internal{}).bank(last, system.fields());
      return true;
    }
    return false;
  }

  /// Goes back to step 0 with the next share of the ensemble, if there is one.
  template <System S>
  bool next(S& system) const {
    if constexpr (MayTakePasses<S>) {
      if (system.fermions(Internal{}).in_last_pass()) return false;
      system.begin_pass(Internal{}, system.fermions(Internal{}).pass().end);
      return true;
    }
    return false;
  }

  template <System S>
  [[nodiscard]] double fraction_done(const S& system) const {
    const double of_this_pass = static_cast<double>(system.step()) / static_cast<double>(last);
    if constexpr (MayTakePasses<S>) {
      const Range pass = system.fermions(Internal{}).pass();
      return (static_cast<double>(pass.begin) + of_this_pass * static_cast<double>(pass.size())) /
             static_cast<double>(system.footprint().fields);
    }
    return of_this_pass;
  }
};

}  // namespace ewlat::detail
