// Takes packed links through the drift of cp_odd_motion.hpp. It sees the scalars only through θ, so it is compiled once
// for all theories.
#pragma once

#include <ewlat/bosons/cp_odd_motion.hpp>
#include <ewlat/bosons/motion.hpp>
#include <ewlat/lattice/simd_loop.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <std::floating_point Number>
class CpOddLinks {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;
  using Vectors = Lattice<SU2Algebra<Real>>;

 public:
  CpOddLinks(BasicSimdLoop<Number> loop, double g2);

  /// The memory for each site of the slab.
  static constexpr double site_bytes = 2 * sizeof(Real) + sizeof(SU2Link<Real>) + 5 * sizeof(SU2Algebra<Real>);

  /// Sets θ(x) = formula(x), for the calls below.
  template <std::invocable<At> Formula>
  void set_theta(const Formula& formula) {
    loop_.for_each([&](At x) {
      theta_[x] = formula(x);
      density_[x] = 0;
    });
    loop_.update_halo(Side::above, 1, theta_);
  }

  /// Moves the links from step n to n+1, with one layer of their halo, and changes E as that demands. The directions
  /// take their turns in the order x, y, z if n is even and in the reverse if it is odd. A fixed order would be of
  /// first order.
  void drift(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt, Index n);

  /// The change of N_cs at each site in that step, which is the derivative of its action by θ(x).
  [[nodiscard]] const Lattice<Real>& density() const { return density_; }

  /// The electric energy Σ (E − g²b/8π²)²/2g², less Σ E²/2g².
  double energy_shift(const GaugeField<Real>& u, const LinkField<SU2Algebra<Real>>& e);

 private:
  template <Axis i>
  void find_magnetic_field(const GaugeField<Real>& u) {
    constexpr Axis j = next(i);
    constexpr Axis k = next(j);
    loop_.for_each([&](At x) { plaquette_[x] = plaquette(u, x, j, k); });
    if (i != axis_z) loop_.update_halo(Side::below, 1, plaquette_);
    loop_.for_each([&](At x) { b_[x] = clover(u, plaquette_, x, j, k); });
    if (i == axis_z) loop_.update_halo(Side::above, 1, b_);
  }

  template <Axis i>
  void turn(Lattice<SU2Link<Real>>& u, Vectors& e, double dt) {
    const Real scale = g2_ * over_8pi2 / 4 * dt;
    const Real half_dt = dt / 2;
    const Real by_dt = 4 / dt;
    loop_.for_each([&](At x) {
      const auto ends = link_ends(u, theta_, b_, x, i);
      const SU2Link<Real> w = cp_odd_turn(half_dt * e[x], {scale * ends[0], scale * ends[1]});
      e[x] += by_dt * cross(scale * ends[0], vec(w));
      at_start_[x] = vec(w);
      at_end_[x] = rotate(adjoint(u[x]), vec(w));
      u[x] = kept_unitary(w * u[x]);
    });
    loop_.update_halo(1, u);
    i == axis_z ? loop_.update_halo(Side::below, 1, at_end_) : loop_.update_halo(Side::above, 1, at_start_, at_end_);
  }

  template <Axis i>
  void push_across(const GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e) {
    constexpr Axis j = next(i);
    constexpr Axis k = next(j);
    const Real gamma = g2_ * over_8pi2 / 4;
    const auto both_links = [&](At y) { return at_start_[y] + at_end_[y - i]; };
    const auto weight = [&](At y) { return theta_[y] * both_links(y); };
    loop_.for_each([&](At x) {
      density_[x] += over_8pi2 * dot(both_links(x), b_[x]);
      const PlaquettePush<Real> push = plaquette_push(u, plaquette_[x], weight, x, j, k);
      e[j][x] += gamma * push.near_j;
      e[k][x] += gamma * push.near_k;
      far_j_[x] = push.far_j;
      far_k_[x] = push.far_k;
    });
    if (i != axis_z) loop_.update_halo(Side::below, 1, k == axis_z ? far_j_ : far_k_);
    loop_.for_each([&](At x) {
      e[j][x] += gamma * far_j_[x - k];
      e[k][x] += gamma * far_k_[x - j];
    });
  }

  template <Axis... i>
  void drift_along(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt) {
    ((find_magnetic_field<i>(u), turn<i>(u[i], e[i], dt), push_across<i>(u, e)), ...);
  }

  template <Axis i>
  double energy_shift_along(const GaugeField<Real>& u, const Vectors& e) {
    find_magnetic_field<i>(u);
    return loop_.sum([&](At x) {
      const auto ends = link_ends(u[i], theta_, b_, x, i);
      const SU2Algebra<Real> shift = g2_ * over_8pi2 / 2 * (ends[0] + ends[1]);
      return 0.5 / g2_ * dot(shift, shift - 2 * e[x]);
    });
  }

  BasicSimdLoop<Number> loop_;
  double g2_;
  Lattice<Real> theta_;
  Lattice<Real> density_;
  // These belong to the direction whose turn it is.
  Lattice<SU2Link<Real>> plaquette_;
  Vectors b_;
  Vectors at_start_;  ///< w, of the turn of the link that starts at x
  Vectors at_end_;    ///< the same as seen from its other end
  Vectors far_j_;
  Vectors far_k_;
};

#if EWLAT_DEFINITIONS

template <std::floating_point Number>
CpOddLinks<Number>::CpOddLinks(BasicSimdLoop<Number> loop, double g2)
    : loop_(std::move(loop)),
      g2_(g2),
      theta_(loop_.slab(), 0),
      density_(theta_),
      plaquette_(loop_.slab()),
      b_(loop_.slab()),
      at_start_(b_),
      at_end_(b_),
      far_j_(b_),
      far_k_(b_) {}

template <std::floating_point Number>
void CpOddLinks<Number>::drift(GaugeField<Real>& u, LinkField<SU2Algebra<Real>>& e, double dt, Index n) {
  n % 2 == 0 ? drift_along<axis_x, axis_y, axis_z>(u, e, dt) : drift_along<axis_z, axis_y, axis_x>(u, e, dt);
}

template <std::floating_point Number>
double CpOddLinks<Number>::energy_shift(const GaugeField<Real>& u, const LinkField<SU2Algebra<Real>>& e) {
  return energy_shift_along<axis_x>(u, e[axis_x]) + energy_shift_along<axis_y>(u, e[axis_y]) +
         energy_shift_along<axis_z>(u, e[axis_z]);
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
