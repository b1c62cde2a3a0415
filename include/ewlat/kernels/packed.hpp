// How a batch of fields lies in memory: by slot, multiplet, z, y and x, with a field in each SIMD lane. All lanes share
// the links, so there are no shuffles, and no special cases for lattice sizes.
#pragma once

#include <ewlat/algebra/spinor.hpp>
#include <ewlat/core/storage.hpp>
#include <ewlat/fermions/roster.hpp>
#include <ewlat/kernels/hop.hpp>
#include <ewlat/kernels/mixing.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

/// A row of sites along x.
struct Row {
  int y;
  int z;
};

/// A coordinate that is at most one length outside the box, brought back into it.
constexpr int wrapped(int x, int length) { return x < 0 ? x + length : x < length ? x : x - length; }

/// Offsets in two-spinors. Strides are padded to be odd, or neighbouring rows would compete for the same cache sets.
class Layout {
 public:
  Layout(const Geometry& box, const FieldShape& shape)
      : box_(box),
        shape_(shape),
        y_(padded(box[axis_x])),
        z_(padded(y_ * box[axis_y])),
        multiplet_(padded(z_ * box[axis_z]) + 4) {}

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  [[nodiscard]] const FieldShape& shape() const { return shape_; }
  [[nodiscard]] Index stride(Axis j) const { return j == axis_x ? 1 : j == axis_y ? y_ : z_; }
  [[nodiscard]] Index multiplet_stride() const { return multiplet_; }
  [[nodiscard]] Index offset(int slot, int multiplet, Row row) const {
    return (slot * shape_.multiplets() + multiplet) * multiplet_ + row.z * z_ + row.y * y_;
  }
  [[nodiscard]] Index offset(int slot, int multiplet, Site x) const {
    return offset(slot, multiplet, Row{x[axis_y], x[axis_z]}) + x[axis_x];
  }
  [[nodiscard]] RowShape shape_of(Row row) const {
    RowShape near{box_[axis_x], {}, {}};
    for (int d = -2; d <= 2; ++d) {
      near.y[d] = (wrapped(row.y + d, box_[axis_y]) - row.y) * y_;
      near.z[d] = (wrapped(row.z + d, box_[axis_z]) - row.z) * z_;
    }
    return near;
  }
  /// The size of one row in all slots and multiplets, and of a batch.
  [[nodiscard]] Index row_size() const { return Index{box_[axis_x]} * shape_.slots() * shape_.multiplets(); }
  [[nodiscard]] Index size() const { return multiplet_ * shape_.slots() * shape_.multiplets(); }

 private:
  static Index padded(Index stride) { return stride % 16 == 0 ? stride + 1 : stride; }

  Geometry box_;
  FieldShape shape_;
  Index y_;
  Index z_;
  Index multiplet_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
