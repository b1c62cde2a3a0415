// Potentials: of the Higgs field alone, or of all the scalars.
#pragma once

#include <concepts>
#include <ewlat/bosons/terms.hpp>

namespace ewlat {

/// A potential gives V(ρ, t) and ∂V/∂ρ, for ρ = φ†φ and the time t in lattice units. Many threads call it at once.
template <class P>
concept Potential = std::copy_constructible<P> && requires(const P& potential, double rho, double t) {
  { potential.energy(rho, t) } -> std::convertible_to<double>;
  { potential.slope(rho, t) } -> std::convertible_to<double>;
};

namespace detail {

template <class P, class Real, class Values>
concept ScalarPotentialIn = requires(const P& potential, const Values& scalars, double t) {
  { potential.gradient(scalars, t) } -> std::convertible_to<Values>;
  { potential.energy(scalars, t) } -> std::convertible_to<Real>;
};

}  // namespace detail

/// A potential of all the scalars of a site gives V(scalars, t), and its partial derivatives by each of their real
/// components. Both are templates of the number type.
template <class P, class Fields = BosonFields<>>
concept ScalarPotential = std::copy_constructible<P> &&
    detail::ScalarPotentialIn<P, double, Scalars<Fields::doublets, Fields::singlets, double>> &&
    detail::ScalarPotentialIn<P, SimdReal, Scalars<Fields::doublets, Fields::singlets, SimdReal>>;

/// λ(ρ − v²/2)².
class QuarticPotential {
 public:
  explicit QuarticPotential(const BosonCouplings& couplings)
      : lambda_(couplings.lambda()), vacuum_(couplings.vacuum_rho()) {}

  [[nodiscard]] double energy(double rho, double /*t*/) const { return lambda_ * (rho - vacuum_) * (rho - vacuum_); }
  [[nodiscard]] double slope(double rho, double /*t*/) const { return 2 * lambda_ * (rho - vacuum_); }

 private:
  double lambda_;
  double vacuum_;
};

namespace detail {

template <class P, class Fields>
concept PotentialFor = Potential<P> || ScalarPotential<P, Fields>;

/// A Potential as a term of the action, with the force −V′(ρ)Φ.
template <Potential V>
struct HiggsPotentialTerm {
  V potential;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    return lanewise([&](double rho) { return potential.energy(rho, t); }, norm2(f.phi[x]));
  }
  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    force.doublet[0] -= lanewise([&](double rho) { return potential.slope(rho, t); }, norm2(f.phi[x])) * f.phi[x];
  }
};

/// A ScalarPotential as a term of the action, with the forces −½ ∂V/∂Φ and −∂V/∂S.
template <class V>
struct ScalarPotentialTerm {
  V potential;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    return potential.energy(scalars_at(f, x), t);
  }
  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double t) const {
    const Scalars<D, S, Real> gradient = potential.gradient(scalars_at(f, x), t);
    for (int a = 0; a < D; ++a) force.doublet[a] -= 0.5 * gradient.doublet[a];
    for (int s = 0; s < S; ++s) force.singlet[s] -= gradient.singlet[s];
  }
};

template <class V>
auto as_term(V potential) {
  if constexpr (Potential<V>) {
    return HiggsPotentialTerm<V>{std::move(potential)};
  } else {
    return ScalarPotentialTerm<V>{std::move(potential)};
  }
}

}  // namespace detail
}  // namespace ewlat
