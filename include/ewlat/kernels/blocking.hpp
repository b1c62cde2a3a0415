// The orders in which the rows of a batch are visited, so that they are found in cache. No result depends on them.
#pragma once

#include <algorithm>
#include <ewlat/core/caches.hpp>
#include <ewlat/kernels/packed.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Riding fermions are carried through up to this many steps at once.
inline constexpr int window_steps = 16;

/// An order of all the rows and of several steps, which takes a *strip* of rows through all the steps while it is in
/// cache. Step t of a row comes after step t−1 of its neighbours, which is all that an in-place leapfrog needs. Each
/// step starts one row further on than the last, which closes the periodic ends. A *front* is one layer of each step.
class Wavefront {
 public:
  /// Wide strips fetch a row from memory less often, but steps + 2 layers of a strip should fit into `cache_bytes`.
  Wavefront(const Geometry& box, int steps, Index row_bytes, Index cache_bytes)
      : ny_(box[axis_y]),
        nz_(box[axis_z]),
        steps_(steps),
        strip_(static_cast<int>(std::clamp<Index>(cache_bytes / ((steps + 2) * row_bytes), 8, 20))) {}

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
      const int z = front - 2 * t;
      const int first = strip * strip_ - 2 * t;
      if (z < 0 || z >= nz_) continue;
      for (int y = std::max(0, first); y < std::min(ny_, first + strip_); ++y)
        visit(t, Row{(y + t) % ny_, (z + t) % nz_});
    }
  }

 private:
  [[nodiscard]] int strips() const { return static_cast<int>(divide_up(ny_ + 2 * (steps_ - 1), strip_)); }
  [[nodiscard]] int fronts() const { return nz_ + 2 * (steps_ - 1); }

  int ny_;
  int nz_;
  int steps_;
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
