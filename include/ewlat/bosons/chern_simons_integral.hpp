// Follows N_cs through a sequence of link fields. chern_simons.hpp and plaquette_forms.hpp have the formulas.
#pragma once

#include <ewlat/bosons/plaquette_forms.hpp>
#include <ewlat/lattice/simd_loop.hpp>
#include <utility>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class ChernSimonsIntegral {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;

 public:
  /// The loop must have a reach of 2.
  explicit ChernSimonsIntegral(BasicSimdLoop<Number> loop);

  /// The memory for each site of the slab.
  static constexpr double site_bytes =
      6 * sizeof(SU2Link<Real>) + sizeof(Neighbourly<Real>) + 4 * sizeof(BothForms<SU2Algebra<Real>>);

  /// Takes `u` as the present field, at which N_cs is `value`.
  void restart(const GaugeField<Real>& u, BothForms<double> value = {}) {
    step_to(u);
    value_ = value;
  }

  /// Adds the step from the present field to `u`, whose halo must be up to date one layer deep.
  void step_to(const GaugeField<Real>& u);

  [[nodiscard]] const BothForms<double>& value() const { return value_; }

  /// Those of the present field, with one layer of their halo below.
  [[nodiscard]] const Plaquettes<Real>& plaquettes() const { return plaquettes_; }

 private:
  template <Axis i>
  BothForms<double> change_along(const GaugeField<Real>& u) {
    constexpr Axis j = next(i);
    constexpr Axis k = next(j);
    loop_.for_each([&](At x) { plaquettes_[i][x] = plaquette(u, x, j, k); });
    if (i != axis_z) loop_.update_halo(Side::below, 1, plaquettes_[i]);
    loop_.for_each([&](At x) { loops_[x] = with_neighbours(u, plaquettes_[i], x, j, k); });
    if (i != axis_z) loop_.update_halo(1, loops_);
    loop_.for_each([&](At x) { b_[x] = magnetic_field(u, loops_, x, j, k); });
    if (i == axis_z) loop_.update_halo(b_);
    return loop_.sum([&](At x) {
      const auto b = on_link(u, b_, x, i);
      return chern_simons_change(std::exchange(last_u_[i][x], u[i][x]), u[i][x], std::exchange(last_b_[i][x], b) + b);
    });
  }

  BasicSimdLoop<Number> loop_;
  Plaquettes<Real> plaquettes_;
  GaugeField<Real> last_u_;
  Lattice<Neighbourly<Real>> loops_;
  MagneticComponent<Real> b_;
  MagneticField<Real> last_b_;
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
  ChernSimonsIntegral<double> integral_;
};

#if EWLAT_DEFINITIONS

template <std::floating_point Number>
ChernSimonsIntegral<Number>::ChernSimonsIntegral(BasicSimdLoop<Number> loop)
    : loop_(std::move(loop)),
      plaquettes_(loop_.slab()),
      last_u_(loop_.slab()),
      loops_(loop_.slab()),
      b_(loop_.slab()),
      last_b_(loop_.slab()) {}

template <std::floating_point Number>
void ChernSimonsIntegral<Number>::step_to(const GaugeField<Real>& u) {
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
