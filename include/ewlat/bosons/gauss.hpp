// Gauss's law, and the momenta at time 0 that satisfy it.
#pragma once

#include <ewlat/bosons/start.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat::detail {

/// Σ_a vec(Π_a Φ_a†).
template <int D, int S>
SU2Algebra<> scalar_charge(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p, Site x) {
  SU2Algebra<> sum;
  for (int a = 0; a < D; ++a) sum += vec(p.doublet(a)[x] * adjoint(f.doublet(a)[x]));
  return sum;
}

/// The bosons' side of Gauss's law: the covariant divergence of E over g², plus the scalars' charge. It equals the
/// fermions' charge.
template <int D, int S>
SU2Algebra<> boson_charge(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p, double g2, Site x) {
  SU2Algebra<> divergence;
#pragma GCC unroll 3
  for (const Axis j : axes) divergence += p.e[j][x] - rotate(adjoint(f.u[j][x - j]), p.e[j][x - j]);
  return 1 / g2 * divergence + scalar_charge(f, p, x);
}

/// The largest component of Gauss's law, given the charge of any fermions that act back.
template <int D, int S>
double gauss_residue(const BosonFields<double, D, S>& f, const BosonMomenta<double, D, S>& p, double g2,
                     const ChargeField* fermions) {
  return largest_over_sites(f.geometry(), [&](Site x) {
    const SU2Algebra<> g = boson_charge(f, p, g2, x) - (fermions != nullptr ? (*fermions)[x] : SU2Algebra<>{});
    return std::max({std::abs(g.a1), std::abs(g.a2), std::abs(g.a3)});
  });
}

/// Makes momenta satisfy Gauss's law at U = 1, given the charge of the fermions. E is replaced.
template <int D, int S>
void solve_gauss(BosonMomenta<double, D, S>& p, const BosonFields<double, D, S>& f, const ChargeField& fermion_charge,
                 double g2) {
  const Geometry& box = f.geometry();
  const auto charge = [&](Site x) { return fermion_charge[x] - scalar_charge(f, p, x); };

  // A periodic box holds no net charge: Π_a += i c·σ Φ_a takes it away.
  double rho = 0;
  for (int a = 0; a < D; ++a) rho += sum_over_sites(box, [&](Site x) { return norm2(f.doublet(a)[x]); });
  const SU2Algebra<> net = sum_over_sites(box, charge);
  require(rho > 0 || norm2(net) < 1e-12, "with phi = 0 everywhere nothing can cancel the net charge of the ensemble: ",
          "start from another phi, or use the exact or the probing ensemble");
  for (int a = 0; rho > 0 && a < D; ++a) {
    for_each_site(box, [&](Site x) { p.doublet(a)[x] += quaternion(0.0, 1 / rho * net) * f.doublet(a)[x]; });
  }

  for (const auto a : {&SU2Algebra<>::a1, &SU2Algebra<>::a2, &SU2Algebra<>::a3}) {
    const Lattice<double> potential = solve_poisson(make_lattice(box, [&](Site x) { return g2 * (charge(x).*a); }));
    for_each_site(box, [&](Site x) {
      for (const Axis j : axes) p.e[j][x].*a = potential[x + j] - potential[x];
    });
  }
}

}  // namespace ewlat::detail
