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
      : GradientFlow(fields,
                     detail::Action<Fields, V, Terms...>(couplings, std::move(potential), std::move(terms)...)) {}
  GradientFlow(const Fields& fields, const BosonCouplings& couplings)
      : GradientFlow(fields, couplings, QuarticPotential(couplings)) {}

  /// The fields of one of the library's systems, under its action as it is now but for any thermal masses, and in its
  /// precision. N_cs goes on from that of the system.
  template <class S>
  requires requires(const S& system) { system.action().cp_odd(); }
  explicit GradientFlow(const S& system)
      : GradientFlow(copy_of(system), system.model().bosons, system.model().n_cs_every, system.time(),
                     system.chern_simons(), content_of(system)) {}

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
      bosons_->drift({detail::Turn::exact, h, steps_ + 1}, {});
      const double after = bosons_->static_energy(time_);
      if (after <= energy_ + rounding_ * (std::abs(energy_) + cancelling_)) {
        energy_ = after;
        tau_ += h;
        ++steps_;
        next_ = std::min(1.1 * next_, longest_);
        find_force();
        return h;
      }
      if (!std::isfinite(after) || h < 1e-9 * first)
        throw Breakdown("the flow cannot lower the energy: are the fields finite, and does check_force() pass?");
      bosons_->drift({detail::Turn::exact, -h, steps_ + 1}, {});
    }
  }

  [[nodiscard]] double tau() const { return tau_; }
  /// The static energy.
  [[nodiscard]] double energy() const { return energy_; }
  /// −dE/dτ. It vanishes in a vacuum, and at a saddle point.
  [[nodiscard]] double descent() const { return descent_; }
  /// That of the start, plus its change along the flow.
  [[nodiscard]] double chern_simons() const { return bosons_->chern_simons().improved; }

  [[nodiscard]] Fields fields() const { return bosons_->fields(); }
  /// The forces F, which are the fields' rates of change.
  [[nodiscard]] detail::MomentaOf<Fields> forces() const { return bosons_->momenta({}, nullptr); }

  friend detail::BosonView view_of(const GradientFlow& flow) { return flow.bosons_->view(); }

 private:
  using Packed = std::unique_ptr<detail::MovingBosons<Fields>>;

  template <class Action>
  GradientFlow(const Fields& fields, const Action& action)
      : GradientFlow(packed(fields, action), action.bosons(), 1, 0, 0, action.content()) {}

  GradientFlow(Packed bosons, const BosonCouplings& couplings, Index n_cs_every, double time, double n_cs,
               const BosonContent& content)
      : bosons_(std::move(bosons)),
        time_(time),
        // Half of the stable length: the shortest waves then die at once, and none changes its sign.
        longest_(1 / (12 + std::pow(std::max({couplings.am_h, couplings.am_z(), content.largest_mass}), 2))),
        rounding_(content.precision == Precision::float32 ? 1e-6 : 1e-14),
        cancelling_(static_cast<double>(bosons_->view().geometry().volume()) / couplings.g2) {
    bosons_->drop_theta();
    bosons_->match({});  // thermal masses make up for the short waves, which the flow removes
    bosons_->count_chern_simons(n_cs_every == 1 ? 1 : 0, {n_cs, n_cs}, /*may_smooth=*/false);
    energy_ = bosons_->static_energy(time_);
    detail::require(std::isfinite(energy_), "the fields to flow are not finite");
    find_force();
  }

  template <class Action>
  static Packed packed(const Fields& fields, const Action& action) {
    detail::check(action.bosons());
    detail::require_hypercharge_for("these fields include", fields.b.has_value(), action.bosons());
    Packed bosons = std::make_unique<detail::PackedBosons<Fields, Action, double>>(fields.geometry(), action);
    bosons->pack(fields);
    return bosons;
  }
  template <class S>
  static Packed copy_of(const S& system) {
    if constexpr (detail::KeptPacked<S>) {
      return bosons_of(system).packed().clone();
    } else {
      return packed(system.fields(), system.action());
    }
  }
  template <class S>
  static BosonContent content_of(const S& system) {
    if constexpr (detail::KeptPacked<S>) return bosons_of(system).content();
    return system.action().content();
  }

  void find_force() {
    bosons_->stop();
    bosons_->kick({time_, 1});
    descent_ = 2 * bosons_->kinetic_energy();
  }

  detail::Cloned<detail::MovingBosons<Fields>> bosons_;
  double time_;
  double longest_;
  double rounding_;    ///< of an energy, relative to its terms
  double cancelling_;  ///< the size of those that cancel in the magnetic energy
  Index steps_ = 0;
  double next_ = longest_;
  double tau_ = 0;
  double energy_ = 0;
  double descent_ = 0;
};

template <class S>
GradientFlow(const S& system) -> GradientFlow<std::remove_cvref_t<decltype(system.fields())>>;

}  // namespace ewlat::inline EWLAT_SIMD
