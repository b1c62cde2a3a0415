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

/// The first two derivatives at ρ₀ of 𝓔(ρ), the energy density of the Dirac sea. sea_pull() computes them.
struct SeaPull {
  double rho = 0;        ///< ρ₀
  double slope = 0;      ///< 𝓔′(ρ₀)
  double curvature = 0;  ///< 𝓔″(ρ₀)
};

/// A potential with the counterterm −𝓔′(ρ−ρ₀) − ½𝓔″(ρ−ρ₀)², which cancels the sea's pull near ρ₀. It is a Potential
/// if `Bare` is, and a ScalarPotential if that is one with one doublet.
template <std::copy_constructible Bare>
class WithCounterterm {
 public:
  WithCounterterm(Bare bare, SeaPull pull) : bare_(std::move(bare)), pull_(pull) {}

  [[nodiscard]] double energy(double rho, double t) const requires Potential<Bare> {
    return bare_.energy(rho, t) - sea_energy(rho);
  }
  [[nodiscard]] double slope(double rho, double t) const requires Potential<Bare> {
    return bare_.slope(rho, t) - sea_slope(rho);
  }

  template <Scalar Real, int S>
  [[nodiscard]] Real energy(const Scalars<1, S, Real>& at, double t) const {
    return bare_.energy(at, t) - sea_energy(norm2(at.doublet[0]));
  }
  template <Scalar Real, int S>
  requires ScalarPotential<Bare, BosonFields<double, 1, S>>
  [[nodiscard]] Scalars<1, S, Real> gradient(const Scalars<1, S, Real>& at, double t) const {
    Scalars<1, S, Real> by = bare_.gradient(at, t);
    by.doublet[0] -= 2 * sea_slope(norm2(at.doublet[0])) * at.doublet[0];
    return by;
  }

  [[nodiscard]] double largest_mass() const { return detail::declared_mass(bare_); }
  [[nodiscard]] std::vector<NamedCoupling> couplings() const { return detail::declared_couplings(bare_); }

 private:
  template <Scalar Real>
  [[nodiscard]] Real sea_energy(const Real& rho) const {
    return (rho - pull_.rho) * (pull_.slope + pull_.curvature / 2 * (rho - pull_.rho));
  }
  template <Scalar Real>
  [[nodiscard]] Real sea_slope(const Real& rho) const {
    return pull_.slope + pull_.curvature * (rho - pull_.rho);
  }

  Bare bare_;
  SeaPull pull_;
};

namespace detail {

template <class P, class Fields>
concept PotentialFor = Potential<P> || ScalarPotential<P, Fields>;

/// A Potential as a term of the action, with the force −V′(ρ)Φ.
template <Potential V>
struct HiggsPotentialTerm {
  V potential;

  template <Scalar Real>
  [[nodiscard]] Real energy(const BosonFields<Real>& f, SiteOf<Real> x, double t) const {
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
