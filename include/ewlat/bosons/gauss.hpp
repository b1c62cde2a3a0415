// Gauss's laws, and the momenta at time 0 that satisfy them.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat::detail {

/// The charges of one doublet: vec(ΠΦ†) and −vec(Φ†Π)₃.
template <Scalar Real>
BasicGaugeCharge<Real> charge_of(const HiggsMatrix<Real>& phi, const HiggsMatrix<Real>& pi, bool hypercharge) {
  return {vec(pi * adjoint(phi)), hypercharge ? -hyper_product(phi, pi) : Real(0)};
}

/// What the gauge transformation c does to Φ, to first order: i c·σ Φ − c_Y Φ iσ³.
inline HiggsMatrix<> generated(const GaugeCharge& c, const HiggsMatrix<>& phi) {
  return quaternion(0.0, c.isospin) * phi + doublet_times(phi, {0, c.hyper});
}

/// The 4×4 matrix M that gives the charges of Π = generated(c, Φ). It adds up over sites and doublets.
struct Inertia {
  static Inertia of(const HiggsMatrix<>& phi) { return {norm2(phi), vec(doublet_times(phi, {0, 1}) * adjoint(phi))}; }

  friend Inertia operator+(const Inertia& a, const Inertia& b) { return {a.rho + b.rho, a.mixing + b.mixing}; }
  friend Inertia operator*(double weight, const Inertia& a) { return {weight * a.rho, weight * a.mixing}; }
  friend GaugeCharge operator*(const Inertia& m, const GaugeCharge& c) {
    return {m.rho * c.isospin + c.hyper * m.mixing, m.rho * c.hyper + dot(m.mixing, c.isospin)};
  }

  /// det M/ρ⁴. It is 0 where the doublets point one way everywhere, and so carry no electric charge.
  [[nodiscard]] double spread() const {
    const double share = rho > 0 ? 1 - norm2(mixing) / (rho * rho) : 0;
    return share > 1e-12 ? share : 0;
  }
  /// The c with Mc = charge, as far as there is one. Without hypercharge, that of the isospin alone.
  [[nodiscard]] GaugeCharge solve(const GaugeCharge& charge, bool hypercharge) const {
    if (rho == 0) return {};
    const double c_y =
        hypercharge && spread() > 0 ? (charge.hyper - dot(mixing, charge.isospin) / rho) / (rho * spread()) : 0;
    return {1 / rho * (charge.isospin - c_y * mixing), c_y};
  }

  double rho = 0;
  SU2Algebra<> mixing;
};

/// The bosons' side of Gauss's laws: the covariant divergence of each electric field over its coupling, plus the
/// scalars' charge. It equals the fermions' charge.
template <Scalar Real, int D, int S>
BasicGaugeCharge<Real> boson_charge(const BosonFields<Real, D, S>& f, const BosonMomenta<Real, D, S>& p,
                                    const BosonCouplings& couplings, SiteOf<Real> x) {
  BasicGaugeCharge<Real> sum;
#pragma GCC unroll 3
  for (const Axis j : axes) {
    sum.isospin += p.e[j][x] - rotate(adjoint(f.u[j][x - j]), p.e[j][x - j]);
    if (p.b) sum.hyper += (*p.b)[j][x] - (*p.b)[j][x - j];
  }
  sum = {1 / couplings.g2 * sum.isospin, p.b ? 1 / couplings.g2_y() * sum.hyper : Real(0)};
  for (int a = 0; a < D; ++a) sum += charge_of(f.doublet(a)[x], p.doublet(a)[x], p.b.has_value());
  return sum;
}

template <Scalar Real>
Largest<Real> largest_component(const BasicGaugeCharge<Real>& q) {
  using std::abs;
  const auto size = [](const Real& component) { return Largest<Real>{abs(component)}; };
  return size(q.isospin.a1) + size(q.isospin.a2) + size(q.isospin.a3) + size(q.hyper);
}

/// A periodic box holds no net charge. The doublets take it away if each Π gains generated(this, Φ).
template <std::size_t D>
GaugeCharge cancelling_turn(const std::array<HiggsField<>, D>& doublets, const GaugeCharge& net, bool hypercharge) {
  const Geometry& box = doublets[0].geometry();
  Inertia inertia;
  for (const HiggsField<>& phi : doublets)
    inertia = inertia + sum_over_sites(box, [&](Site x) { return Inertia::of(phi[x]); });
  const GaugeCharge turn = inertia.solve(net, hypercharge);
  const bool cancelled = norm2(net - inertia * turn) < 1e-12 * static_cast<double>(box.volume());
  require(cancelled || (hypercharge ? inertia.spread() : inertia.rho) > 0,
          inertia.rho > 0 ? "with hypercharge, and a phi that points one way" : "with phi = 0",
          " everywhere nothing can cancel the net charge of the ensemble: start from another phi, or use the exact or ",
          "the probing ensemble");
  return turn;
}

/// Sets each Π and both electric fields of `p`, so that a start with U = 1 and B = 0 obeys Gauss's laws, given the
/// charge of any fermions. `assign` is as for place().
template <int D, int S, class Momenta, class Assign>
void solve_gauss(const ScalarStart<D, S>& start, const ChargeField* fermions, const BosonCouplings& couplings,
                 Momenta& p, const Assign& assign) {
  const Geometry& box = start.geometry();
  GaugeCharge turn;
  const auto pi = [&](int a, Site x) { return start.pi[a][x] + generated(turn, start.phi[a][x]); };
  const auto charge = [&](Site x) {
    GaugeCharge scalars;
    for (int a = 0; a < D; ++a) scalars += charge_of(start.phi[a][x], pi(a, x), couplings.hypercharge());
    return (fermions != nullptr ? (*fermions)[x] : GaugeCharge{}) - scalars;
  };
  turn = cancelling_turn(start.phi, sum_over_sites(box, charge), couplings.hypercharge());
  for (int a = 0; a < D; ++a) assign(p.doublet(a), [&](Site x) { return pi(a, x); });

  const auto potential = [&](double coupling, std::size_t part) {
    return solve_poisson(make_lattice(box, [&](Site x) { return coupling * number<double>(charge(x), part); }));
  };
  if (p.b) {
    const Lattice<double> hyper = potential(couplings.g2_y(), 3);
    for (const Axis j : axes) assign((*p.b)[j], [&](Site x) { return hyper[x + j] - hyper[x]; });
  }
  const std::array isospin{potential(couplings.g2, 0), potential(couplings.g2, 1), potential(couplings.g2, 2)};
  const auto at = [&](Site x) { return SU2Algebra<>{isospin[0][x], isospin[1][x], isospin[2][x]}; };
  for (const Axis j : axes) assign(p.e[j], [&](Site x) { return at(x + j) - at(x); });
}

}  // namespace ewlat::detail
