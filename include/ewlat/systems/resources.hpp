// What a run may use, and what bosons need. footprint.hpp adds the fermions.
#pragma once

#include <ewlat/bosons/chern_simons_integral.hpp>
#include <ewlat/bosons/cp_odd_links.hpp>
#include <ewlat/core/memory.hpp>
#include <ewlat/core/precision.hpp>
#include <ewlat/core/ranks.hpp>
#include <ewlat/systems/model.hpp>
#include <functional>
#include <memory>
#include <optional>

namespace ewlat {

/// The work space that a footprint counts, beside the system itself.
struct RoomFor {
  bool spectra = false;    ///< of the bosons
  bool particles = false;  ///< the fermions' spectrum
  bool cooling = false;    ///< a gradient flow
  bool snapshots = false;
  bool snapshot_fields = false;  ///< in those
  double bytes = 0;              ///< anything else that the program keeps
};

struct Resources {
  /// Of the fermion fields.
  Precision precision = Precision::float32;
  /// The budget of each process, in 10⁹ bytes. By default it is 85% of what the process may use.
  std::optional<double> memory_gb{};
  std::shared_ptr<const Ranks> ranks = std::make_shared<const Ranks>();
  RoomFor room_for{};
  /// For footprint() alone. It then sizes the run for so many ranks of another machine, and takes memory_gb as it is.
  std::optional<int> planned_ranks{};
  /// Gets the fraction done of a warm start, of a count of particles, or of a tracked measurement. Any thread may call
  /// it, one at a time.
  std::function<void(double)> progress{};
  /// Spares the work of starting the fermions. The system then throws until load_checkpoint() has given it a state.
  bool awaits_checkpoint = false;

