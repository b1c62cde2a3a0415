// The gauge in which SU(2) links are closest to 1, so that plane waves resemble the fermions' modes.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat::detail {

/// The G that brings Σ Re Tr G(x)U_j(x)G†(x+j) close to a maximum. Each step would remove the divergence of a weak
/// field at once, and is halved while it does not gain. Like the sum, the steps respect P and C.
template <std::same_as<double> Real>
Lattice<SU2Link<Real>> towards_coulomb_gauge(const GaugeField<Real>& u) {
  const Geometry& box = u.geometry();
  const auto link = [&](const Lattice<SU2Link<>>& g, Site x, Axis j) { return g[x] * u[j][x] * adjoint(g[x + j]); };
  const auto closeness = [&](const Lattice<SU2Link<>>& g) {
    const auto traces = [&](Site x) { return link(g, x, axis_x).q0 + link(g, x, axis_y).q0 + link(g, x, axis_z).q0; };
    return sum_over_sites(box, traces) / static_cast<double>(box.volume());
  };
  Lattice<SU2Link<>> g(box, SU2Link<>::identity());
  double reached = closeness(g);
  for (int steps = 0; steps < 500; ++steps) {
    const auto divergence = make_lattice(box, [&](Site x) {
      SU2Algebra<> sum;
      for (const Axis j : axes) sum += vec(link(g, x, j) - link(g, x - j, j));
      return sum;
    });
    const auto solved = [&](double SU2Algebra<>::*part) {
      return solve_poisson(make_lattice(box, [&](Site x) { return divergence[x].*part; }));
    };
    const std::array turn{solved(&SU2Algebra<>::a1), solved(&SU2Algebra<>::a2), solved(&SU2Algebra<>::a3)};
    double gain = 0;
    for (int halvings = 0; gain <= 0 && halvings < 4; ++halvings) {
      auto next = make_lattice(box, [&](Site x) {
        return exponential(std::ldexp(1.0, -halvings) * SU2Algebra<>{turn[0][x], turn[1][x], turn[2][x]}) * g[x];
      });
      gain = closeness(next) - reached;
      if (gain > 0) g = std::move(next);
    }
    if (gain < 1e-6) break;
    reached += gain;
  }
  return g;
}

}  // namespace ewlat::detail
