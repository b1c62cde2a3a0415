// Takes packed links through the drift of cp_odd_motion.hpp. It sees the scalars only through θ, so it is compiled once
// for all theories.
#pragma once

#include <ewlat/bosons/cp_odd_motion.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/lattice/sweep.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class CpOddLinks {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  template <class T>
  using Transient = typename Sweep<Number>::template Transient<T>;

 public:
  CpOddLinks(Sweep<Number> sweep, double g2);

  static double bytes(const Sweep<Number>& sweep) {
    return 2 * sizeof(Real) * static_cast<double>(sweep.slab().volume()) +
           (sizeof(SU2Link<Real>) + 5 * sizeof(SU2Algebra<Real>)) * static_cast<double>(sweep.stored().volume());
  }

  /// Sets θ(x) = formula(x), for the calls below.
  template <std::invocable<At> Formula>
  void set_theta(const Formula& formula) {
    sweep_.loop().for_each([&](At x) {
      theta_[x] = formula(x);
      density_[x] = 0;
    });
    sweep_.loop().update_halo(1, theta_);
  }

  /// Moves the links from step n to n+1, with one layer of their halo, and changes E as that demands. The directions
  /// take their turns in the order x, y, z, or in the reverse. The two must alternate: a fixed order would be of
  /// first order.
  void drift(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt, bool reversed);

  /// The change of N_cs at each site in that step, which is the derivative of its action by θ(x).
  [[nodiscard]] const Lattice<Real>& density() const { return density_; }

  /// The electric energy Σ (E − g²b/8π²)²/2g², less Σ E²/2g².
  double energy_shift(const GaugeField<Real>& u, const LinkField<SU2Algebra<Real>>& e);

 private:
  // The stages of one direction's turn. Each needs neighbouring sheets either if i is y, or if it is not.

  template <Axis i>
  static constexpr int along = i == axis_y ? 1 : 0;
  template <Axis i>
  static constexpr int within = 1 - along<i>;

  template <Axis i>
  auto squares(const GaugeField<Real>& u) {
    const auto work = [&](int y) {
      sweep_.for_each(y, [&](At x) { plaquette_.set(x, plaquette(u, x, next(i), next(next(i)))); });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, plaquette_);
    };
    return Stage{0, 0, work};
  }

  template <Axis i>
  auto field(const GaugeField<Real>& u) {
    const auto work = [&](int y) {
      sweep_.for_each(y, [&](At x) { b_.set(x, clover(u, plaquette_, x, next(i), next(next(i)))); });
      if (i == axis_z) sweep_.update_halo(y, Side::above, 1, b_);
    };
    return Stage{within<i>, 0, work};
  }

  template <Axis i>
  auto turn(Lattice<SU2Link<Real>>& u, Lattice<SU2Algebra<Real>>& e, double dt) {
    const auto work = [&, scale = Real(gamma() * dt), half_dt = Real(dt / 2), by_dt = Real(4 / dt)](int y) {
      sweep_.for_each(y, [&](At x) {
        const auto ends = link_ends(u, theta_, b_, x, i);
        const SU2Link<Real> w = cp_odd_turn(half_dt * e[x], {scale * ends[0], scale * ends[1]});
        e[x] += by_dt * cross(scale * ends[0], vec(w));
        at_start_.set(x, vec(w));
        at_end_.set(x, rotate(adjoint(u[x]), vec(w)));
        u[x] = kept_unitary(w * u[x]);
      });
      sweep_.update_halo(y, Side::both, 1, u);
      i == axis_z ? sweep_.update_halo(y, Side::below, 1, at_end_)
                  : sweep_.update_halo(y, Side::above, 1, at_start_, at_end_);
    };
    return Stage{0, along<i>, work};
  }

  template <Axis i, Axis j = next(i), Axis k = next(j)>
  auto push_near(const GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e) {
    const auto work = [&, factor = Real(gamma())](int y) {
      const auto both_links = [&](At x) { return at_start_[x] + at_end_[x - i]; };
      const auto weight = [&](At x) { return std::as_const(theta_)[x] * both_links(x); };
      sweep_.for_each(y, [&](At x) {
        density_[x] += over_8pi2 * dot(both_links(x), b_[x]);
        const PlaquettePush<Real> push = plaquette_push(u, plaquette_[x], weight, x, j, k);
        e[j][x] += factor * push.near_j;
        e[k][x] += factor * push.near_k;
        far_j_.set(x, push.far_j);
        far_k_.set(x, push.far_k);
      });
      if (i != axis_z) sweep_.update_halo(y, Side::below, 1, k == axis_z ? far_j_ : far_k_);
    };
    return Stage{along<i>, within<i>, work};
  }

  template <Axis i, Axis j = next(i), Axis k = next(j)>
  auto push_far(LinkField<SU2Algebra<Real>>& e) {
    const auto work = [&, factor = Real(gamma())](int y) {
      sweep_.for_each(y, [&](At x) {
        e[j][x] += factor * far_j_[x - k];
        e[k][x] += factor * far_k_[x - j];
      });
    };
    return Stage{within<i>, 0, work};
  }

  template <Axis... i>
  void drift_along(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt) {
    (sweep_.run(squares<i>(u), field<i>(u), turn<i>(u[i], e[i], dt), push_near<i>(u, e), push_far<i>(e)), ...);
  }

  template <Axis i>
  double energy_shift_along(const GaugeField<Real>& u, const Lattice<SU2Algebra<Real>>& e) {
    auto rows = sweep_.template row_sums<Real>();
    const auto add_up = [&](int y) {
      sweep_.sum(y, rows, [&](At x) {
        const auto ends = link_ends(u[i], theta_, b_, x, i);
        const SU2Algebra<Real> shift = 2 * gamma() * (ends[0] + ends[1]);
        return 0.5 / g2_ * dot(shift, shift - 2 * e[x]);
      });
    };
    sweep_.run(squares<i>(u), field<i>(u), Stage{0, along<i>, add_up});
    return sweep_.total(rows);
  }

  /// g²/32π².
  [[nodiscard]] double gamma() const { return g2_ * over_8pi2 / 4; }

  Sweep<Number> sweep_;
  double g2_;
  Lattice<Real> theta_;
  Lattice<Real> density_;
  Transient<SU2Link<Real>> plaquette_;
  Transient<SU2Algebra<Real>> b_;
  Transient<SU2Algebra<Real>> at_start_;  ///< w, of the turn of the link that starts at x
  Transient<SU2Algebra<Real>> at_end_;    ///< the same as seen from its other end
  Transient<SU2Algebra<Real>> far_j_;
  Transient<SU2Algebra<Real>> far_k_;
};

#if EWLAT_DEFINITIONS

template <std::floating_point Number>
CpOddLinks<Number>::CpOddLinks(Sweep<Number> sweep, double g2)
    : sweep_(std::move(sweep)),
      g2_(g2),
      theta_(sweep_.slab(), 0),
      density_(theta_),
      plaquette_(sweep_),
      b_(sweep_),
      at_start_(b_),
      at_end_(b_),
      far_j_(b_),
      far_k_(b_) {}

template <std::floating_point Number>
void CpOddLinks<Number>::drift(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt, bool reversed) {
  reversed ? drift_along<axis_z, axis_y, axis_x>(u, e, dt) : drift_along<axis_x, axis_y, axis_z>(u, e, dt);
}

template <std::floating_point Number>
double CpOddLinks<Number>::energy_shift(const GaugeField<Real>& u, const LinkField<SU2Algebra<Real>>& e) {
  return energy_shift_along<axis_x>(u, e[axis_x]) + energy_shift_along<axis_y>(u, e[axis_y]) +
         energy_shift_along<axis_z>(u, e[axis_z]);
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
