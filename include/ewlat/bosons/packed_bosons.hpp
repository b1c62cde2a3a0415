// Fields and momenta in the layout of a SIMD loop, in float or double, and their moves on all the sites.
#pragma once

#include <ewlat/bosons/chern_simons_integral.hpp>
#include <ewlat/bosons/cp_odd_links.hpp>
#include <ewlat/bosons/motion.hpp>
#include <memory>
#include <optional>

namespace ewlat::detail::inline EWLAT_SIMD {

/// Bosons under some action, in some precision.
template <FieldContent Fields>
class MovingBosons {
 public:
  virtual ~MovingBosons() = default;
  [[nodiscard]] virtual std::unique_ptr<MovingBosons> clone() const = 0;

  /// Fields or momenta without B leave it as it is, which at first is zero.
  virtual void pack(const Fields& f, const MomentaOf<Fields>& p, BothForms<double> n_cs) = 0;
  virtual void unpack(Fields& f) const = 0;
  virtual void unpack(MomentaOf<Fields>& p) const = 0;

  /// A drift within the step from n to n+1, which N_cs follows. With a CP-odd term it must be the leapfrog's.
  virtual void drift(Turn turn, double h, Index n) = 0;
  virtual void kick(double t, double h) = 0;
  virtual void kick(const FermionForce& force, double h) = 0;
  /// Sets all the momenta to zero.
  virtual void stop() = 0;

  [[nodiscard]] virtual BothForms<double> chern_simons() const = 0;
  [[nodiscard]] virtual double kinetic_energy() = 0;
  [[nodiscard]] virtual double static_energy(double t) const = 0;
};

template <FieldContent Fields, ActionTerm<Fields> Action, std::floating_point Number>
class PackedBosons final : public MovingBosons<Fields> {
  using Real = Batch<Number>;
  using At = BasicSimdSite<Number>;

 public:
  /// θ has no part in the static energy, so a flow or a heat bath can do `without_theta`.
  PackedBosons(const Geometry& box, Action action, bool without_theta = false)
      : loop_(box),
        action_(std::move(action)),
        f_(loop_.slab(), couplings().hypercharge()),
        p_(loop_.slab(), couplings().hypercharge()),
        integral_(loop_) {
    if (action_.cp_odd() && !without_theta) cp_odd_.emplace(loop_, couplings().g2);
  }

  [[nodiscard]] std::unique_ptr<MovingBosons<Fields>> clone() const override {
    return std::make_unique<PackedBosons>(*this);
  }

  void pack(const Fields& f, const MomentaOf<Fields>& p, BothForms<double> n_cs) override {
    const auto copy = [&](const std::string& /*name*/, const auto& from, auto& to) { loop_.pack(from, to); };
    for_each_lattice<Fields>(copy, f, f_);
    for_each_lattice<Fields>(copy, p, p_);
    integral_.restart(f_.u, n_cs);
  }
  void unpack(Fields& f) const override { for_each_lattice<Fields>(unpacker(), f_, f); }
  void unpack(MomentaOf<Fields>& p) const override { for_each_lattice<Fields>(unpacker(), p_, p); }

  void drift(Turn turn, double h, Index n) override {
    if (cp_odd_) {
      drift_with_theta(h, n);
    } else {
      turn == Turn::leapfrog ? loop_.for_each([&](At x) { detail::drift<Turn::leapfrog>(f_, p_, h, x); })
                             : loop_.for_each([&](At x) { detail::drift<Turn::exact>(f_, p_, h, x); });
      loop_.update_halo(Action::reach, f_.u[axis_x], f_.u[axis_y], f_.u[axis_z]);
    }
    for (int a = 0; a < Fields::doublets; ++a) loop_.update_halo(Action::reach, f_.doublet(a));
    for (auto& singlet : f_.singlet) loop_.update_halo(Action::reach, singlet);
    if (f_.b) loop_.update_halo(Action::reach, (*f_.b)[axis_x], (*f_.b)[axis_y], (*f_.b)[axis_z]);
    integral_.step_to(f_.u);
  }