  [[nodiscard]] int rank_count() const { return planned_ranks.value_or(ranks->size()); }
};

struct Footprint {
  double bytes = 0;           ///< the memory of one process
  double budget = 0;          ///< the most that it may take
  Index fields = 0;           ///< the fermion fields of the ensemble
  Index fields_per_pass = 0;  ///< those that all the processes hold at once
  Index passes = 1;           ///< how often a run goes through its time span
  double site_updates = 0;    ///< two-spinors updated in one step of all the passes
  /// With several passes, what each measured step adds to the memory, for each number that is measured of the fermions.
  /// A number of a tracked measurement takes four times as much.
  double banked_bytes = 0;
  /// That of the Fermi-Dirac state in which the fermions start, or 0 for a free vacuum.
  double temperature = 0;
  double start_steps = 0;  ///< the work of making that state, in steps without back-reaction
};

namespace detail::inline EWLAT_SIMD {

/// The same on every rank.
double memory_budget(const Resources& resources);

/// The memory that the bosons of a system take on a box, with the process itself. They hold their packed fields and
/// momenta, and the anchor of N_cs. Whatever measures them adds its work space while it lasts. So does the start,
/// unless fermions keep it. What spectra and snapshots add is as measured.
inline double boson_bytes(const Geometry& box, const BosonContent& content = {}, const RoomFor& room = {},
                          bool keep_start = false) {
  constexpr double process = 12e6;
  constexpr double doublet = count_of<double, HiggsMatrix<>>;
  const double photon = content.hypercharge ? 3 : 0;
  const double links = 3 * (count_of<double, SU2Link<>> + count_of<double, SU2Algebra<>>)+2 * photon;
  const double scalars = 2 * (content.doublets * doublet + content.singlets);
  const auto plain = [&](double numbers) { return numbers * sizeof(double) * static_cast<double>(box.volume()); };
  const auto packed = [&]<class Number>(Number /*type*/) {
    const Sweep<Number> sweep{BasicSimdLoop<Number>::lean(box)};
    const double number = sizeof(Batch<Number>) * static_cast<double>(sweep.slab().volume());
    return std::array{(links + scalars) * number + ChernSimonsSums<Number>::bytes(sweep) +
                          (content.cp_odd ? CpOddLinks<Number>::bytes(sweep) : 0),
                      3 * count_of<double, SU2Link<>> * number};
  };
  const auto [fields, anchor] = content.precision == Precision::float32 ? packed(0.0F) : packed(0.0);

  const double start = plain(scalars + (content.start_has_links ? links : 0));
  // A start with links is projected onto Gauss's law in plain copies.
  const double placing = content.start_has_links ? plain(4 * (links + scalars)) : fields + start + plain(6);
  const double column =
      std::max((content.start_has_links ? 2 : 1) * anchor, plain(content.doublets * doublet + 1 + photon));
  const double spectra = plain(scalars / 2 + (content.cp_odd ? 29 : 25) + 2 * photon);
  const double snapshot = plain(70 + photon + scalars + (room.snapshot_fields ? links + scalars : 0));
  const double measuring = std::max(
      {column, room.spectra ? spectra : 0, room.snapshots ? snapshot : 0, room.cooling ? fields + anchor + column : 0});
  // Step 0 is measured while the start is still there, and before there is an anchor.
  return process + room.bytes +
         std::max(placing, fields + (keep_start ? start + anchor : std::max(start, anchor)) + measuring);
}

/// The largest n from `low` to `high` for which fits(n), or low − 1. A smaller n must fit if a larger one does.
template <class Fits>
Index largest_that_fits(Index low, Index high, const Fits& fits) {
  for (--low; low < high;) {
    const Index middle = low + (high - low + 1) / 2;
    fits(middle) ? low = middle : high = middle - 1;
  }
  return low;
}

/// The words that refuse a run for its memory. need(box) is what it would take on another lattice.
std::string memory_refusal(const Geometry& box, double budget, const std::string& cure,
                           const std::function<double(const Geometry&)>& need);

/// Throws OutOfMemory unless the bosons fit into what is free.
void require_room(const Geometry& box, const BosonContent& content);

#if EWLAT_DEFINITIONS

EWLAT_INLINE double memory_budget(const Resources& resources) {
  require(resources.ranks != nullptr, "Resources::ranks is null");
  const double room = available_memory() / resources.ranks->on_this_machine();
  if (resources.memory_gb) require_within("memory", *resources.memory_gb, 1e-9, 1e9);
  if (resources.planned_ranks) require_within("ranks", *resources.planned_ranks, 1, 1'000'000);
  if (resources.planned_ranks && resources.memory_gb) return *resources.memory_gb * gigabyte;
  const auto budgets = resources.ranks->gather(
      resources.memory_gb ? std::min(*resources.memory_gb * gigabyte, 0.95 * room) : 0.85 * room);
  return *std::min_element(budgets.begin(), budgets.end());
}

EWLAT_INLINE std::string memory_refusal(const Geometry& box, double budget, const std::string& cure,
                                        const std::function<double(const Geometry&)>& need) {
  const Index side = largest_that_fits(2, 1024, [&](Index n) { return need(Geometry(n)) <= budget; });
  return text("sites = ", box.name(), " needs ", in_gigabytes(need(box)),
              " of memory in each process, but the budget is ", in_gigabytes(budget), ": ", cure,
              side >= 2 ? text("the largest cube that fits is sites = ", side) : "no lattice fits");
}

EWLAT_INLINE void require_room(const Geometry& box, const BosonContent& content) {
  const auto bytes = [&](const Geometry& any) { return boson_bytes(any, content); };
  if (bytes(box) < small_memory) return;
  const double room = available_memory();
  if (bytes(box) > room) throw OutOfMemory(memory_refusal(box, room, "", bytes));
}

#endif

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

/// The needs of bosons alone. Throws InvalidInput if they do not fit.
inline Footprint footprint(const Geometry& box, const Resources& resources = {}, const BosonContent& content = {}) {
  const double budget = detail::memory_budget(resources);
  const auto bytes = [&](const Geometry& any) { return detail::boson_bytes(any, content, resources.room_for); };
  if (bytes(box) > budget) throw InvalidInput(detail::memory_refusal(box, budget, "", bytes));
  return {.bytes = bytes(box), .budget = budget};
}

/// The needs of a BosonicSystem. Throws InvalidInput if it cannot run.
inline Footprint footprint(const Geometry& box, const Model& model, Leapfrog integrator,
                           const Resources& resources = {}, BosonContent content = {}) {
  content.hypercharge = model.bosons.hypercharge();
  detail::Scheme(integrator).check(model.bosons, content);
  return footprint(box, resources, content);
}

}  // namespace EWLAT_SIMD
}  // namespace ewlat
