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
  /// Site `at` of the slab, whose layers lie at these heights in the box.
  BasicSimdSite(Site at, const Real* heights) : at_(at), heights_(heights) {}

  /// The coordinate in each lane.
  [[nodiscard]] Real operator[](Axis j) const { return j == axis_z ? heights_[at_[j]] : Real(at_[j]); }
  /// The place in the storage of a packed field.
  [[nodiscard]] Index index() const { return at_.index(); }

  friend BasicSimdSite operator+(BasicSimdSite x, Axis j) { return {x.at_ + j, x.heights_}; }
  friend BasicSimdSite operator-(BasicSimdSite x, Axis j) { return {x.at_ - j, x.heights_}; }

 private:
  template <std::floating_point>
  friend class BasicSimdLoop;
  friend class Sweep<Number>;

  Site at_;
  const Real* heights_;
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
