// The ready-made quenches, small enough for many runs.
#pragma once

#include "theories.hpp"

namespace support {

/// Those of the tables scalars_two_doublets.
inline constexpr TwoDoubletQuartics complex_quartics{0.5, 0.4, 0.3, -0.2, {0.1, 0.05}, {0.03, -0.04}, {-0.02, 0.06}};
inline constexpr TwoDoubletVacuum complex_vacuum{.tan_beta = 2, .xi = 0.5, .charged_mass = 0.3};

/// The start of those tables.
inline ScalarStart<2, 0> two_doublet_start(const Geometry& box = {4, 3, 5}) {
  using std::cos;
  using std::sin;
  ScalarStart<2, 0> start(reference_start(box));
  for_each_site(box, [&](Site s) {
    const auto [x, y, z] = std::array{2 * pi * s[axis_x] / box[axis_x], 2 * pi * s[axis_y] / box[axis_y],
                                      2 * pi * s[axis_z] / box[axis_z]};
    start.phi[1][s] = {0.5 * sin(y + z), 0.3 + 0.4 * cos(x), cos(z + 1), sin(x - z)};
    start.pi[1][s] = {cos(y), 0.5 * sin(x + z), sin(z + 1), 0.2 + cos(x + 2)};
  });
  return start;
}

/// On this coarse lattice, waves along all three axes are unstable.
inline constexpr BosonCouplings coarse{.am_h = 2};
inline Geometry coarse_box() { return {6, 5, 7}; }

/// One type of system for each kind of scalars, since each takes a while to compile.
template <PotentialWithStart Q, Stepper S = Leapfrog>
auto quench_of(const Model& model, detail::StartOf<typename Q::Fields> start, const Q& quench,
               const CpOddCouplings& theta = {}, S stepper = {}) {
  return BosonicSystem{model, std::move(start), stepper, quench, CpOddTerm(model.bosons, theta)};
}

/// θ = 3 sin S₁ + 5 S₂ Φ₁·Φ₂, as a user would write it.
struct OwnAngle {
  template <Scalar Real>
  [[nodiscard]] static Real theta(const Scalars<2, 2, Real>& at) {
    return 3 * sin(at.singlet[0]) + 5 * at.singlet[1] * dot(at.doublet[0], at.doublet[1]);
  }
  template <Scalar Real>
  [[nodiscard]] static Scalars<2, 2, Real> gradient(const Scalars<2, 2, Real>& at) {
    const auto& [p, q] = at.doublet;
    return {{5 * at.singlet[1] * q, 5 * at.singlet[1] * p}, {3 * cos(at.singlet[0]), 5 * dot(p, q)}};
  }
};

}  // namespace support
