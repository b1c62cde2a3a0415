// The site of a SIMD loop, which stands for one site of the box in each lane. simd_loop.hpp gives the layout.
#pragma once

#include <ewlat/core/simd.hpp>
#include <ewlat/lattice/geometry.hpp>
#include <type_traits>

namespace ewlat {
inline namespace EWLAT_SIMD {

/// Like a Site, it has the neighbours x + j and x − j. It indexes packed fields, and no others.
class SimdSite {
 public:
  /// Site `at` of the slab, whose layers lie at these heights in the box.
  SimdSite(Site at, const SimdReal* heights) : at_(at), heights_(heights) {}

  /// The coordinate in each lane.
  [[nodiscard]] SimdReal operator[](Axis j) const { return j == axis_z ? heights_[at_[j]] : SimdReal(at_[j]); }
  /// The place in the storage of a packed field.
  [[nodiscard]] Index index() const { return at_.index(); }

  friend SimdSite operator+(SimdSite x, Axis j) { return {x.at_ + j, x.heights_}; }
  friend SimdSite operator-(SimdSite x, Axis j) { return {x.at_ - j, x.heights_}; }

 private:
  friend class SimdLoop;

  Site at_;
  const SimdReal* heights_;
};

}  // namespace EWLAT_SIMD

/// The site at which a formula in numbers of this type is taken.
template <Scalar Real>
using SiteOf = std::conditional_t<std::floating_point<Real>, Site, SimdSite>;

namespace detail {

template <class T>
concept MadeOfBatches = (alignof(T) >= alignof(SimdReal));

}  // namespace detail
}  // namespace ewlat
