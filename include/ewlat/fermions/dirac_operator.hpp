// The Dirac Hamiltonian h, as the one value that the plain operator (dirac.hpp), the vacuum, the kernels and the check
// of dt all read.
//
//   (hΨ)(x) = Σ_j [K_j U_j(x) Ψ(x+j) + K_j† U_j†(x−j) Ψ(x−j)] + 3rβ Ψ(x) + 𝒴(x) η(x)
//   (hη)(x) = Σ_j [K_j η(x+j) + K_j† η(x−j)]                  + 3rβ η(x) + 𝒴†(x) Ψ(x)
//
// with K_j = (−iα_j − rβ)/2 and 𝒴 = βΦ(Y_R P_R + Y_L P_L), summed over the scalar doublets Φ. The doublets Ψ and the
// singlets η each have their own r.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <ewlat/fermions/yukawa.hpp>
#include <vector>

namespace ewlat {

/// The r of each species.
struct WilsonCoefficients {
  double doublet = precise_preset.wilson_r;
  double singlet = -doublet;
};

class DiracOperator {
 public:
  DiracOperator(WilsonCoefficients wilson, Yukawa yukawa) : wilson_(wilson), yukawa_(std::move(yukawa)) {}
  explicit DiracOperator(const FermionCouplings& couplings)
      : wilson_{couplings.wilson_r, (couplings.singlet_wilson == SingletWilson::same ? 1 : -1) * couplings.wilson_r},
        yukawa_(couplings.yukawa) {}

  [[nodiscard]] const WilsonCoefficients& wilson() const { return wilson_; }
  [[nodiscard]] const Yukawa& yukawa() const { return yukawa_; }

  /// The matrix h(k) by which h acts on w e^{ik·x}, at U = 1, the constant Φ = phi0 and no other scalar. Its rows and
  /// columns are the complex numbers of a WilsonFermion: by species, family, S, spin and up/down, the last running
  /// fastest.
  [[nodiscard]] ComplexMatrix symbol(const std::array<double, 3>& k, double phi0) const;

  /// No eigenvalue of h is larger in size, for any links, where each |Φ| <= largest_higgs. The fermions are stable if
  /// dt times this is below 1. Each direction's term is at most the largest √(sin²k + r²(1 − cos k)²).
  [[nodiscard]] double bound(double largest_higgs) const {
    const double r = std::max(std::abs(wilson_.doublet), std::abs(wilson_.singlet));
    return 3 * (2 * r * r <= 1 ? 1 / std::sqrt(1 - r * r) : 2 * r) + largest_higgs * yukawa_.largest();
  }

