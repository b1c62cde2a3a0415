// The terms of the bosons' action: what one must offer, and those that every theory has.
//
// A term gives its share H of the energy at a site, and adds the forces that follow from the sum of H over the sites:
//
//   dΦ̇/dt = −½ ∂H/∂Φ        dṠ/dt = −∂H/∂S        dE_j/dt = −g² ∂H/∂A_j,   where U_j → exp(iA_j·σ/2) U_j
//
// and with hypercharge dḂ_j/dt = −g′² ∂H/∂B_j.
//
// Both are templates of the number type, so that one formula serves plain fields and packed ones.
#pragma once

#include <concepts>
#include <ewlat/bosons/hypercharge.hpp>

namespace ewlat {

/// The rates of change of a site's momenta: doublet[a], singlet[s], link[j], and with hypercharge b[j].
template <Scalar Real = double, int Doublets = 1, int Singlets = 0>
struct BosonForce : Scalars<Doublets, Singlets, Real> {
  std::array<SU2Algebra<Real>, 3> link{};
  std::array<Real, 3> b{};
};

namespace detail {

template <FieldContent Fields, Scalar Real = double>
using ForceOf = BosonForce<Real, Fields::doublets, Fields::singlets>;

template <class Term, class Fields, class Real>
concept TermIn = requires(const Term& term, ForceOf<Fields, Real>& force, const FieldsOf<Fields, Real>& fields,
                          SiteOf<Real> x, double t) {
  { term.energy(fields, x, t) } -> std::convertible_to<Real>;
  term.add_force(force, fields, x, t);
};

}  // namespace detail

/// A term may read the fields up to two sites from x. Many threads call it at once.
template <class Term, class Fields = BosonFields<>>
concept ActionTerm =
    std::copy_constructible<Term> && detail::TermIn<Term, Fields, double> && detail::TermIn<Term, Fields, SimdReal>;

/// U_j(x) U_k(x+j) U_j†(x+k) U_k†(x).
template <Scalar Real>
SU2Link<Real> plaquette(const GaugeField<Real>& u, SiteOf<Real> x, Axis j, Axis k) {
  return u[j][x] * u[k][x + j] * adjoint(u[k][x] * u[j][x + k]);
}

/// The sum of the four paths from x+j to x that close the link U_j(x) into a plaquette.
template <Scalar Real>
Quaternion<Real> staples(const GaugeField<Real>& u, SiteOf<Real> x, Axis j) {
  const auto both_sides = [&](Axis k) {
    return u[k][x + j] * adjoint(u[k][x] * u[j][x + k]) + adjoint(u[j][x - k] * u[k][x + j - k]) * u[k][x - k];
  };
  return both_sides(next(j)) + both_sides(next(next(j)));
}

/// The Laplacian that is covariant under SU(2): Σ_j U_j(x) Φ(x+j) + U_j†(x−j) Φ(x−j) − 2Φ(x).
template <Scalar Real>
HiggsMatrix<Real> laplacian(const GaugeField<Real>& u, const HiggsField<Real>& phi, SiteOf<Real> x) {
  HiggsMatrix<Real> sum = Real(-6) * phi[x];
#pragma GCC unroll 3
  for (const Axis j : axes) sum += u[j][x] * phi[x + j] + adjoint(u[j][x - j]) * phi[x - j];
  return sum;
}

namespace detail {

/// The magnetic energy, Σ_{j<k} (4/g²)(1 − plaquette₀).
struct YangMillsTerm {
  double g2;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    Real sum = 0;
#pragma GCC unroll 3
    for (const Axis j : axes) sum += 1 - plaquette(f.u, x, j, next(j)).q0;
    return 4 / g2 * sum;
  }

  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
#pragma GCC unroll 3
    for (const Axis j : axes) force.link[j] += YangMillsTerm::force(f.u, x, j);
  }
  /// −2 vec W_j, where W_j is the sum of the plaquettes that start with U_j(x).
  template <Scalar Real>
  static SU2Algebra<Real> force(const GaugeField<Real>& u, SiteOf<Real> x, Axis j) {
    return Real(-2) * vec(u[j][x] * staples(u, x, j));
  }
};

/// That of hypercharge, Σ_{j<k} C_jk²/2g′².
struct MaxwellTerm {
  double g2_y;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    Real sum = 0;
    if (!f.b) return sum;
#pragma GCC unroll 3
    for (const Axis j : axes) sum += curl(*f.b, x, j, next(j)) * curl(*f.b, x, j, next(j));
    return 0.5 / g2_y * sum;
  }

  template <Scalar Real, int D, int S>
  static void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) {
    if (!f.b) return;
#pragma GCC unroll 3
    for (const Axis j : axes) force.b[j] += MaxwellTerm::force(*f.b, x, j);
  }
  /// −Σ_k [C_jk(x) − C_jk(x−k)].
  template <Scalar Real>
  static Real force(const LinkField<Real>& b, SiteOf<Real> x, Axis j) {
    const auto across = [&](Axis k) { return curl(b, x - k, j, k) - curl(b, x, j, k); };
    return across(next(j)) + across(next(next(j)));
  }
};

/// The gradient energy of each doublet, Σ_j |U_j(x) Φ(x+j) H_j†(x) − Φ(x)|².
struct DoubletGradientTerm {
  double g2;
  double g2_y;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    Real sum = 0;
    for (int a = 0; a < D; ++a) {
#pragma GCC unroll 3
      for (const Axis j : axes) sum += norm2(transport_from_ahead(f, f.doublet(a)[x + j], x, j) - f.doublet(a)[x]);
    }
    return sum;
  }

  /// The Laplacian on Φ, and the currents on the links.
  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    for (int a = 0; a < D; ++a) {
      const HiggsField<Real>& phi = f.doublet(a);
      HiggsMatrix<Real> sum = Real(-6) * phi[x];
#pragma GCC unroll 3
      for (const Axis j : axes) {
        const HiggsMatrix<Real> ahead = transport_from_ahead(f, phi[x + j], x, j);
        sum += ahead + transport_from_behind(f, phi[x - j], x, j);
        force.link[j] -= g2 * vec(ahead * adjoint(phi[x]));
        if (f.b) force.b[j] += g2_y * hyper_product(phi[x], ahead);
      }
      force.doublet[a] += sum;
    }
  }
};

/// The gradient energy of each singlet, ½ Σ_j [S(x+j) − S(x)]².
struct SingletGradientTerm {
  template <Scalar Real, int D, int S>
  [[nodiscard]] static Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) {
    Real sum = 0;
    for (const Lattice<Real>& s : f.singlet) {
      for (const Axis j : axes) sum += (s[x + j] - s[x]) * (s[x + j] - s[x]);
    }
    return 0.5 * sum;
  }

  template <Scalar Real, int D, int S>
  static void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) {
    for (int i = 0; i < S; ++i) {
      const Lattice<Real>& s = f.singlet[i];
#pragma GCC unroll 3
      for (const Axis j : axes) force.singlet[i] += s[x + j] + s[x - j] - 2 * s[x];
    }
  }
};

}  // namespace detail
}  // namespace ewlat
