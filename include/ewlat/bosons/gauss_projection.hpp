// The momenta that obey Gauss's law and are nearest to given ones, in the metric of the kinetic energy. For a violation
// 𝒢, and f in the algebra:
//
//   (ρ − 2D²/g²) f = −𝒢        E_j(x) += 2[f(x) − U_j(x) f(x+j) U_j†(x)]        Π += i f·σ Φ
//
// With hypercharge f has a fourth component, which does the like to Ḃ with g′² for g², and ρ is the Inertia.
#pragma once

#include <ewlat/bosons/gauss.hpp>
#include <ewlat/bosons/motion.hpp>

namespace ewlat {

/// What it took to make a start obey Gauss's law.
struct GaussProjection {
  double violation = 0;  ///< the largest, before
  double change = 0;     ///< the kinetic energy of the difference between the new momenta and the old
  double kinetic = 0;    ///< that of the old momenta
};

namespace detail {

/// The f with (ρ − 2D²/g²) f = source, by conjugate gradients. The squares of what is left sum to at most `tolerance2`,
/// where that of hypercharge weighs tan²θ_W.
ChargeField solve_screened(const GaugeField<>& u, const Lattice<Inertia>& inertia, const BosonCouplings& couplings,
                           ChargeField source, double tolerance2);

template <int D, int S>
void project_gauss(BosonMomenta<double, D, S>& p, const BosonFields<double, D, S>& f, const ChargeField* fermions,
                   const BosonCouplings& couplings) {
  const Geometry& box = f.geometry();
  const auto fermion_charge = [&](Site x) { return fermions != nullptr ? (*fermions)[x] : GaugeCharge{}; };
  Lattice<Inertia> inertia(box);
  for (int a = 0; a < D; ++a)
    for_each_site(box, [&](Site x) { inertia[x] = inertia[x] + Inertia::of(f.doublet(a)[x]); });
  // The terms of the law have about this size, and are rounded to 10⁻¹⁶ of it.
  const double size2 = sum_over_sites(box, [&](Site x) {
    return norm2(fermion_charge(x)) + (inertia[x].rho + 12 / couplings.g2) * kinetic_energy(p, couplings, x);
  });
  // A second round removes what rounding has added in the first.
  for (int round = 0; round < 2; ++round) {
    const auto missing = [&](Site x) { return fermion_charge(x) - boson_charge(f, p, couplings, x); };
    const ChargeField shift = solve_screened(f.u, inertia, couplings, make_lattice(box, missing), 1e-30 * size2);
    for_each_site(box, [&](Site x) {
      for (const Axis j : axes) {
        p.e[j][x] += 2.0 * (shift[x].isospin - rotate(f.u[j][x], shift[x + j].isospin));
        if (p.b) (*p.b)[j][x] += 2 * (shift[x].hyper - shift[x + j].hyper);
      }
      for (int a = 0; a < D; ++a) p.doublet(a)[x] += generated(shift[x], f.doublet(a)[x]);
    });
  }
}

/// The fields and the momenta with which a system begins. A start with U = 1, B = 0 and no electric field keeps its Π,
/// but for the net charge. `assign` is as for place().
template <int D, int S, Scalar Real, class Assign>
void place_on_gauss_law(const ScalarStart<D, S>& start, const ChargeField* fermions, const BosonCouplings& couplings,
                        BosonFields<Real, D, S>& f, BosonMomenta<Real, D, S>& p, const Assign& assign) {
  place(start, f, p, assign);
  if (!start.e && !start.b_dot && has_unit_links(start)) return solve_gauss(start, fermions, couplings, p, assign);
  using Plain = BosonFields<double, D, S>;
  Plain fields(start.geometry(), couplings.hypercharge());
  MomentaOf<Plain> momenta(start.geometry(), couplings.hypercharge());
  place(start, fields, momenta, assign_plain);
  project_gauss(momenta, fields, fermions, couplings);
  for_each_lattice<Plain>(
      [&](const std::string& /*name*/, const auto& from, auto& to) { assign(to, [&](Site x) { return from[x]; }); },
      momenta, p);
}

}  // namespace detail

/// Does to a start what a system of bosons would, and says how much that was. A system needs no such call.
template <int Doublets, int Singlets>
GaussProjection project_onto_gauss_law(ScalarStart<Doublets, Singlets>& start, const BosonCouplings& couplings) {
  using Fields = BosonFields<double, Doublets, Singlets>;
  detail::check(start, couplings);
  const Geometry box = start.geometry();
  Fields f(box, couplings.hypercharge());
  detail::MomentaOf<Fields> old(box, couplings.hypercharge());
  detail::MomentaOf<Fields> now = old;
  detail::place(start, f, old, detail::assign_plain);
  detail::place_on_gauss_law(start, nullptr, couplings, f, now, detail::assign_plain);
  const auto violation = [&](Site x) { return largest_component(detail::boson_charge(f, old, couplings, x)); };
  const auto kinetic = [&] {
    return sum_over_sites(box, [&](Site x) { return detail::kinetic_energy(old, couplings, x); });
  };
  GaussProjection done{.violation = sum_over_sites(box, violation).value, .kinetic = kinetic()};
  const auto subtract = [&](const std::string& /*name*/, auto& from, const auto& part) {
    for_each_site(box, [&](Site x) { from[x] -= part[x]; });
  };
  detail::for_each_lattice<Fields>(subtract, old, now);
  done.change = kinetic();
  for (int a = 0; a < Doublets; ++a) start.pi[a] = std::move(now.doublet(a));
  start.e = std::move(now.e);
  start.b_dot = std::move(now.b);
  return done;
}

#if EWLAT_DEFINITIONS

EWLAT_INLINE detail::ChargeField detail::solve_screened(const GaugeField<>& u, const Lattice<Inertia>& inertia,
                                                        const BosonCouplings& couplings, ChargeField source,
                                                        double tolerance2) {
  const Geometry& box = inertia.geometry();
  const double g2 = couplings.g2;
  const double over_g2_y = couplings.hypercharge() ? 1 / couplings.g2_y() : 0;
  // As the preconditioner, the weight brings both laws to one size.
  const auto weighted = [weight = couplings.g2_y() / g2](const GaugeCharge& q) {
    return GaugeCharge{q.isospin, weight * q.hyper};
  };
  ChargeField& left = source;
  ChargeField f(box);
  ChargeField direction = make_lattice(box, [&](Site x) { return weighted(left[x]); });
  ChargeField image(box);
  double left2 = sum_over_sites(box, [&](Site x) { return dot(left[x], direction[x]); });
  const Index most = 1000 + Index{200} * (box[axis_x] + box[axis_y] + box[axis_z]);
  for (Index iteration = 0; !(left2 <= tolerance2); ++iteration) {
    require(
        iteration < most && std::isfinite(left2), "no momenta of this start obey Gauss's law: a periodic box holds no ",
        "net charge, and phi is too small to cancel it. Start from another phi, or from momenta without that charge");
    const auto apply = [&](Site x) {
      GaugeCharge curvature = 6 * direction[x];
      for (const Axis j : axes) {
        curvature.isospin -=
            rotate(u[j][x], direction[x + j].isospin) + rotate(adjoint(u[j][x - j]), direction[x - j].isospin);
        curvature.hyper -= direction[x + j].hyper + direction[x - j].hyper;
      }
      image[x] = inertia[x] * direction[x] + GaugeCharge{2 / g2 * curvature.isospin, 2 * over_g2_y * curvature.hyper};
      return dot(direction[x], image[x]);
    };
    const double length = left2 / sum_over_sites(box, apply);
    const auto move = [&](Site x) {
      f[x] += length * direction[x];
      left[x] += -length * image[x];
      return dot(left[x], weighted(left[x]));
    };
    const double before = std::exchange(left2, sum_over_sites(box, move));
    for_each_site(box, [&](Site x) { direction[x] = weighted(left[x]) + left2 / before * direction[x]; });
  }
  return f;
}

#endif

}  // namespace ewlat
