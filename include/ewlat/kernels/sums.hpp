// Sums that grow while the rows of the batches are visited. Each is finished in a fixed order, so that no result
// depends on the blocking, the threads, or where a run pauses.
#pragma once

#include <ewlat/kernels/rows.hpp>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Sums over the lattice, for each field. A row is summed in the fields' precision, and the rows in double.
template <std::floating_point Real>
class RowTallies {
 public:
  RowTallies(const Geometry& box, Index fields)
      : ny_(box[axis_y]),
        rows_(all_rows(box).size()),
        fields_(fields),
        tallies_(divide_up(fields, lanes<Real>) * rows_, FieldTally<Batch<Real>>{}) {}

  FieldTally<Batch<Real>>& operator()(Index batch, Row row) { return tallies_[batch * rows_ + row.y + ny_ * row.z]; }

  [[nodiscard]] FieldTallies by_field() const {
    FieldTallies sums(fields_);
    const Index batches = divide_up(fields_, lanes<Real>);
    parallel_for(batches, batches * rows_, [&](Index b) {
      std::array<FieldTally<>, lanes<Real>> sum{};
      for (Index row = 0; row < rows_; ++row) {
        for (int lane = 0; lane < lanes<Real>; ++lane)
          sum[lane] += get_lane<FieldTally<>, Real>(tallies_[b * rows_ + row], lane);
      }
      std::copy_n(sum.begin(), std::min<Index>(lanes<Real>, fields_ - b * lanes<Real>), &sums[b * lanes<Real>]);
    });
    return sums;
  }

 private:
  Index ny_;
  Index rows_;
  Index fields_;
  Storage<FieldTally<Batch<Real>>> tallies_;
};

/// Sums over the fields, `count` for each site of a tile. The lanes are summed once, at the end.
template <std::floating_point Real, class Packed>
class TileSums {
 public:
  TileSums(const Geometry& box, const std::vector<Row>& rows, int count)
      : box_(box), rows_(rows), count_(count), sums_(count * rows.size() * box[axis_x], Packed{}) {}

  /// `count` rows of sums, one after the other. It is null if there are none.
  Packed* row(Index i) { return sums_.empty() ? nullptr : &sums_[i * count_ * box_[axis_x]]; }

  /// Calls store(c, x, sum) with sum c of each site, as the like value of doubles.
  template <class Plain, class Store>
  void finish(const Store& store) const {
    for (Index i = 0; i < count_ * std::ssize(rows_); ++i) {
      for (int x = 0; x < box_[axis_x]; ++x) {
        store(static_cast<int>(i % count_), box_.site(x, rows_[i / count_].y, rows_[i / count_].z),
              sum_lanes<Plain, Real>(sums_[i * box_[axis_x] + x]));
      }
    }
  }

 private:
  const Geometry& box_;
  const std::vector<Row>& rows_;
  int count_;
  Storage<Packed> sums_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
