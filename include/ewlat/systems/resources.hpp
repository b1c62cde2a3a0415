// What a run may use, and what it will need. The systems' constructors make their checks through footprint().
#pragma once

#include <ewlat/core/memory.hpp>
#include <ewlat/core/ranks.hpp>
#include <ewlat/fermions/vacuum.hpp>
#include <ewlat/kernels/blocking.hpp>
#include <ewlat/kernels/rows.hpp>
#include <ewlat/lattice/fold.hpp>
#include <ewlat/systems/integrators.hpp>
#include <memory>
#include <optional>

namespace ewlat {

/// Of the fermion fields. Bosons, and sums over the lattice, are always double.
enum class Precision { float32, float64 };

struct Resources {
  Precision precision = Precision::float32;
  /// The budget of each process, in 10⁹ bytes. By default it is 85% of what the process may use.
  std::optional<double> memory_gb{};
  std::shared_ptr<const Ranks> ranks = std::make_shared<const Ranks>();
};

struct Footprint {
  double bytes = 0;           ///< the memory of one process
  double budget = 0;          ///< the most that it may take
  Index fields = 0;           ///< the fermion fields of the ensemble
  Index fields_per_pass = 0;  ///< those that all the processes hold at once
  Index passes = 1;           ///< how often a run goes through its time span
  double site_updates = 0;    ///< two-spinors updated in one step of all the passes
};

namespace detail {

inline int lanes_of(Precision precision) { return precision == Precision::float32 ? lanes<float> : lanes<double>; }
inline Index bytes_of(Precision precision) { return precision == Precision::float32 ? sizeof(float) : sizeof(double); }

/// The same on every rank.
inline double memory_budget(const Resources& resources) {
  require(resources.ranks != nullptr, "Resources::ranks is null");
  const double room = available_memory(resources.ranks->on_this_machine());
  if (resources.memory_gb) require_within("memory", *resources.memory_gb, 1e-9, 1e9);
  const auto budgets = resources.ranks->gather(
      resources.memory_gb ? std::min(*resources.memory_gb * gigabyte, 0.95 * room) : 0.85 * room);
  return *std::min_element(budgets.begin(), budgets.end());
}

/// The program, the plain fields with their temporaries, and the folded ones with those for N_cs.
inline double boson_bytes(const Geometry& box) {
  const double folded = static_cast<double>(Fold(box).slab().volume()) * Fold::width;
  return 12e6 + sizeof(double) * (46 * static_cast<double>(box.volume()) + 89 * folded);
}

/// The memory of a process as a function of the batches that it holds.
struct MemoryModel {
  MemoryModel(const Roster& roster, bool back_reaction, const Resources& resources)
      : batches(divide_up(roster.size(), lanes_of(resources.precision))),
        least(back_reaction ? divide_up(batches, resources.ranks->size()) : 1) {
    const auto sites = static_cast<double>(roster.geometry().volume());
    const auto real = static_cast<double>(bytes_of(resources.precision));
    const FieldShape& shape = roster.shape();
    const double window = (back_reaction ? 1 : window_steps) * sites * (shape.singlets ? 16 : 12) * real;
    const double forces = back_reaction ? sites * sizeof(double) * 16 : 0;
    const double vacuum = Shells::estimate(roster.geometry()) * static_cast<double>(roster.sectors().size()) *
                              (roster.needs_sky() ? 4 : 2) * 256 * shape.planes() * shape.planes() +
                          12 * sites;
    const double batch = static_cast<double>(Layout(roster.geometry(), shape).size()) * 8 * sizeof(Batch<float>);
    per_batch = batch + sites / roster.geometry()[axis_x] * sizeof(FieldTally<Batch<float>>) +
                1000.0 * shape.planes() * shape.planes();
    fixed = boson_bytes(roster.geometry()) + window + forces + vacuum;
  }

  [[nodiscard]] double bytes(Index held) const { return fixed + static_cast<double>(held) * per_batch; }

