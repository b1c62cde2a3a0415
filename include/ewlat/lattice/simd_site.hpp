// The site of a SIMD loop, which stands for one site of the box in each lane. simd_loop.hpp gives the layout.
#pragma once

#include <ewlat/core/simd.hpp>
#include <ewlat/lattice/geometry.hpp>
#include <type_traits>

namespace ewlat {
namespace detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class Sweep;

/// Like a Site, it has the neighbours x + j and x − j. It indexes packed fields, and no others.
template <std::floating_point Number>
class BasicSimdSite {
  using Real = Batch<Number>;

 public:
  /// How the slabs of the lanes make up the box.
  struct Stack {
    const Real* heights;              ///< the z in the box of each layer
    const LaneOrder<Number>* shifts;  ///< shifts[n] gives each lane the slab that lies n further up
    int period;                       ///< of those
  };

  BasicSimdSite(Site at, Stack stack) : at_(at), stack_(stack) {}

  /// The coordinate in each lane.
  [[nodiscard]] Real operator[](Axis j) const { return j == axis_z ? read(stack_.heights[at_[j]]) : Real(at_[j]); }
  /// The place in the storage of a packed field.
  [[nodiscard]] Index index() const { return at_.index(); }
  /// The value at this site, from what is stored at that place.
  template <class Packed>
  [[nodiscard]] Packed read(const Packed& stored) const {
    return left_layer_ ? permuted_parts(stored, stack_.shifts[shift_]) : stored;
  }

  friend BasicSimdSite operator+(BasicSimdSite x, Axis j) {
    x.at_ = x.at_ + j;
    if (j == axis_z) x.shift_by(x.at_[j] == 0 ? 1 : 0);
    return x;
  }
  friend BasicSimdSite operator-(BasicSimdSite x, Axis j) {
    if (j == axis_z) x.shift_by(x.at_[j] == 0 ? x.stack_.period - 1 : 0);
    x.at_ = x.at_ - j;
    return x;
  }

 private:
  template <std::floating_point>
  friend class BasicSimdLoop;
  friend class Sweep<Number>;

  void shift_by(int slabs) {
    shift_ += shift_ + slabs < stack_.period ? slabs : slabs - stack_.period;
    left_layer_ = true;
  }

  Site at_;
  Stack stack_;
  int shift_ = 0;
  bool left_layer_ = false;  ///< which the compiler knows, so that a read within the layer costs nothing more
};

}  // namespace detail::inline EWLAT_SIMD

inline namespace EWLAT_SIMD {

using SimdSite = detail::BasicSimdSite<double>;

}  // namespace EWLAT_SIMD

/// The site at which a formula in numbers of this type is taken.
template <Scalar Real>
using SiteOf = std::conditional_t<std::floating_point<Real>, Site, detail::BasicSimdSite<detail::NumberOf<Real>>>;

namespace detail {

template <class T>
concept MadeOfBatches = (alignof(T) >= alignof(SimdReal));

}  // namespace detail
}  // namespace ewlat
