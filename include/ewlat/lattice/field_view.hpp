// Reads a field in doubles at the sites of the box, whether it is stored plain or packed.
#pragma once

#include <ewlat/lattice/lattice.hpp>

namespace ewlat::detail {

/// Where the values of a packed field lie: see simd_loop.hpp. A plain field has one lane.
struct Packing {
  int lanes;
  int layers;  ///< of each slab
  int halo;    ///< the layers below it
  bool in_float;
};

/// for_each_site(), with y as the slowest coordinate. The lanes of a packed field are then read while it is in cache.
template <std::invocable<Site> Visit>
void for_each_site_by_sheets(const Geometry& box, const Visit& visit) {
  parallel_for(box[axis_y], box.volume(), [&](Index y) {
    for (Index row = y; row < all_rows(box).end; row += box[axis_y]) visit_row(box, row, visit);
  });
}

/// It owns nothing. T consists of doubles.
template <class T>
class FieldView {
 public:
  FieldView(const Lattice<T>& plain)  // NOLINT(google-explicit-constructor)
      : FieldView(plain.geometry(), {1, plain.geometry()[axis_z], 0, false}, plain.values().data()) {}
  FieldView(const Geometry& box, const Packing& packing, const void* numbers)
      : box_(box), packing_(packing), numbers_(numbers) {}

  [[nodiscard]] const Geometry& geometry() const { return box_; }

  T operator[](Site x) const { return packing_.in_float ? read<float>(x) : read<double>(x); }

  /// The field whose value at x is formula(value at x).
  template <std::invocable<T> Formula>
  [[nodiscard]] Lattice<ValueOf<Formula, T>> map(const Formula& formula) const {
    Lattice<ValueOf<Formula, T>> field(Unfilled{}, box_);
    for_each_site_by_sheets(box_, [&](Site x) { field[x] = formula((*this)[x]); });
    return field;
  }
  [[nodiscard]] Lattice<T> copy() const {
    return map([](const T& value) { return value; });
  }

 private:
  template <std::floating_point Number>
  [[nodiscard]] T read(Site x) const {
    constexpr Index parts = count_of<double, T>;
    const int lane = x[axis_z] / packing_.layers;
    const Index place = x.index() + Index{box_[axis_x]} * box_[axis_y] * (packing_.halo - lane * packing_.layers);
    const Number* first = static_cast<const Number*>(numbers_) + place * parts * packing_.lanes + lane;
    T value;
#pragma GCC unroll 4
    for (Index c = 0; c < parts; ++c) set_number<double>(value, c, first[c * packing_.lanes]);
    return value;
  }

  Geometry box_;
  Packing packing_;
  const void* numbers_;
};

template <class T>
using LinkView = std::array<FieldView<T>, 3>;

template <class T>
LinkField<T> copy_of(const LinkView<T>& view) {
  return LinkField<T>({view[axis_x].copy(), view[axis_y].copy(), view[axis_z].copy()});
}

}  // namespace ewlat::detail
