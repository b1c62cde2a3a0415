// Yukawa couplings from the matrices of the continuum action, or from masses and mixing angles.
//
// The Wilson term ties each quark field to a lepton field. A change of flavour basis that treats the two differently
// therefore changes results at order a, and can imitate CP violation: see docs/flavour.md.
#pragma once

#include <cmath>
#include <ewlat/fermions/yukawa.hpp>
#include <numbers>
#include <vector>

namespace ewlat {

/// The N×N matrices of  q̄ φ̃ G^u u + q̄ φ G^d d + l̄ φ G^e e + l̄ φ̃ G^ν ν.  Each hatted partner is the same term with φ
/// and φ̃ exchanged, which only hypercharge would forbid. A matrix left empty is zero.
struct FlavourMatrices {
  ComplexMatrix up{}, down{}, electron{}, neutrino{};
  ComplexMatrix up_hat{}, down_hat{}, electron_hat{}, neutrino_hat{};
};

/// Y_R = [[G^u, Ĝ^d], [Ĝ^u, G^d]] and Y_L = [[G^e, Ĝ^ν], [−Ĝ^e, −G^ν]]*.
Yukawa yukawa_from(const FlavourMatrices& g);

/// The standard parametrisation of a mixing matrix, in radians.
struct MixingAngles {
  double theta12 = 0, theta13 = 0, theta23 = 0, phase = 0;
};

/// R₂₃ U₁₃(phase) R₁₂. Families past the third do not mix.
ComplexMatrix mixing_matrix(const MixingAngles& angles, Index families = 3);

/// v/√2 in GeV: the mass of a fermion whose coupling is 1.
inline constexpr double higgs_vev_gev = 174;

/// Masses in GeV, one for each family, and the mixing of quarks and of leptons. A list left empty is zero.
struct FlavourSpectrum {
  std::vector<double> up{}, down{}, electron{}, neutrino{};
  MixingAngles ckm{}, pmns{};
};

/// G^u and G^e are diagonal, G^d = V_CKM·diag and G^ν = −U_PMNS·diag. Neutrinos have Dirac masses. With that sign, four
/// equal masses give the paper's Y_R = Y_L.
FlavourMatrices flavour_matrices(const FlavourSpectrum& spectrum);

inline Yukawa yukawa_from(const FlavourSpectrum& spectrum) { return yukawa_from(flavour_matrices(spectrum)); }

/// The couplings of N generations with three colours of quarks, as 2N families. The first N are the given ones, of a
/// quark and a lepton doublet each. The others hold two quark doublets: their G^e is G^d, and their G^ν is −G^u.
Yukawa with_three_colours(const Yukawa& generations);

/// The measured values. Masses and CKM matrix: Particle Data Group, Review of Particle Physics 2024; each mass is at
/// the scale where it is quoted, with no running. Neutrinos: NuFIT 5.2, normal ordering, without the Super-Kamiokande
/// atmospheric data, and with the lightest mass set to 0. The PMNS phase is barely measured, and is set to 0.
inline FlavourSpectrum standard_model_spectrum() {
  constexpr double degree = std::numbers::pi / 180;
  constexpr double ev = 1e-9;
  return {.up = {2.16e-3, 1.273, 172.57},
          .down = {4.70e-3, 93.5e-3, 4.183},
          .electron = {0.51099895e-3, 0.1056583755, 1.77693},
          .neutrino = {0, std::sqrt(7.41e-5) * ev, std::sqrt(2.511e-3) * ev},
          .ckm = {std::asin(0.22501), std::asin(0.003732), std::asin(0.04183), 1.147},
          .pmns = {33.41 * degree, 8.54 * degree, 49.1 * degree, 0}};
}

#if EWLAT_DEFINITIONS

EWLAT_INLINE Yukawa yukawa_from(const FlavourMatrices& g) {
  const Index n = std::max({g.up.rows(), g.down.rows(), g.electron.rows(), g.neutrino.rows(), g.up_hat.rows(),
                            g.down_hat.rows(), g.electron_hat.rows(), g.neutrino_hat.rows()});
  const auto block = [&](const char* name, const ComplexMatrix& m) -> ComplexMatrix {
    if (m.size() == 0) return ComplexMatrix::Zero(n, n);
    detail::require(m.rows() == n && m.cols() == n, "the ", name, " couplings are ", m.rows(), "x", m.cols(), ", but ",
                    n, " families need ", n, "x", n);
    return m;
  };
  detail::require(n > 0, "no flavour matrix is given, so the number of families is unknown");
  ComplexMatrix right(2 * n, 2 * n);
  ComplexMatrix left(2 * n, 2 * n);
  right << block("up", g.up), block("down_hat", g.down_hat), block("up_hat", g.up_hat), block("down", g.down);
  left << block("electron", g.electron), block("neutrino_hat", g.neutrino_hat), -block("electron_hat", g.electron_hat),
      -block("neutrino", g.neutrino);
  return {right, left.conjugate()};
}

EWLAT_INLINE ComplexMatrix mixing_matrix(const MixingAngles& angles, Index families) {
  const auto rotation = [&](Index a, Index b, double angle, double phase) {
    ComplexMatrix m = ComplexMatrix::Identity(families, families);
    if (angle == 0) return m;
    detail::require(b < families, "the mixing angle theta", a + 1, b + 1, " needs ", b + 1, " families, not ",
                    families);
    m(a, a) = m(b, b) = std::cos(angle);
    m(a, b) = std::sin(angle) * std::polar(1.0, -phase);
    m(b, a) = -std::conj(m(a, b));
    return m;
  };
  const ComplexMatrix last_two =
      rotation(0, 2, angles.theta13, angles.phase).lazyProduct(rotation(0, 1, angles.theta12, 0));
  return rotation(1, 2, angles.theta23, 0).lazyProduct(last_two);
}

EWLAT_INLINE FlavourMatrices flavour_matrices(const FlavourSpectrum& spectrum) {
  const auto couplings = [](const std::vector<double>& masses, const MixingAngles& angles) {
    ComplexMatrix g = masses.empty() ? ComplexMatrix() : mixing_matrix(angles, std::ssize(masses));
    for (Index f = 0; f < g.cols(); ++f) {
      detail::require_within("a mass in GeV", masses[f], 0.0, 1e6);
      g.col(f) *= masses[f] / higgs_vev_gev;
    }
    return g;
  };
  return {.up = couplings(spectrum.up, {}),
          .down = couplings(spectrum.down, spectrum.ckm),
          .electron = couplings(spectrum.electron, {}),
          .neutrino = -couplings(spectrum.neutrino, spectrum.pmns)};
}

EWLAT_INLINE Yukawa with_three_colours(const Yukawa& generations) {
  detail::require(generations.colours() == 1, "these couplings have three colours already");
  detail::require(generations.doublets() == 1,
                  "give each doublet's couplings their colours before Yukawa::of_doublets");
  const Index n = generations.families();
  const auto g = [&](Index row, Index column) -> ComplexMatrix {
    return generations.right().block(row * n, column * n, n, n);
  };
  const Yukawa quarks = yukawa_from(FlavourMatrices{.up = g(0, 0),
                                                    .down = g(1, 1),
                                                    .electron = g(1, 1),
                                                    .neutrino = -g(0, 0),
                                                    .up_hat = g(1, 0),
                                                    .down_hat = g(0, 1),
                                                    .electron_hat = g(0, 1),
                                                    .neutrino_hat = -g(1, 0)});
  const auto joined = [&](const ComplexMatrix& first, const ComplexMatrix& second) {
    ComplexMatrix both = ComplexMatrix::Zero(4 * n, 4 * n);
    for (const Index row : {0, 1}) {
      for (const Index column : {0, 1}) {
        both.block(2 * n * row, 2 * n * column, n, n) = first.block(n * row, n * column, n, n);
        both.block(2 * n * row + n, 2 * n * column + n, n, n) = second.block(n * row, n * column, n, n);
      }
    }
    return both;
  };
  Yukawa coloured(joined(generations.right(), quarks.right()), joined(generations.left(), quarks.left()));
  coloured.colours_ = 3;
  return coloured;
}

#endif

}  // namespace ewlat
