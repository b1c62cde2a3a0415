// How a batch of fields lies in memory: by slot, plane, z, y and x, with a field in each SIMD lane. All lanes share
// the links, so there are no shuffles, and no special cases for lattice sizes.
#pragma once

#include <cstring>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/core/storage.hpp>
#include <ewlat/fermions/roster.hpp>
#include <ewlat/kernels/hop.hpp>
#include <ewlat/kernels/mixing.hpp>
#include <numbers>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// A row of sites along x.
struct Row {
  int y;
  int z;
};

/// Offsets in two-spinors. Strides are padded to be odd, or neighbouring rows would compete for the same cache sets.
class Layout {
 public:
  Layout(const Geometry& box, const FieldShape& shape)
      : box_(box),
        shape_(shape),
        y_(padded(box[axis_x])),
        z_(padded(y_ * box[axis_y])),
        plane_(padded(z_ * box[axis_z]) + 4) {}

  [[nodiscard]] const Geometry& geometry() const { return box_; }
  [[nodiscard]] const FieldShape& shape() const { return shape_; }
  [[nodiscard]] Index stride(Axis j) const { return j == axis_x ? 1 : j == axis_y ? y_ : z_; }
  [[nodiscard]] Index plane_stride() const { return plane_; }
  [[nodiscard]] Index offset(int slot, int plane, Row row) const {
    return (slot * shape_.planes() + plane) * plane_ + row.z * z_ + row.y * y_;
  }
  [[nodiscard]] Index offset(int slot, int plane, Site x) const {
    return offset(slot, plane, Row{x[axis_y], x[axis_z]}) + x[axis_x];
  }
  [[nodiscard]] RowShape shape_of(Row row) const {
    const Site start = box_.site(0, row.y, row.z);
    const auto to = [&](Site other, Axis j) { return (other[j] - start[j]) * stride(j); };
    return {box_[axis_x], to(start + axis_y, axis_y), to(start - axis_y, axis_y), to(start + axis_z, axis_z),
            to(start - axis_z, axis_z)};
  }
  /// The size of one row in all slots and planes, and of a batch.
  [[nodiscard]] Index row_size() const { return Index{box_[axis_x]} * shape_.slots() * shape_.planes(); }
  [[nodiscard]] Index size() const { return plane_ * shape_.slots() * shape_.planes(); }

 private:
  static Index padded(Index stride) { return stride % 16 == 0 ? stride + 1 : stride; }

  Geometry box_;
  FieldShape shape_;
  Index y_;
  Index z_;
  Index plane_;
};

/// ψ(k) → ψ(x) = Σ_k ψ(k) e^{ikx} along one line, for the antiperiodic k, in place. The plain sum costs about as much
/// as a few time steps, works on all lanes at once, and skips the zeros of a probing member.
template <std::floating_point Real>
class LineTransform {
 public:
  using Spinor = TwoSpinor<Batch<Real>>;

  explicit LineTransform(int length) : length_(length) {
    for (int m = 0; m < 2 * length; ++m) phases_.emplace_back(std::polar(1.0, std::numbers::pi * m / length));
  }

  [[gnu::flatten]] void operator()(Spinor* line, Index stride) {
    static constexpr std::array<char, sizeof(Spinor)> zero{};
    modes_.clear();
    for (int n = 0; n < length_; ++n) {
      const Spinor& amplitude = line[n * stride];
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): taking −0 for a mode does no harm
      if (std::memcmp(&amplitude, zero.data(), zero.size()) != 0) modes_.push_back({amplitude, 2 * n + 1, 0});
    }
    if (modes_.empty()) return;
    for (int x = 0; x < length_; ++x) {
      Spinor sum;
      for (Mode& mode : modes_) {
        const std::complex<Real> phase = phases_[mode.phase];
        sum = sum + Batch<Real>(phase.real()) * mode.amplitude + Batch<Real>(phase.imag()) * times_i(mode.amplitude);
        mode.phase += mode.turn - (mode.phase + mode.turn < 2 * length_ ? 0 : 2 * length_);
      }
      line[x * stride] = sum;
    }
  }

 private:
  struct Mode {
    Spinor amplitude;
    int turn;   ///< k, in units of π/L
    int phase;  ///< kx likewise, mod 2π
  };

  int length_;
  std::vector<std::complex<Real>> phases_;
  std::vector<Mode> modes_;
};

/// Takes a batch from momentum space to position space.
template <std::floating_point Real>
void to_position_space(const Layout& layout, TwoSpinor<Batch<Real>>* batch) {
  const Geometry& box = layout.geometry();
  for (const Axis j : {axis_z, axis_y, axis_x}) {
    LineTransform<Real> transform(box[j]);
    const Axis inner = j == axis_x ? axis_y : axis_x;
    const Axis outer = j == axis_z ? axis_y : axis_z;
    for (Index start = 0; start < layout.size(); start += layout.plane_stride()) {
      for (int b = 0; b < box[outer]; ++b) {
        for (int a = 0; a < box[inner]; ++a) {
          transform(batch + start + b * layout.stride(outer) + a * layout.stride(inner), layout.stride(j));
        }
      }
    }
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
