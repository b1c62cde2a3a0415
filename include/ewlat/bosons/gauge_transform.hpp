// Gauge transformations of the fields, and the test that a term of the action keeps hypercharge.
#pragma once

#include <ewlat/bosons/hypercharge.hpp>
#include <ewlat/core/random.hpp>
#include <ewlat/lattice/fourier.hpp>

namespace ewlat::detail {

/// Φ → GΦ and U_j(x) → G(x) U_j(x) G†(x+j).
template <int D, int S>
void gauge_transform(BosonFields<double, D, S>& f, const Lattice<SU2Link<>>& g) {
  for_each_site(f.geometry(), [&](Site x) {
    for (int a = 0; a < D; ++a) f.doublet(a)[x] = g[x] * f.doublet(a)[x];
    for (const Axis j : axes) f.u[j][x] = g[x] * f.u[j][x] * adjoint(g[x + j]);
  });
}

/// That of hypercharge.hpp, by a multiple of α.
template <int D, int S>
void gauge_transform(BosonFields<double, D, S>& f, double factor, const Lattice<double>& alpha) {
  for_each_site(f.geometry(), [&](Site x) {
    for (int a = 0; a < D; ++a) f.doublet(a)[x] = doublet_times(f.doublet(a)[x], half_phase(factor * alpha[x]));
    for (const Axis j : axes) (*f.b)[j][x] += factor * (alpha[x] - alpha[x + j]);
  });
}

/// The α that takes the divergence of a U(1) field away.
template <std::same_as<double> Real>
Lattice<Real> to_coulomb_gauge(const LinkField<Real>& b) {
  return solve_poisson(make_lattice(b.geometry(), [&](Site x) {
    double divergence = 0;
    for (const Axis j : axes) divergence += b[j][x] - b[j][x - j];
    return divergence;
  }));
}

/// Any links, and scalars whose components lie between −1 and 1.
template <FieldContent Fields>
Fields random_fields(const Geometry& box, bool hypercharge = false) {
  const RandomStream random(1);
  Fields f(box, hypercharge);
  Index drawn = 0;
  const auto fill = [&]<class T>(const std::string& /*name*/, Lattice<T>& field) {
    constexpr Index count = count_of<double, T>;
    for_each_site(box, [&](Site x) {
      for (Index c = 0; c < count; ++c) set_number(field[x], c, 2 * random.uniform(drawn + count * x.index() + c) - 1);
    });
    drawn += count * box.volume();
  };
  for_each_lattice<Fields>(fill, f);
  for (const Axis j : axes) {
    for (SU2Link<>& u : f.u[j].values()) u = normalised(u);
  }
  return f;
}

/// Throws InvalidInput if a gauge transformation of hypercharge changes the sum of density(f, x) over the sites.
template <FieldContent Fields, std::invocable<const Fields&, Site> Density>
void require_hypercharge_kept(const std::string& what, Fields f, const Density& density) {
  const Geometry box = f.geometry();
  const Lattice<double> before = make_lattice(box, [&](Site x) -> double { return density(f, x); });
  const RandomStream random(2);
  gauge_transform(f, 6, make_lattice(box, [&](Site x) { return random.uniform(x.index()); }));
  const double change = sum_over_sites(box, [&](Site x) -> double { return density(f, x) - before[x]; });
  const double size = sum_over_sites(box, [&](Site x) { return std::abs(before[x]); });
  require(!(std::abs(change) > 1e-10 * size + 1e-13), what, " breaks hypercharge: a gauge transformation changes it. ",
          "Carry doublets between sites with transport_from_ahead() and transport_from_behind(), and join them by ",
          "doublet_product(); or set sin2_theta_w to 0");
}

}  // namespace ewlat::detail
