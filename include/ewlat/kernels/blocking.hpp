// The orders in which the rows of a batch are visited, so that they are found in cache. No result depends on them.
#pragma once

#include <algorithm>
#include <ewlat/core/caches.hpp>
#include <ewlat/kernels/packed.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Riding fermions are carried through up to this many steps at once, or half as many if they hop over two links.
inline constexpr int window_steps = 16;

/// An order of all the rows and of several steps, which takes a *strip* of rows through all the steps while it is in
/// cache. Step t of a row comes after step t−1 of the rows within its `reach`, which is all that an in-place leapfrog
/// needs. Each step starts that many rows further on than the last, which closes the periodic ends. A *front* is that
/// many layers of each step.
class Wavefront {
 public:
  /// Wide strips fetch a row from memory less often, but the layers of a front should fit into `cache_bytes`.
  Wavefront(const Geometry& box, int steps, int reach, Index row_bytes, Index cache_bytes)
      : ny_(box[axis_y]),
        nz_(box[axis_z]),
        steps_(steps),
        reach_(reach),
        strip_(
            static_cast<int>(std::clamp<Index>(cache_bytes / (row_bytes * (steps + 2) * reach), 4 + 4 * reach, 20))) {}

  /// Calls visit(t, row) for every row and step.
  template <class Visit>
  void run(const Visit& visit) const {
    for (int strip = 0; strip < strips(); ++strip) {
      for (int front = 0; front < fronts(); ++front) run(strip, front, visit);
    }
  }

  /// Calls task(strip, front) for each, on all threads. Each thread has a strip, and stays one front behind the last.
  template <class Task>
  void share(Index sites, const Task& task) const {
    for (int first = 0; first < strips(); first += threads()) {
      const int team = std::min(threads(), strips() - first);
      for (int lead = 0; lead < fronts() + team - 1; ++lead) {
        parallel_for(team, sites * steps_ / fronts(),
                     [&](Index i) { task(first + static_cast<int>(i), lead - static_cast<int>(i)); });
      }
    }
  }

  /// The rows of one front of one strip.
  template <class Visit>
  void run(int strip, int front, const Visit& visit) const {
    for (int t = 0; t < steps_; ++t) {
      const int lean = reach_ * t;
      const int first_y = strip * strip_ - 2 * lean;
      const int first_z = front * reach_ - 2 * lean;
      for (int y = std::max(0, first_y); y < std::min(ny_, first_y + strip_); ++y) {
        for (int z = std::max(0, first_z); z < std::min(nz_, first_z + reach_); ++z)
          visit(t, Row{(y + lean) % ny_, (z + lean) % nz_});
      }
    }
  }

 private:
  [[nodiscard]] int strips() const { return static_cast<int>(divide_up(ny_ + 2 * reach_ * (steps_ - 1), strip_)); }
  [[nodiscard]] int fronts() const { return static_cast<int>(divide_up(nz_ + 2 * reach_ * (steps_ - 1), reach_)); }

  int ny_;
  int nz_;
  int steps_;
  int reach_;
  int strip_;
};

/// With back-reaction all batches must take a step together. The rows are cut into tiles, and every batch passes over
/// a tile while that tile's sums over the batches stay in cache.
class Tiling {
 public:
  /// A tile has 8 layers. It is so narrow that three of them fit into the second-level cache, for the two parts of one
  /// multiplet and with the rows beside them. It is smaller if that gives each thread the same number.
  Tiling(const Geometry& box, Index spinor_bytes)
      : box_(box),
        across_y_(divide_up(
            box[axis_y],
            std::clamp<Index>(Caches::of_this_machine().second / (6 * spinor_bytes * box[axis_x]) - 2, 6, 16))),
        across_z_(divide_up(box[axis_z], 8)) {
    while (tiles() % threads() != 0 && tiles() < Index{8} * threads() && across_z_ < box[axis_z]) ++across_z_;
  }

  [[nodiscard]] Index tiles() const { return across_y_ * across_z_; }

  /// The rows of a tile.
  [[nodiscard]] std::vector<Row> rows(Index tile) const {
    const Range ys = Range{0, box_[axis_y]}.part(tile % across_y_, across_y_);
    const Range zs = Range{0, box_[axis_z]}.part(tile / across_y_, across_z_);
    std::vector<Row> list;
    for (Index z = zs.begin; z < zs.end; ++z) {
      for (Index y = ys.begin; y < ys.end; ++y) list.push_back({static_cast<int>(y), static_cast<int>(z)});
    }
    return list;
  }

 private:
  Geometry box_;
  Index across_y_;
  Index across_z_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
