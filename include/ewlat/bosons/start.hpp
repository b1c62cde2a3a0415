// The start of the bosons: a Higgs field, and the electric field that Gauss's law demands for it.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat {

/// Φ and Π at time 0, where U = 1.
struct HiggsStart {
  HiggsField<> phi;
  HiggsField<> pi;
  double fermion_vacuum = 0;  ///< the fermions start in the vacuum of this constant Φ₀
};

/// The CP image: Φ(x) → Φ*(−x), and Π likewise.
inline HiggsStart cp_image(const HiggsStart& start) {
  const auto mirror = [](const HiggsField<>& field) {
    return make_lattice(field.geometry(), [&](Site x) {
      const HiggsMatrix<> q = field[field.geometry().opposite(x)];
      return HiggsMatrix<>{q.q0, -q.q1, q.q2, -q.q3};
    });
  };
  return {mirror(start.phi), mirror(start.pi), start.fermion_vacuum};
}

namespace detail {

inline double largest_norm(const HiggsField<>& field) {
  return std::sqrt(largest_over_sites(field.geometry(), [&](Site x) { return norm2(field[x]); }));
}

inline void check(const HiggsStart& start) {
  require(start.phi.geometry() == start.pi.geometry(), "the start has phi on sites = ", start.phi.geometry().name(),
          " but pi on sites = ", start.pi.geometry().name(), ": they must be the same");
  require(std::isfinite(largest_norm(start.phi) + largest_norm(start.pi) + start.fermion_vacuum),
          "the start is not finite: check phi, pi and fermion_vacuum");
}

/// The momenta at time 0 that satisfy Gauss's law at U = 1, given the charge of the fermions.
inline BosonMomenta<> solve_gauss(const HiggsStart& start, const ChargeField& fermion_charge, double g2) {
  const Geometry& box = start.phi.geometry();
  BosonMomenta<> p(box);
  p.pi = start.pi;
  const auto charge = [&](Site x) { return fermion_charge[x] - vec(p.pi[x] * adjoint(start.phi[x])); };

  // A periodic box holds no net charge: Π += i c·σ Φ takes it away.
  const double rho = sum_over_sites(box, [&](Site x) { return norm2(start.phi[x]); });
  const SU2Algebra<> net = sum_over_sites(box, charge);
  require(rho > 0 || norm2(net) < 1e-12, "with phi = 0 everywhere nothing can cancel the net charge of the ensemble: ",
          "start from another phi, or use the exact or the probing ensemble");
  if (rho > 0) for_each_site(box, [&](Site x) { p.pi[x] += quaternion(0.0, 1 / rho * net) * start.phi[x]; });

  for (const auto a : {&SU2Algebra<>::a1, &SU2Algebra<>::a2, &SU2Algebra<>::a3}) {
    ComplexField f = make_lattice(box, [&](Site x) { return std::complex(g2 * (charge(x).*a)); });
    solve_poisson(f);
    for_each_site(box, [&](Site x) {
      for (const Axis j : axes) p.e[j][x].*a = (f[x + j] - f[x]).real();
    });
  }
  return p;
}

}  // namespace detail
}  // namespace ewlat
