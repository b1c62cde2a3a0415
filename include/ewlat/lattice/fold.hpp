// How bosons use SIMD. The box is cut along z into one slab for each lane, and the slabs are laid on top of each
// other. A folded field is an ordinary Lattice whose values are made of batches, so a formula written for doubles
// runs on it unchanged. Two planes of halo above and below the slab stand in for its neighbours; where the lanes do
// not divide L₃, the last slabs run on periodically and hold copies.
#pragma once

#include <ewlat/core/simd.hpp>
#include <ewlat/lattice/lattice.hpp>

namespace ewlat::detail {

class Fold {
 public:
  static constexpr int width = lanes<double>;
  static constexpr int halo = 2;

  explicit Fold(const Geometry& box)
      : box_(box),
        planes_(static_cast<int>(divide_up(box[axis_z], width))),
        slab_(box[axis_x], box[axis_y], planes_ + 2 * halo),
        heights_(slab_[axis_z]) {
    for (int plane = 0; plane < slab_[axis_z]; ++plane) {
      for (int lane = 0; lane < width; ++lane) {
        heights_[plane][lane] = static_cast<int>(modulo(lane * planes_ + plane - halo, box[axis_z]));
      }
    }
  }

  /// The geometry of a folded field.
  [[nodiscard]] const Geometry& slab() const { return slab_; }

  /// Calls visit(x) at the sites of the slab, halo excepted.
  template <class Visit>
  void for_each(const Visit& visit) const {
    visit_rows(slab_, inner_rows(), visit);
  }

  /// The sum of term(x) over the box, as a Plain value, in an order that does not depend on the SIMD width.
  template <class Plain, class Term>
  [[nodiscard]] Plain sum(const Term& term) const {
    const auto rows = reduce_each_row(slab_, inner_rows(), term, std::plus<>{});
    Plain total{};
    for (Index row = 0; row < all_rows(box_).size(); ++row) {
      total = total + get_lane<Plain>(rows[row % inner_rows().size()], static_cast<int>(row / inner_rows().size()));
    }
    return total;
  }

  /// The values of a plain field that site x of the slab stands for.
  template <class Packed, class Plain>
  [[nodiscard]] Packed pack_site(const Lattice<Plain>& from, Site x) const {
    Packed value;
    for (int lane = 0; lane < width; ++lane) {
      set_lane(value, lane, from[box_.site(x[axis_x], x[axis_y], heights_[x[axis_z]][lane])]);
    }
    return value;
  }

  /// Copies a plain field to a folded one, halo included.
  template <class Plain, class Packed>
  void pack(const Lattice<Plain>& from, Lattice<Packed>& to) const {
    for_each_site(slab_, [&](Site x) { to[x] = pack_site<Packed>(from, x); });
  }

  /// Copies the value at site x of the slab to the sites of a plain field that it stands for.
  template <class Packed, class Plain>
  void unpack_site(const Packed& value, Site x, Lattice<Plain>& to) const {
    for (int lane = 0, z = x[axis_z] - halo; z < box_[axis_z]; ++lane, z += planes_) {
      to[box_.site(x[axis_x], x[axis_y], z)] = get_lane<Plain>(value, lane);
    }
  }

  template <class Packed, class Plain>
  void unpack(const Lattice<Packed>& from, Lattice<Plain>& to) const {
    for_each([&](Site x) { unpack_site(from[x], x, to); });
  }

  template <class Plain, class Packed>
  void pack(const LinkField<Plain>& from, LinkField<Packed>& to) const {
    for (const Axis j : axes) pack(from[j], to[j]);
  }
  template <class Packed, class Plain>
  void unpack(const LinkField<Packed>& from, LinkField<Plain>& to) const {
    for (const Axis j : axes) unpack(from[j], to[j]);
  }

  /// Brings the halos of the fields up to date, to `depth` planes.
  template <class... Packed>
  void fill_halos(int depth, Lattice<Packed>&... fields) const {
    const Index area = Index{slab_[axis_x]} * slab_[axis_y];
    parallel_for(2 * depth, 2 * depth * area, [&](Index i) {
      const auto plane = static_cast<int>(i < depth ? halo - 1 - i : halo + planes_ + i - depth);
      (fill_plane(fields.values(), plane, area), ...);
    });
  }

 private:
  [[nodiscard]] Range inner_rows() const {
    return {Index{halo} * slab_[axis_y], Index{halo + planes_} * slab_[axis_y]};
  }

  template <class Packed>
  void fill_plane(std::span<Packed> values, int plane, Index area) const {
    constexpr Index components = sizeof(Packed) / sizeof(Batch<double>);
    std::array<Index, width> source{};  // where each lane's first number comes from
    for (int lane = 0; lane < width; ++lane) {
      const int z = heights_[plane][lane];
      source[lane] = (z % planes_ + halo) * area * components * width + z / planes_;
    }
    for (Index i = 0; i < area * components * width; i += width) {
      for (int lane = 0; lane < width; ++lane) {
        set_number(values[plane * area], i + lane, number<double>(values[0], source[lane] + i));
      }
    }
  }

  Geometry box_;
  int planes_;
  Geometry slab_;
  std::vector<std::array<int, width>> heights_;  ///< the z in the box of each plane of the slab, by lane
};

}  // namespace ewlat::detail
