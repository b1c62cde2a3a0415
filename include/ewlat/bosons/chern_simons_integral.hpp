// Follows N_cs through a sequence of link fields. chern_simons.hpp has the formulas.
#pragma once

#include <ewlat/bosons/chern_simons.hpp>
#include <ewlat/lattice/simd_loop.hpp>
#include <utility>

namespace ewlat::detail::inline EWLAT_SIMD {

class ChernSimonsIntegral {
 public:
  /// The loop must have a reach of 2.
  explicit ChernSimonsIntegral(SimdLoop loop);

  /// The memory for each site of the slab.
  static constexpr double site_bytes = 6 * sizeof(SU2Link<SimdReal>) + 4 * sizeof(BothForms<SU2Algebra<SimdReal>>);

  /// Takes `u` as the present field, at which N_cs is `value`.
  void restart(const GaugeField<SimdReal>& u, BothForms<double> value = {}) {
    step_to(u);
    value_ = value;
  }

  /// Adds the step from the present field to `u`, whose halo must be up to date.
  void step_to(const GaugeField<SimdReal>& u);

  [[nodiscard]] const BothForms<double>& value() const { return value_; }

 private:
  template <Axis i>
  BothForms<double> change_along(const GaugeField<SimdReal>& u) {
    loop_.for_each([&](SimdSite x) { b_[x] = magnetic_field(u, uu_, x, i); });
    if (i == axis_z) loop_.update_halo(b_);
    return loop_.sum([&](SimdSite x) {
      const auto b = on_link(u, b_, x, i);
      return chern_simons_change(std::exchange(last_u_[i][x], u[i][x]), u[i][x], std::exchange(last_b_[i][x], b) + b);
    });
  }

  SimdLoop loop_;
  GaugeField<SimdReal> uu_;
  GaugeField<SimdReal> last_u_;
  MagneticComponent<SimdReal> b_;
  MagneticField<SimdReal> last_b_;
  BothForms<double> value_;
};

/// The same for plain links, which it packs.
class PlainChernSimonsIntegral {
 public:
  explicit PlainChernSimonsIntegral(const Geometry& box);

  void restart(const GaugeField<>& u, BothForms<double> value = {});
  void step_to(const GaugeField<>& u);
  [[nodiscard]] const BothForms<double>& value() const { return integral_.value(); }

 private:
  SimdLoop loop_;
  GaugeField<SimdReal> u_;
  ChernSimonsIntegral integral_;
};

#if EWLAT_DEFINITIONS

EWLAT_INLINE ChernSimonsIntegral::ChernSimonsIntegral(SimdLoop loop)
    : loop_(std::move(loop)), uu_(loop_.slab()), last_u_(loop_.slab()), b_(loop_.slab()), last_b_(loop_.slab()) {}

EWLAT_INLINE void ChernSimonsIntegral::step_to(const GaugeField<SimdReal>& u) {
  loop_.for_each([&](SimdSite x) {
#pragma GCC unroll 3
    for (const Axis j : axes) uu_[j][x] = double_link(u, x, j);
  });
  loop_.update_halo(uu_);
  value_ = value_ + change_along<axis_x>(u) + change_along<axis_y>(u) + change_along<axis_z>(u);
}

EWLAT_INLINE PlainChernSimonsIntegral::PlainChernSimonsIntegral(const Geometry& box)
    : loop_(box), u_(loop_.slab()), integral_(loop_) {}

EWLAT_INLINE void PlainChernSimonsIntegral::restart(const GaugeField<>& u, BothForms<double> value) {
  loop_.pack(u, u_);
  integral_.restart(u_, value);
}

EWLAT_INLINE void PlainChernSimonsIntegral::step_to(const GaugeField<>& u) {
  loop_.pack(u, u_);
  integral_.step_to(u_);
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
