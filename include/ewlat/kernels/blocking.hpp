// The orders in which the rows of a batch are visited, so that they are found in cache. No result depends on them.
#pragma once

#include <algorithm>
#include <ewlat/kernels/packed.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Riding fermions are carried through up to this many steps at once.
inline constexpr int window_steps = 16;

/// Calls visit(t, row) for every row and each of `steps` steps, in a wavefront that takes a strip of rows through all
/// the steps while it is in cache. Step t of a row comes after step t−1 of its neighbours, which is all that an
/// in-place leapfrog needs. Each step starts one row further on than the last, which closes the periodic ends.
template <class Visit>
void wavefront(const Geometry& box, int steps, Index row_bytes, const Visit& visit) {
  const int ny = box[axis_y];
  const int nz = box[axis_z];
  // Wide strips fetch a row from memory less often; steps + 2 layers of a strip should fit a core's share of the cache.
  constexpr Index cache_bytes = 8 << 20;
  const auto strip = static_cast<int>(std::clamp<Index>(cache_bytes / ((steps + 2) * row_bytes), 6, 20));
  for (int y_front = 0; y_front < ny + 2 * (steps - 1); y_front += strip) {
    for (int z_front = 0; z_front < nz + 2 * (steps - 1); ++z_front) {
      for (int t = 0; t < steps; ++t) {
        const int z = z_front - 2 * t;
        if (z < 0 || z >= nz) continue;
        for (int y = std::max(0, y_front - 2 * t); y < std::min(ny, y_front - 2 * t + strip); ++y) {
          visit(t, Row{(y + t) % ny, (z + t) % nz});
        }
      }
    }
  }
}

/// With back-reaction all batches must take a step together. The rows are cut into tiles, and every batch passes over
/// a tile while that tile's sums over the batches stay in cache.
class Tiling {
 public:
  /// Tiles of up to 8×16 rows; smaller ones if that gives each thread the same number.
  explicit Tiling(const Geometry& box)
      : box_(box), across_y_(divide_up(box[axis_y], 8)), across_z_(divide_up(box[axis_z], 16)) {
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