 private:
  WilsonCoefficients wilson_;
  Yukawa yukawa_;
};

namespace detail {

/// h in sectors that never mix: one for each family if no coupling joins two. Otherwise there is one for all, or
/// with three colours one for each half. A field of the ensemble lives in one sector, so N unmixed families cost N
/// times one family, and not N².
std::vector<DiracOperator> sectors_of(const DiracOperator& h);

/// Whether h commutes with T = σ₂(spin) σ₂(isospin) × complex conjugation, in any background. It does if each of Y_R
/// and Y_L is the unit matrix in up/down, times a real matrix in the families.
inline bool commutes_with_time_reversal(const Yukawa& yukawa) {
  const int n = yukawa.families();
  for (const ComplexMatrix* y : matrices_of(yukawa)) {
    for (int a = 0; a < 2 * n; ++a) {
      for (int b = 0; b < 2 * n; ++b) {
        if ((*y)(a, b) != (a / n == b / n ? (*y)(a % n, b % n).real() : 0.0)) return false;
      }
    }
  }
  return true;
}

/// 𝒴 + 𝒴† of the first doublet at Φ = 1, on the space (S, species, up/down, family).
ComplexMatrix yukawa_hamiltonian(const Yukawa& yukawa);

/// h(k) = τ₂σ·p + τ₁rw + 𝒴, with p_j = sin k_j and w = Σ_j (1 − cos k_j), conserves helicity. This is its block in
/// which σ·p has the value `p`, on the space of yukawa_hamiltonian. Without `singlets` it has the doublets alone.
ComplexMatrix helicity_block(const DiracOperator& h, double p, double w, double phi0, bool singlets = true);

}  // namespace detail

#if EWLAT_DEFINITIONS

EWLAT_INLINE std::vector<DiracOperator> detail::sectors_of(const DiracOperator& h) {
  const Yukawa& y = h.yukawa();
  const int n = y.families();
  int size = 1;
  for (const ComplexMatrix* matrix : matrices_of(y)) {
    for (int a = 0; a < 2 * n; ++a) {
      for (int b = 0; b < 2 * n; ++b) {
        if (a % n != b % n && (*matrix)(a, b) != 0.0) size = y.colours() == 3 ? n / 2 : n;
      }
    }
  }
  std::vector<DiracOperator> sectors;
  for (int first = 0; first < n; first += size) {
    std::vector<int> own;
    own.reserve(std::size_t{2} * size);
    for (int i = 0; i < 2 * size; ++i) own.push_back(i / size * n + first + i % size);
    std::vector<Yukawa> each;
    each.reserve(y.doublets());
    for (int a = 0; a < y.doublets(); ++a) each.emplace_back(y.right(a)(own, own), y.left(a)(own, own));
    sectors.emplace_back(h.wilson(), Yukawa::of_doublets(each));
  }
  return sectors;
}

EWLAT_INLINE ComplexMatrix detail::yukawa_hamiltonian(const Yukawa& yukawa) {
  const Index n = Index{2} * yukawa.families();
  ComplexMatrix y = ComplexMatrix::Zero(4 * n, 4 * n);
  // In the basis of algebra/spinor.hpp, β(Y_R P_R + Y_L P_L) = τ₁(Y_R + Y_L)/2 − iτ₃(Y_R − Y_L)/2.
  for (const int s : {0, 1}) {
    y.block(2 * n * s, 2 * n * (1 - s) + n, n, n) = 0.5 * (yukawa.right() + yukawa.left());
    y.block(2 * n * s, 2 * n * s + n, n, n) = std::complex(0.0, s - 0.5) * (yukawa.right() - yukawa.left());
  }
  return y + y.adjoint();
}

EWLAT_INLINE ComplexMatrix detail::helicity_block(const DiracOperator& h, double p, double w, double phi0,
                                                  bool singlets) {
  const Index doublets = Index{2} * h.yukawa().families();
  const Index half = singlets ? 2 * doublets : doublets;
  ComplexMatrix block = ComplexMatrix::Zero(2 * half, 2 * half);
  if (singlets) block = phi0 * yukawa_hamiltonian(h.yukawa());
  for (Index a = 0; a < half; ++a) {
    const double mass = (a < doublets ? h.wilson().doublet : h.wilson().singlet) * w;
    block(a, half + a) += std::complex(mass, -p);
    block(half + a, a) += std::complex(mass, p);
  }
  return block;
}

EWLAT_INLINE ComplexMatrix DiracOperator::symbol(const std::array<double, 3>& k, double phi0) const {
  const double w = 3 - std::cos(k[0]) - std::cos(k[1]) - std::cos(k[2]);
  const ComplexMatrix at_rest = detail::helicity_block(*this, 0, w, phi0);
  const ComplexMatrix velocity = detail::helicity_block(*this, 1, 0, 0);
  const std::complex<double> raise(std::sin(k[0]), std::sin(k[1]));
  const std::array<std::complex<double>, 4> sigma_p{std::sin(k[2]), std::conj(raise), raise, -std::sin(k[2])};

  const Index n = yukawa_.families();
  const auto spin = [](Index i) { return i / 2 % 2; };
  const auto rest = [&](Index i) { return 4 * n * (i / 4 % 2) + 2 * n * (i / 8 / n) + n * (i % 2) + i / 8 % n; };
  ComplexMatrix h(16 * n, 16 * n);
  for (Index a = 0; a < h.rows(); ++a) {
    for (Index b = 0; b < h.cols(); ++b) {
      h(a, b) = velocity(rest(a), rest(b)) * sigma_p[2 * spin(a) + spin(b)];
      if (spin(a) == spin(b)) h(a, b) += at_rest(rest(a), rest(b));
    }
  }
  return h;
}

#endif

}  // namespace ewlat
