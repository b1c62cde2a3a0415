// Potentials and terms as users write them, for the tests of the parts and of the systems.
#pragma once

#include "support.hpp"

namespace support {

using WithSinglet = BosonFields<double, 1, 1>;
using Crowd = BosonFields<double, 2, 2>;

/// V = λ(ρ − v²/2)² + λ_p S²ρ + ½m_S² S², with the numbers of the table scalars_singlet.
struct Portal {
  BosonCouplings higgs{};
  double lambda_p = 0.15;
  double mass2 = 0.3 * 0.3;

  template <Scalar Real>
  [[nodiscard]] Real energy(const Scalars<1, 1, Real>& at, double /*t*/) const {
    const Real excess = norm2(at.doublet[0]) - higgs.vacuum_rho();
    return higgs.lambda() * excess * excess +
           (lambda_p * norm2(at.doublet[0]) + mass2 / 2) * at.singlet[0] * at.singlet[0];
  }
  template <Scalar Real>
  [[nodiscard]] Scalars<1, 1, Real> gradient(const Scalars<1, 1, Real>& at, double /*t*/) const {
    const Real rho = norm2(at.doublet[0]);
    const Real by_rho = 2 * higgs.lambda() * (rho - higgs.vacuum_rho()) + lambda_p * at.singlet[0] * at.singlet[0];
    return {{2 * by_rho * at.doublet[0]}, {(2 * lambda_p * rho + mass2) * at.singlet[0]}};
  }
};

/// V = 0.1 (ρ₁ + ρ₂)² + 0.3 S₁S₂ Φ₁·Φ₂ + cos S₁ + 0.2 S₂², which joins two doublets and two singlets.
struct Tangle {
  template <Scalar Real>
  [[nodiscard]] static Real energy(const Scalars<2, 2, Real>& at, double /*t*/) {
    const auto& [p, q] = at.doublet;
    const auto& [s1, s2] = at.singlet;
    const Real rho = norm2(p) + norm2(q);
    return 0.1 * rho * rho + 0.3 * s1 * s2 * dot(p, q) + cos(s1) + 0.2 * s2 * s2;
  }
  template <Scalar Real>
  [[nodiscard]] static Scalars<2, 2, Real> gradient(const Scalars<2, 2, Real>& at, double /*t*/) {
    const auto& [p, q] = at.doublet;
    const auto& [s1, s2] = at.singlet;
    const Real rho = norm2(p) + norm2(q);
    return {{0.4 * rho * p + 0.3 * s1 * s2 * q, 0.4 * rho * q + 0.3 * s1 * s2 * p},
            {0.3 * s2 * dot(p, q) - sin(s1), 0.3 * s1 * dot(p, q) + 0.4 * s2}};
  }
};

/// H = c |U_z(x) U_z(x+z) Φ(x+2z) − Φ(x)|², which reaches two sites and pushes on the links.
struct LongHop {
  double c = 0.1;
  double g2 = BosonCouplings{}.g2;

  template <Scalar Real, int D, int S>
  [[nodiscard]] Real energy(const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    constexpr Axis z = axis_z;
    return c * norm2(f.u[z][x] * f.u[z][x + z] * f.phi[x + z + z] - f.phi[x]);
  }
  template <Scalar Real, int D, int S>
  void add_force(BosonForce<Real, D, S>& force, const BosonFields<Real, D, S>& f, SiteOf<Real> x, double /*t*/) const {
    constexpr Axis z = axis_z;
    const auto& u = f.u[z];
    const HiggsMatrix<Real> from_above = u[x] * u[x + z] * f.phi[x + z + z];
    const HiggsMatrix<Real> from_below = adjoint(u[x - z]) * f.phi[x - z];
    force.doublet[0] += c * (from_above + adjoint(u[x - z - z] * u[x - z]) * f.phi[x - z - z] - 2 * f.phi[x]);
    force.link[z] -= c * g2 * vec(from_above * adjoint(f.phi[x]) + u[x] * f.phi[x + z] * adjoint(from_below));
  }
};

/// The start of the table scalars_singlet.
inline ScalarStart<1, 1> singlet_start(const Geometry& box = {4, 3, 5}) {
  ScalarStart<1, 1> start(reference_start(box));
  for_each_site(box, [&](Site x) {
    const auto angle = [&](Axis j) { return 2 * pi * x[j] / box[j]; };
    start.singlet[0][x] = 1 + 0.5 * std::sin(angle(axis_x) + angle(axis_z) + 1);
    start.singlet_dot[0][x] = 0.4 * std::cos(angle(axis_y) + 2) - 0.2;
  });
  return start;
}

inline ScalarStart<2, 2> crowd_start(const Geometry& box = {4, 3, 5}) {
  ScalarStart<2, 2> start(reference_start(box));
  Dice dice(7);
  for (auto* field : {&start.phi[1], &start.pi[1]}) *field = dice.field<HiggsMatrix<>>(box, 0.5);
  for (int s = 0; s < 2; ++s) {
    start.singlet[s] = dice.field<double>(box);
    start.singlet_dot[s] = dice.field<double>(box);
  }
  return start;
}

}  // namespace support
