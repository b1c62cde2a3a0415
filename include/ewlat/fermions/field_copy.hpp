// One field of an ensemble outside its batch, as FieldStore::copy_out gives it and a checkpoint stores it.
#pragma once

#include <ewlat/algebra/spinor.hpp>
#include <ewlat/fermions/roster.hpp>
#include <ewlat/lattice/lattice.hpp>
#include <span>
#include <vector>

namespace ewlat::detail {

class FieldCopy {
 public:
  /// For numbers of `number_bytes` each: floats or doubles.
  FieldCopy(const Roster& roster, Index number_bytes)
      : roster_(roster),
        floats_(number_bytes == sizeof(float)),
        bytes_(roster.geometry().volume() * roster.shape().slots() * roster.shape().multiplets() * components *
               number_bytes) {}

  [[nodiscard]] std::span<std::byte> bytes() { return bytes_; }

  /// The extents of an array of so many fields.
  [[nodiscard]] std::vector<Index> shape_of(Index fields) const {
    const Geometry& box = roster_.geometry();
    return {fields,    roster_.shape().slots(), roster_.shape().multiplets(), box[axis_z], box[axis_y], box[axis_x],
            components};
  }

  /// Step n of the copy, which is of this field of the roster, and has both sublattices.
  template <int Nflavour>
  [[nodiscard]] Lattice<WilsonFermion<Nflavour>> level(Index field, Index n) const {
    const FieldShape& shape = roster_.shape();
    const Index sector = roster_.role(field).sector;
    const auto parity = static_cast<int>(n % 2);
    return make_lattice(roster_.geometry(), [&](Site x) {
      WilsonFermion<Nflavour> psi;
      for (int multiplet = 0; multiplet < shape.multiplets(); ++multiplet) {
        auto& species = multiplet < shape.families ? psi.doublet : psi.singlet;
        species[sector * shape.families + multiplet % shape.families] = {spinor(shape.slot(parity, 1), multiplet, x),
                                                                         spinor(shape.slot(parity, -1), multiplet, x)};
      }
      return psi;
    });
  }

 private:
  static constexpr Index components = count_of<double, TwoSpinor<>>;

  [[nodiscard]] TwoSpinor<> spinor(int slot, int multiplet, Site x) const {
    const Index start =
        components * ((slot * roster_.shape().multiplets() + multiplet) * roster_.geometry().volume() + x.index());
    TwoSpinor<> value;
    for (Index c = 0; c < components; ++c) {
      set_number(value, c, floats_ ? number<float>(bytes_[0], start + c) : number<double>(bytes_[0], start + c));
    }
    return value;
  }

  const Roster& roster_;
  bool floats_;
  std::vector<std::byte> bytes_;
};

}  // namespace ewlat::detail
