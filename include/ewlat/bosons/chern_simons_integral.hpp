// Follows N_cs through a sequence of link fields. chern_simons.hpp and plaquette_forms.hpp have the formulas.
#pragma once

#include <ewlat/bosons/plaquette_forms.hpp>
#include <ewlat/lattice/sweep.hpp>
#include <utility>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class ChernSimonsIntegral {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  template <class T>
  using Transient = typename Sweep<Number>::template Transient<T>;

 public:
  /// The loop must have a reach of 2.
  explicit ChernSimonsIntegral(BasicSimdLoop<Number> loop);

  static double bytes(const Sweep<Number>& sweep) {
    constexpr double vector = sizeof(BothForms<SU2Algebra<Real>>);
    return (6 * sizeof(SU2Link<Real>) + 3 * vector) * static_cast<double>(sweep.slab().volume()) +
           (2 * sizeof(PlaneLoops<Real>) + vector) * static_cast<double>(sweep.stored().volume());
  }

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
    const auto squares = [&](int y) {
      sweep_.for_each(y, [&](At x) { plaquettes_[i][x] = plaquette(u, x, j, k); });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, plaquettes_[i]);
    };
    const auto oblongs = [&](int y) {
      sweep_.for_each(y, [&](At x) { loops_[x] = with_neighbours(u, plaquettes_[i], x, j, k); });
      if (i != axis_z) sweep_.update_halo(y, Side::both, 1, loops_);
    };
    const auto corners = [&](int y) {
      sweep_.for_each(y, [&](At x) { corners_[x] = at_corners(u, loops_, x, j, k); });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, corners_);
    };
    const auto field = [&](int y) {
      sweep_.for_each(y, [&](At x) { b_[x] = magnetic_field(u, corners_, x, j, k); });
      if (i == axis_z) sweep_.update_halo(y, Side::both, 2, b_);
    };
    auto rows = sweep_.template row_sums<BothForms<Real>>();
    const auto change = [&](int y) {
      sweep_.sum(y, rows, [&](At x) {
        ask_ahead(x, last_u_[i], last_b_[i]);
        const auto b = on_link(u, b_, x, i);
        return chern_simons_change(std::exchange(last_u_[i][x], u[i][x]), u[i][x], std::exchange(last_b_[i][x], b) + b);
      });
    };
    constexpr int along = i == axis_y ? 1 : 0;  // whether the sweep goes along i, or within the plaquettes' plane
    constexpr int within = 1 - along;
    sweep_.run(Stage{0, 0, squares}, Stage{within, 0, oblongs}, Stage{within, within, corners}, Stage{within, 0, field},
               Stage{along, 2 * along, change});
    return sweep_.total(rows);
  }

  Sweep<Number> sweep_;
  Plaquettes<Real> plaquettes_;
  GaugeField<Real> last_u_;
  MagneticField<Real> last_b_;
  Transient<PlaneLoops<Real>> loops_;
  Transient<PlaneLoops<Real>> corners_;
  Transient<BothForms<SU2Algebra<Real>>> b_;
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
    : sweep_(std::move(loop)),
      plaquettes_(sweep_.slab()),
      last_u_(sweep_.slab()),
      last_b_(sweep_.slab()),
      loops_(sweep_),
      corners_(sweep_),
      b_(sweep_) {}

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