  Index batches;  ///< in the ensemble
  Index least;    ///< that a process must hold
  double per_batch;
  double fixed;
};

/// The largest n from `low` to `high` for which fits(n), or low − 1. A smaller n must fit if a larger one does.
template <class Fits>
Index largest_that_fits(Index low, Index high, const Fits& fits) {
  for (--low; low < high;) {
    const Index middle = low + (high - low + 1) / 2;
    fits(middle) ? low = middle : high = middle - 1;
  }
  return low;
}

/// Refuses a run for its memory. need(box) is what it would take on another lattice.
template <class Need>
[[noreturn]] void refuse_memory(const Geometry& box, double budget, const std::string& cure, const Need& need) {
  const Index side = largest_that_fits(2, 1024, [&](Index n) { return need(Geometry(n)) <= budget; });
  const std::string smaller = side >= 2 ? text("the largest cube that fits is sites = ", side) : "no lattice fits";
  throw InvalidInput(text("sites = ", box.name(), " needs ", in_gigabytes(need(box)),
                          " of memory in each process, but ", "the budget is ", in_gigabytes(budget), ": ", cure,
                          smaller));
}

/// The ensemble with the most members that passes `fits`, in words, or nothing.
template <class Fits>
std::string fewer_members(const Ensemble& ensemble, const Yukawa& yukawa, const Fits& fits) {
  Index members = 0;
  if (const auto* probing = std::get_if<Probing>(&ensemble)) {
    for (Index n = sea_states(yukawa); n < probing->members && fits(Probing{n, probing->replicas}); n *= 2) members = n;
  } else if (const auto* pairs = std::get_if<MaleFemale>(&ensemble)) {
    members = largest_that_fits(1, pairs->members, [&](Index n) { return fits(MaleFemale{n}); });
  }
  return members > 0 ? text("the largest ensemble that fits is members = ", members, "; with this one ") : "";
}

}  // namespace detail

/// The needs of bosons alone. Throws InvalidInput if they do not fit.
inline Footprint footprint(const Geometry& box, const Resources& resources = {}) {
  const double budget = detail::memory_budget(resources);
  if (detail::boson_bytes(box) > budget) detail::refuse_memory(box, budget, "", detail::boson_bytes);
  return {.bytes = detail::boson_bytes(box), .budget = budget};
}

/// The needs of a BosonicSystem. Throws InvalidInput if it cannot run.
inline Footprint footprint(const Geometry& box, const Model& model, Leapfrog integrator,
                           const Resources& resources = {}) {
  detail::check_boson_step(model.bosons, integrator.dt);
  return footprint(box, resources);
}

/// The needs of a DrivenSystem, or with back-reaction of a CoupledSystem. Throws InvalidInput if it cannot run.
inline Footprint footprint(const Geometry& box, const Model& model, const Ensemble& ensemble,
                           const Integrator& integrator, bool back_reaction, const Resources& resources = {}) {
  using namespace detail;
  check(model.bosons);
  check_fermion_step(box, model.fermions, vacuum_higgs(model), time_step(integrator));
  if (back_reaction) check_boson_step(model.bosons, time_step(integrator));
  const bool staggered = std::holds_alternative<StaggeredTime>(integrator);
  const std::string obstacle = obstacle_to_staggering(model.fermions.yukawa, ensemble, back_reaction);
  require(!staggered || obstacle.empty(), "integrator = staggered is not valid here: ", obstacle, ". Use the leapfrog");

  const double budget = memory_budget(resources);
  const auto least_bytes = [&](const Geometry& on, const Ensemble& of) {
    const MemoryModel memory(Roster(on, model.fermions, of, staggered, back_reaction), back_reaction, resources);
    return memory.bytes(memory.least);
  };
  const Roster roster(box, model.fermions, ensemble, staggered, back_reaction);
  const MemoryModel memory(roster, back_reaction, resources);
  if (memory.bytes(memory.least) > budget) {
    const auto fits = [&](const Ensemble& fewer) { return least_bytes(box, fewer) <= budget; };
    refuse_memory(box, budget, back_reaction ? fewer_members(ensemble, model.fermions.yukawa, fits) : "",
                  [&](const Geometry& other) { return least_bytes(other, ensemble); });
  }

  // As few passes as fit, about equally large, and each with the same number of batches for every thread.
  const Index share = divide_up(memory.batches, resources.ranks->size());
  Index held = largest_that_fits(1, share, [&](Index batches) { return memory.bytes(batches) <= budget; });
  if (held < share) {
    const auto all_threads = resources.ranks->gather(threads());
    const Index team = std::min(held, static_cast<Index>(all_threads[0]));
    held = team * divide_up(divide_up(share, divide_up(share, held / team * team)), team);
  }
  const Index per_pass = std::min(roster.size(), held * resources.ranks->size() * lanes_of(resources.precision));
  return {.bytes = memory.bytes(held),
          .budget = budget,
          .fields = roster.size(),
          .fields_per_pass = per_pass,
          .passes = divide_up(roster.size(), per_pass),
          .site_updates = static_cast<double>(roster.size()) * static_cast<double>(box.volume()) *
                          roster.shape().planes() * roster.shape().slots() / 2};
}

}  // namespace ewlat