  void kick(double t, double h) override { f_.b ? kick_with<true>(t, h) : kick_with<false>(t, h); }
  void kick(const FermionForce& force, double h) override {
    loop_.for_each([&](At x) {
      detail::kick(p_, force, couplings(), h, x, [&](const auto& field) { return loop_.load(field, x); });
    });
  }

  void stop() override {
    for_each_lattice<Fields>(
        []<class T>(const std::string& /*name*/, Lattice<T>& p) { std::ranges::fill(p.values(), T{}); }, p_);
  }

  [[nodiscard]] BothForms<double> chern_simons() const override { return integral_.value(); }

  [[nodiscard]] double kinetic_energy() override {
    const double canonical = loop_.sum([&](At x) { return detail::kinetic_energy(p_, couplings(), x); });
    if constexpr (Action::has_angles) {
      if (cp_odd_) {
        cp_odd_->set_theta([&](At x) { return action_.theta(scalars_at(f_, x)); });
        return canonical + cp_odd_->energy_shift(f_.u, p_.e);
      }
    }
    return canonical;
  }
  [[nodiscard]] double static_energy(double t) const override {
    return loop_.sum([&](At x) -> Real { return action_.energy(f_, x, t); });
  }

 private:
  [[nodiscard]] const BosonCouplings& couplings() const { return action_.bosons(); }

  /// The terms ask the fields whether they have B. The compiler is told the answer, and so makes a loop without
  /// branches.
  template <bool hypercharge>
  void kick_with(double t, double h) {
    loop_.for_each([&](At x) {
      if (f_.b.has_value() != hypercharge || p_.b.has_value() != hypercharge) __builtin_unreachable();
      ForceOf<Fields, Real> force;
      action_.add_other_forces(force, f_, x, t);
#pragma GCC unroll 3
      for (const Axis j : axes) force.link[j] += magnetic_force(f_.u, integral_.plaquettes(), x, j);
      detail::kick(p_, force, h, x);
    });
    if constexpr (hypercharge) {  // apart, since the first loop reads as many rows at once as the caches can follow
      loop_.for_each([&](At x) {
#pragma GCC unroll 3
        for (const Axis j : axes) (*p_.b)[j][x] += h * MaxwellTerm::force(*f_.b, x, j);
      });
    }
  }

  /// The links move while the scalars stand at n+½, and push on them through θ.
  void drift_with_theta([[maybe_unused]] double dt, [[maybe_unused]] Index n) {
    if constexpr (Action::has_angles) {
      cp_odd_->set_theta([&](At x) {
        drift_linear(f_, p_, dt / 2, x);
        return action_.theta(scalars_at(f_, x));
      });
      cp_odd_->drift(f_.u, p_.e, dt, n);
      if (Action::reach > 1) loop_.update_halo(f_.u);
      loop_.for_each([&](At x) {
        const Real change = cp_odd_->density()[x];
        const auto slope = action_.theta_gradient(scalars_at(f_, x));
        for (int a = 0; a < Fields::doublets; ++a) p_.doublet(a)[x] += 0.5 * change * slope.doublet[a];
        for (int s = 0; s < Fields::singlets; ++s) p_.singlet[s][x] += change * slope.singlet[s];
        drift_linear(f_, p_, dt / 2, x);
      });
    }
  }

  [[nodiscard]] auto unpacker() const {
    return [this](const std::string& /*name*/, const auto& from, auto& to) { loop_.unpack(from, to); };
  }

  BasicSimdLoop<Number> loop_;
  Action action_;
  FieldsOf<Fields, Real> f_;
  MomentaOf<Fields, Real> p_;
  ChernSimonsIntegral<Number> integral_;
  std::optional<CpOddLinks<Number>> cp_odd_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
