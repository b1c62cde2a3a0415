// Packed fields under an action: the loops that hold its potential, its terms and its θ.
#pragma once

#include <ewlat/bosons/packed_fields.hpp>

namespace ewlat::detail::inline EWLAT_SIMD {

template <FieldContent Fields, ActionTerm<Fields> Action, std::floating_point Number>
class PackedBosons final : public PackedFields<Fields, Number> {
  using Base = PackedFields<Fields, Number>;
  using Base::cp_odd_, Base::f_, Base::p_, Base::sweep_;
  using typename Base::At, typename Base::Momenta, typename Base::Real;

 public:
  PackedBosons(const Geometry& box, Action action)
      : Base(box, action.bosons(), Action::reach, action.cp_odd()), action_(std::move(action)) {}

  [[nodiscard]] std::unique_ptr<MovingBosons<Fields>> clone() const override {
    return std::make_unique<PackedBosons>(*this);
  }

  [[nodiscard]] const Matching& matching() const override { return action_.matching(); }
  void match(const Matching& matching) override { action_.match(matching); }

  [[nodiscard]] double static_energy(double t) const override {
    return this->loop().sum([&](At x) -> Real { return action_.energy(f_, x, t); });
  }

 private:
  void kick_row(Index row, Momenta& p, const Kick& kick) const override {
    f_.b ? kick_row_with<true>(row, p, kick) : kick_row_with<false>(row, p, kick);
    if (action_.thermal_term().vanishes()) return;
    sweep_.along_row(row, [&, kick](At x) { detail::kick(p, action_.thermal_term(), f_, kick.t, kick.h, x); });
  }

  /// The terms ask the fields whether they have B. The compiler is told the answer, and so makes a loop without
  /// branches.
  template <bool hypercharge>
  void kick_row_with(Index row, Momenta& p, Kick kick) const {
    sweep_.along_row(row, [&, kick](At x) {
      if (f_.b.has_value() != hypercharge || p.b.has_value() != hypercharge) __builtin_unreachable();
      ForceOf<Fields, Real> force;
      action_.add_other_forces(force, f_, x, kick.t);
      detail::kick(p, force, kick.h, x);
    });
  }

  void set_theta_after([[maybe_unused]] double h) override {
    if constexpr (Action::has_angles) {
      cp_odd_.value().set_theta([&](At x) {
        if (h != 0) drift_linear(f_, p_, h, x);
        return action_.theta(scalars_at(f_, x));
      });
    }
  }

  void end_drift_with_theta([[maybe_unused]] int y, [[maybe_unused]] double dt,
                            [[maybe_unused]] Storage<ElectricSquares<Real>>& rows) override {
    if constexpr (Action::has_angles) {
      sweep_.sum(y, rows, [&, &density = cp_odd_.value().density()](At x) {
        const Real change = density[x];
        const auto slope = action_.theta_gradient(scalars_at(f_, x));
        for (int a = 0; a < Fields::doublets; ++a) p_.doublet(a)[x] += 0.5 * change * slope.doublet[a];
        for (int s = 0; s < Fields::singlets; ++s) p_.singlet[s][x] += change * slope.singlet[s];
        drift_linear(f_, p_, dt / 2, x);
        return electric_squares(p_, x);
      });
    }
  }

  Action action_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
