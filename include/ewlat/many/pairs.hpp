// Many quenches, each with its mirror image, spread over threads and ranks.
//
// The runs of a pair have the same seed. Whatever they have in common under the mirror cancels in their mean, so the
// mean of the pairs finds a small asymmetry with far fewer runs than that of single quenches.
#pragma once

#include <atomic>
#include <ewlat/core/ranks.hpp>
#include <ewlat/core/threads.hpp>
#include <ewlat/io/observable_table.hpp>
#include <ewlat/lattice/image.hpp>
#include <ewlat/systems/evolve.hpp>
#include <memory>
#include <mutex>
#include <optional>
#include <set>

namespace ewlat {

/// One run of a pair.
struct QuenchLabel {
  std::uint64_t seed;
  MirrorImage image;

  /// "seed-7", or "seed-7-mirror".
  [[nodiscard]] std::string name() const {
    return detail::text("seed-", seed, image == MirrorImage::none ? "" : "-mirror");
  }
};

struct QuenchPair {
  std::uint64_t seed;
  ObservableTable plain;
  ObservableTable mirrored;
};

/// Makes one run, and gives its table; or nothing, if it was stopped. Several threads call it at once. Each system
/// that it builds belongs to this rank alone, and so takes the default Resources::ranks.
using QuenchRunner = std::function<std::optional<ObservableTable>(const QuenchLabel&)>;

struct PairPlan {
  std::vector<std::uint64_t> seeds;
  MirrorImage image = MirrorImage::cp;
  /// The most runs that a rank holds at a time. They share its threads. One for each thread is the fastest.
  int at_once = threads();
  std::shared_ptr<const Ranks> ranks = std::make_shared<const Ranks>();
  /// Called after each run, by one thread at a time, with the fraction of this rank's runs that is done.
  std::function<void(double)> progress{};
};

/// The pairs in the order of their seeds, the same on every rank, and for any threads and ranks. After a run that
/// stops or throws, a rank begins no more. Those pairs are then missing, or the error is thrown on all ranks.
std::vector<QuenchPair> run_pairs(const PairPlan& plan, const QuenchRunner& run);

/// Evolves a system, and gives the table of mH_t and these columns.
template <System S, Observable<S>... Columns>
ObservableTable tabulate(S system, const Schedule& schedule, Columns... columns) {
  ObservableTable table({"mH_t", std::string(columns.name)...}, {});
  evolve(system, schedule, [&](const S& now) {
    table.rows.push_back({detail::mh_t_of(now), static_cast<double>(columns(now))...});
  });
  return table;
}

#if EWLAT_DEFINITIONS

namespace detail {

using RunTables = std::vector<std::optional<ObservableTable>>;

/// Runs are numbered 2i and 2i+1 for the pair i, and are dealt to the ranks in turn.
inline void make_own_runs(const PairPlan& plan, const QuenchRunner& run, RunTables& tables) {
  const int rank = plan.ranks->rank();
  const Index own = Range{0, std::ssize(tables)}.part(rank, plan.ranks->size()).size();
  std::atomic<Index> begun = 0;
  Index done = 0;
  std::mutex one_at_a_time;
  in_teams(static_cast<int>(std::clamp<Index>(own, 1, plan.at_once)), [&] {
    for (Index i = begun++; i < own; i = begun++) {
      const Index n = rank + i * plan.ranks->size();
      const QuenchLabel label{plan.seeds[n / 2], n % 2 == 0 ? MirrorImage::none : plan.image};
      try {
        tables[n] = run(label);
        const std::scoped_lock lock(one_at_a_time);
        if (!tables[n]) begun = own;
        if (tables[n] && plan.progress) plan.progress(static_cast<double>(++done) / static_cast<double>(own));
      } catch (const Breakdown& error) {
        begun = own;
        throw Breakdown(text(label.name(), ": ", error.what()));
      } catch (...) {
        begun = own;
        throw;
      }
    }
  });
}

/// Gives every rank the table of its `owner`.
inline void share_table(std::optional<ObservableTable>& table, int owner, const Ranks& ranks) {
  const double rows = ranks.gather(table ? static_cast<double>(table->rows.size()) : -1)[owner];
  if (rows < 0) return;
  ObservableTable all(ranks.share(table ? csv_line(table->names) : "", owner));
  std::vector<double> numbers;
  for (Index i = 0; table && i < std::ssize(table->rows); ++i)
    numbers.insert(numbers.end(), table->rows[i].begin(), table->rows[i].end());
  numbers.resize(static_cast<std::size_t>(rows) * all.names.size());
  ranks.sum(numbers);
  for (auto row = numbers.begin(); row != numbers.end(); row += std::ssize(all.names))
    all.rows.emplace_back(row, row + std::ssize(all.names));
  table = std::move(all);
}

}  // namespace detail

EWLAT_INLINE std::vector<QuenchPair> run_pairs(const PairPlan& plan, const QuenchRunner& run) {
  using namespace detail;
  require(plan.ranks != nullptr, "PairPlan::ranks is null");
  require(plan.image != MirrorImage::none, "a pair needs an image: choose P or CP");
  require(std::set(plan.seeds.begin(), plan.seeds.end()).size() == plan.seeds.size(),
          "a seed is given twice, which would make the error too small");
  require_within("at_once", plan.at_once, 1, 4096);
  RunTables tables(2 * plan.seeds.size());
  plan.ranks->together([&] { make_own_runs(plan, run, tables); });
  for (Index n = 0; plan.ranks->size() > 1 && n < std::ssize(tables); ++n)
    share_table(tables[n], static_cast<int>(n % plan.ranks->size()), *plan.ranks);

  std::vector<QuenchPair> pairs;
  for (std::size_t i = 0; i < plan.seeds.size(); ++i) {
    auto& plain = tables[2 * i];
    auto& mirrored = tables[2 * i + 1];
    if (plain && mirrored) pairs.push_back({plan.seeds[i], std::move(*plain), std::move(*mirrored)});
  }
  return pairs;
}

#endif

}  // namespace ewlat
