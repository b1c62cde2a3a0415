// Gradient flow: dΦ/dτ = F_Φ and dU_j/dτ = (iF_j·σ/2)U_j, with the bosons' forces F, and likewise for B. It lowers
// their static energy, and smooths them over about √(8τ) sites. An Euler step is a drift with the forces in place of
// the momenta.
#pragma once

#include <ewlat/bosons/action.hpp>
#include <ewlat/bosons/packed_bosons.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/core/cloned.hpp>
#include <functional>

namespace ewlat::inline EWLAT_SIMD {

/// Flows a copy of some fields. τ is in lattice units.
template <FieldContent Fields>
class GradientFlow {
 public:
  /// Under a potential and any further terms, as they are at time 0.
  template <detail::PotentialFor<Fields> V, detail::FurtherTerm<Fields>... Terms>
  GradientFlow(const Fields& fields, const BosonCouplings& couplings, V potential, Terms... terms)
      : GradientFlow(fields, couplings, 0, 0,
                     detail::Action<Fields, V, Terms...>(couplings, std::move(potential), std::move(terms)...)) {}
  GradientFlow(const Fields& fields, const BosonCouplings& couplings)
      : GradientFlow(fields, couplings, QuarticPotential(couplings)) {}

  /// The fields of one of the library's systems, under its action as it is now. N_cs goes on from that of the system.
  template <class S>
  requires requires(const S& system) { system.action().cp_odd(); }
  explicit GradientFlow(const S& system)
      : GradientFlow(system.fields(), system.model().bosons, system.time(), system.chern_simons(), system.action()) {}

  /// Flows on by this much. progress(fraction) is called before each step.
  void advance(double tau, const std::function<void(double)>& progress = {}) {
    detail::require_within("the flow time", tau, 0.0, longest_ * limits::steps);
    for (double left = tau; left > 0;) {
      if (progress) progress(1 - left / tau);
      left -= step(left / std::ceil(left / next_));
    }
  }

  /// Takes one step of at most this length, and gives its length. One that would raise the energy is taken back, and
  /// tried again at half the length.
  double step(double at_most = HUGE_VAL) {
    detail::require(at_most > 0, "a step of the flow must have a positive length, not ", at_most);
    for (double h = std::min(at_most, next_), first = h;; next_ = h /= 2) {
      bosons_->drift(detail::Turn::exact, h, 0);
      const double after = bosons_->static_energy(time_);
      if (after <= energy_ + 1e-14 * (std::abs(energy_) + rounding_)) {
        energy_ = after;
        tau_ += h;
        next_ = std::min(1.1 * next_, longest_);
        find_force();
        return h;
      }
      if (!std::isfinite(after) || h < 1e-9 * first)
        throw Breakdown("the flow cannot lower the energy: are the fields finite, and does check_force() pass?");
      bosons_->drift(detail::Turn::exact, -h, 0);
    }
  }

  [[nodiscard]] double tau() const { return tau_; }
  /// The static energy.
  [[nodiscard]] double energy() const { return energy_; }
  /// −dE/dτ. It vanishes in a vacuum, and at a saddle point.
  [[nodiscard]] double descent() const { return descent_; }
  /// That of the start, plus its change along the flow.
  [[nodiscard]] double chern_simons() const { return bosons_->chern_simons().improved; }

  [[nodiscard]] Fields fields() const {
    Fields f(box_, hypercharge_);
    bosons_->unpack(f);
    return f;
  }
  /// The forces F, which are the fields' rates of change.
  [[nodiscard]] detail::MomentaOf<Fields> forces() const {
    detail::MomentaOf<Fields> p(box_, hypercharge_);
    bosons_->unpack(p);
    return p;
  }

 private:
  template <class Action>
  GradientFlow(const Fields& fields, const BosonCouplings& couplings, double time, double n_cs, const Action& action)
      : box_((detail::check(couplings), fields.geometry())),
        bosons_(std::make_unique<detail::PackedBosons<Fields, Action, double>>(box_, action, true)),
        hypercharge_(couplings.hypercharge()),
        time_(time),
        // Half of the stable length: the shortest waves then die at once, and none changes its sign.
        longest_(1 / (12 + std::pow(std::max({couplings.am_h, couplings.am_z(), action.content().largest_mass}), 2))),
        rounding_(static_cast<double>(box_.volume()) / couplings.g2) {
    detail::require_hypercharge_for("these fields include", fields.b.has_value(), couplings);
    bosons_->pack(fields, detail::MomentaOf<Fields>(box_), {n_cs, n_cs});
    energy_ = bosons_->static_energy(time_);
    detail::require(std::isfinite(energy_), "the fields to flow are not finite");
    find_force();
  }

  void find_force() {
    bosons_->stop();
    bosons_->kick(time_, 1);
    descent_ = 2 * bosons_->kinetic_energy();
  }

  Geometry box_;
  detail::Cloned<detail::MovingBosons<Fields>> bosons_;
  bool hypercharge_;
  double time_;
  double longest_;
  double rounding_;  ///< the size of the terms that cancel in the magnetic energy
  double next_ = longest_;
  double tau_ = 0;
  double energy_ = 0;
  double descent_ = 0;
};

template <class S>
GradientFlow(const S& system) -> GradientFlow<std::remove_cvref_t<decltype(system.fields())>>;

}  // namespace ewlat::inline EWLAT_SIMD
