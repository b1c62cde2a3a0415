// A tachyonic quench: the Higgs field starts in the vacuum of the potential +μ²ρ, just as that begins to flip.
#pragma once

#include <ewlat/scenarios/unstable_modes.hpp>
#include <ewlat/systems/boson_systems.hpp>

namespace ewlat {

/// Draws ⟨|φ_α(k)|²⟩ = 1/4ω and ⟨|Π_α(k)|²⟩ = ω/4 for the unstable modes, with ω² = μ² + k̂², conditioned on zero total
/// charge. The result depends only on the seed, the lattice, am_h and whether there is hypercharge. At a fixed physical
/// volume a seed gives nearly the same field for every lattice spacing. The fermions start in the vacuum of Φ₀ = 0.
inline HiggsStart tachyonic_start(const Geometry& box, const Model& model, std::uint64_t seed) {
  detail::check(model.bosons);
  HiggsStart start =
      std::move(detail::draw_unstable_modes(box, {model.bosons.mu2()}, seed, model.bosons.hypercharge())[0]);
  start.origin = {model.bosons};
  return start;
}

/// A potential that knows how its transition starts. The ready-made ones are HiggsQuench, SingletQuench,
/// TwoDoubletQuench and BubbleTransition.
template <class Q>
concept PotentialWithStart = detail::PotentialFor<Q, typename Q::Fields> &&
    requires(const Q& quench, const Geometry& box) {
  /// The draw of a seed, or an image of it that is as likely a draw.
  { quench.start(box, std::uint64_t{1}, MirrorImage::none) } -> std::same_as<detail::StartOf<typename Q::Fields>>;
  /// The energy density that heats the universe, in lattice units.
  { quench.released_energy() } -> std::convertible_to<double>;
};

namespace detail {

/// f = max(0, 1 − t/τ_q): the share of a quench that is still to come.
class Ramp {
 public:
  /// For m_H τ_q, which may be 0.
  Ramp(const BosonCouplings& couplings, double quench_time) : quench_time_(quench_time) {
    check(couplings);
    require_within("quench_time", quench_time, 0.0, 1e12);
    if (quench_time > 0) rate_ = std::min(couplings.am_h / quench_time, 1e300);
  }

  double operator()(double t) const { return rate_ > 0 ? std::max(0.0, 1 - rate_ * t) : 0; }
  [[nodiscard]] NamedCoupling coupling() const { return {"quench_time", quench_time_}; }

 private:
  double quench_time_;
  double rate_ = 0;
};

}  // namespace detail

/// λ(ρ − v²/2)² + 2μ²fρ, where f falls from 1 to 0 in the time τ_q. So the mass² at Φ = 0 goes from μ² to −μ².
class HiggsQuench {
 public:
  using Fields = BosonFields<>;

  /// `quench_time` is m_H τ_q. With 0 this is the QuarticPotential.
  explicit HiggsQuench(const BosonCouplings& couplings, double quench_time = 0)
      : couplings_(couplings), ramp_(couplings, quench_time), final_(couplings) {}

  [[nodiscard]] double energy(double rho, double t) const { return final_.energy(rho, t) + 2 * mu2() * ramp_(t) * rho; }
  [[nodiscard]] double slope(double rho, double t) const { return final_.slope(rho, t) + 2 * mu2() * ramp_(t); }

  [[nodiscard]] HiggsStart start(const Geometry& box, std::uint64_t seed, MirrorImage image = MirrorImage::none) const {
    HiggsStart start = image_of(tachyonic_start(box, {couplings_}, seed), image);
    start.origin.couplings = couplings();
    return start;
  }
  /// That of the false vacuum, m_H⁴/16λ.
  [[nodiscard]] double released_energy() const { return final_.energy(0, 0); }
  /// The waves with k̂² below this grow.
  [[nodiscard]] double mu2() const { return couplings_.mu2(); }
  [[nodiscard]] std::vector<NamedCoupling> couplings() const { return {ramp_.coupling()}; }

 private:
  BosonCouplings couplings_;
  detail::Ramp ramp_;
  QuarticPotential final_;
};

/// One run of a ready-made quench.
struct QuenchRun {
  Geometry box;
  std::uint64_t seed = 1;
  MirrorImage image = MirrorImage::none;
  CpOddCouplings theta{};
};

/// Its bosons, with all that follows from the model. `own` are the arguments of Q's constructor after the couplings.
template <PotentialWithStart Q = HiggsQuench, Stepper S = Leapfrog, class... Own>
BosonicSystem<Q, typename Q::Fields, CpOddTerm> quench_system(
    const Model& model, const QuenchRun& run, S stepper = {},
    const Own&... own) requires std::constructible_from<Q, BosonCouplings, Own...> {
  const Q quench(model.bosons, own...);
  return {model, quench.start(run.box, run.seed, run.image), stepper, quench, CpOddTerm(model.bosons, run.theta)};
}

}  // namespace ewlat
