// Gauss's laws, and the momenta at time 0 that satisfy them.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/bosons/start.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat::detail {

/// The charges of one doublet: vec(ΠΦ†) and −vec(Φ†Π)₃.
inline GaugeCharge charge_of(const HiggsMatrix<>& phi, const HiggsMatrix<>& pi) {
  return {vec(pi * adjoint(phi)), -hyper_product(phi, pi)};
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

template <int D, int S>
GaugeCharge scalar_charge(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p, Site x) {
  GaugeCharge sum;
  for (int a = 0; a < D; ++a) sum += charge_of(f.doublet(a)[x], p.doublet(a)[x]);
  return {sum.isospin, f.b ? sum.hyper : 0};
}

/// The bosons' side of Gauss's laws: the covariant divergence of each electric field over its coupling, plus the
/// scalars' charge. It equals the fermions' charge.
template <int D, int S>
GaugeCharge boson_charge(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p,
                         const BosonCouplings& couplings, Site x) {
  GaugeCharge divergence;
#pragma GCC unroll 3
  for (const Axis j : axes) {
    divergence.isospin += p.e[j][x] - rotate(adjoint(f.u[j][x - j]), p.e[j][x - j]);
    if (p.b) divergence.hyper += (*p.b)[j][x] - (*p.b)[j][x - j];
  }
  return GaugeCharge{1 / couplings.g2 * divergence.isospin, p.b ? divergence.hyper / couplings.g2_y() : 0} +
         scalar_charge(f, p, x);
}

/// The largest component of Gauss's laws, given the charge of any fermions that act back.
template <int D, int S>
double gauss_residue(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p,
                     const BosonCouplings& couplings, const ChargeField* fermions) {
  return largest_over_sites(f.geometry(), [&](Site x) {
    const auto [g, g_y] = boson_charge(f, p, couplings, x) - (fermions != nullptr ? (*fermions)[x] : GaugeCharge{});
    return std::max({std::abs(g.a1), std::abs(g.a2), std::abs(g.a3), std::abs(g_y)});
  });
}

/// A periodic box holds no net charge, so the doublets take it away.
template <int D, int S>
void cancel_net_charge(BosonMomenta<double, D, S>& p, const BosonFields<double, D, S>& f, const GaugeCharge& net,
                       const BosonCouplings& couplings) {
  const Geometry& box = f.geometry();
  Inertia inertia;
  for (int a = 0; a < D; ++a)
    inertia = inertia + sum_over_sites(box, [&](Site x) { return Inertia::of(f.doublet(a)[x]); });
  const GaugeCharge shift = inertia.solve(net, couplings.hypercharge());
  const bool cancelled = norm2(net - inertia * shift) < 1e-12 * static_cast<double>(box.volume());
  require(cancelled || (couplings.hypercharge() ? inertia.spread() : inertia.rho) > 0,
          inertia.rho > 0 ? "with hypercharge, and a phi that points one way" : "with phi = 0",
          " everywhere nothing can cancel the net charge of the ensemble: start from another phi, or use the exact or ",
          "the probing ensemble");
  for (int a = 0; a < D; ++a) for_each_site(box, [&](Site x) { p.doublet(a)[x] += generated(shift, f.doublet(a)[x]); });
}

/// Makes momenta satisfy Gauss's laws at U = 1 and B = 0, given the charge of the fermions. Both electric fields are
/// replaced.
template <int D, int S>
void solve_gauss(BosonMomenta<double, D, S>& p, const BosonFields<double, D, S>& f, const ChargeField& fermion_charge,
                 const BosonCouplings& couplings) {
  const Geometry& box = f.geometry();
  const auto charge = [&](Site x) { return fermion_charge[x] - scalar_charge(f, p, x); };
  cancel_net_charge(p, f, sum_over_sites(box, charge), couplings);
  const auto gradient_with_divergence = [&](const auto& source, const auto& field) {
    const Lattice<double> potential = solve_poisson(make_lattice(box, source));
    for_each_site(box, [&](Site x) {
      for (const Axis j : axes) field(x, j) = potential[x + j] - potential[x];
    });
  };
  for (const auto a : {&SU2Algebra<>::a1, &SU2Algebra<>::a2, &SU2Algebra<>::a3}) {
    gradient_with_divergence([&](Site x) { return couplings.g2 * (charge(x).isospin.*a); },
                             [&](Site x, Axis j) -> double& { return p.e[j][x].*a; });
  }
  if (!p.b) return;
  gradient_with_divergence([&](Site x) { return couplings.g2_y() * charge(x).hyper; },
                           [&](Site x, Axis j) -> double& { return (*p.b)[j][x]; });
}

}  // namespace ewlat::detail
