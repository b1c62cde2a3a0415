// The winding number of the Higgs field.
#pragma once

#include <array>
#include <ewlat/bosons/fields.hpp>
#include <numbers>

namespace ewlat {
namespace detail {

/// a·(b×c).
inline double triple_product(const SU2Algebra<>& a, const SU2Algebra<>& b, const SU2Algebra<>& c) {
  return a.a1 * (b.a2 * c.a3 - b.a3 * c.a2) + a.a2 * (b.a3 * c.a1 - b.a1 * c.a3) + a.a3 * (b.a1 * c.a2 - b.a2 * c.a1);
}

using Columns = std::array<Quaternion<>, 4>;

/// The cofactors of the first row of a 4×4 matrix. Over the determinant they are the first column of its inverse.
inline Quaternion<> cofactors(const Columns& a) {
  return {triple_product(vec(a[1]), vec(a[2]), vec(a[3])), -triple_product(vec(a[0]), vec(a[2]), vec(a[3])),
          triple_product(vec(a[0]), vec(a[1]), vec(a[3])), -triple_product(vec(a[0]), vec(a[1]), vec(a[2]))};
}

inline double determinant(const Columns& a) { return dot({a[0].q0, a[1].q0, a[2].q0, a[3].q0}, cofactors(a)); }

/// The orientation of the tetrahedron with these corners if it covers the direction (1,0,0,0), and otherwise 0.
inline int covers_pole(const Columns& a) {
  const double det = determinant(a);
  // A flat one covers nothing. Rounding must not say otherwise, as it would for a field that keeps to one direction.
  if (det * det <= 1e-26 * norm2(a[0]) * norm2(a[1]) * norm2(a[2]) * norm2(a[3])) return 0;
  const Quaternion<> c = det * cofactors(a);
  if (c.q0 <= 0 || c.q1 <= 0 || c.q2 <= 0 || c.q3 <= 0) return 0;
  return det > 0 ? 1 : -1;
}

/// How often the six tetrahedra x, x+i, x+i+j, x+i+j+k of a cell cover the pole.
inline Index cell_winding(const HiggsField<>& phi, Site x) {
  Index count = 0;
  for (const Axis i : axes) {
    const Axis j = next(i);
    const Axis k = next(j);
    count += covers_pole({phi[x], phi[x + i], phi[x + i + j], phi[x + i + j + k]}) -
             covers_pole({phi[x], phi[x + i], phi[x + i + k], phi[x + i + j + k]});
  }
  return count;
}

}  // namespace detail

/// N_w: how often Φ, interpolated over tetrahedra, covers the three-sphere. It is an integer by construction.
Index winding_number(HiggsField<> phi);

/// The continuum formula with central differences: Σ_x det(V, δ₁V, δ₂V, δ₃V)/2π² for V = Φ/|Φ|, or 0 where Φ = 0.
double smooth_winding_number(HiggsField<> phi);

#if EWLAT_DEFINITIONS

EWLAT_INLINE Index winding_number(HiggsField<> phi) {
  const Quaternion<> generic{0.2718281828, -0.5772156649, 0.3141592654, 0.7071067812};  // is turned to the pole
  // A cell can cover the pole only if each component of vec Φ has both signs on its corners. Few do.
  const auto signs = make_lattice(phi.geometry(), [&](Site x) {
    const auto sign_bits = [](double q) { return q > 0 ? 1U : 2U; };
    const HiggsMatrix<> turned = phi[x] = adjoint(generic) * phi[x];
    return sign_bits(turned.q1) | sign_bits(turned.q2) << 2U | sign_bits(turned.q3) << 4U;
  });
  return sum_over_sites(phi.geometry(), [&](Site x) {
    const auto face = [&](Site y) {
      return signs[y] | signs[y + axis_x] | signs[y + axis_y] | signs[y + axis_x + axis_y];
    };
    return (face(x) | face(x + axis_z)) == 0b111111U ? detail::cell_winding(phi, x) : 0;
  });
}

EWLAT_INLINE double smooth_winding_number(HiggsField<> phi) {
  HiggsField<>& v = phi;
  for_each_site(phi.geometry(),
                [&](Site x) { v[x] = (norm2(phi[x]) > 0 ? 1 / std::sqrt(norm2(phi[x])) : 0) * phi[x]; });
  const double sum = sum_over_sites(phi.geometry(), [&](Site x) {
    const auto delta = [&](Axis j) { return 0.5 * (v[x + j] - v[x - j]); };
    return detail::determinant({v[x], delta(axis_x), delta(axis_y), delta(axis_z)});
  });
  return sum / (2 * std::numbers::pi * std::numbers::pi);
}

#endif

}  // namespace ewlat
