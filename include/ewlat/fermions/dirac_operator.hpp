// The Dirac Hamiltonian h, as the one value that the plain operator (dirac.hpp), the vacuum, the kernels and the check
// of dt all read.
//
//   hΨ = Σ_j [K_j T_j + K′_j T_j² + their adjoints] Ψ + mβΨ + 𝒴η        (T_jΨ)(x) = U_j(x) Ψ(x+j)
//   hη = the same with H_j for U_j                         + 𝒴†Ψ        𝒴 = βΦ(Y_R P_R + Y_L P_L)
//
// H_j is the link of hypercharge, or 1. 𝒴 is summed over the scalar doublets Φ. The doublets Ψ and the singlets η each
// have their own r, and
//
//   plain      K_j = (−iα_j − rβ)/2               K′_j = 0                   m = 3r
//   improved   K_j = (−i(1 + |r|/2)α_j − rβ)/2    K′_j = (i|r|α_j + rβ)/8    m = 9r/4
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <ewlat/fermions/yukawa.hpp>
#include <vector>

namespace ewlat {

/// The r of each species, and the form of their hops.
struct WilsonCoefficients {
  double doublet = precise_preset.wilson_r;
  double singlet = -doublet;
  DiracStencil stencil = precise_preset.dirac;
};

namespace detail {

/// The hops of one species.
struct Hopping {
  /// The term (iaα_j + bβ) T_j^d of h.
  struct Term {
    double a;
    double b;
  };

  Hopping(double wilson_r, DiracStencil stencil)
      : r(wilson_r), improved(stencil == DiracStencil::improved && wilson_r != 0) {}

  /// The furthest neighbour.
  [[nodiscard]] int reach() const { return improved ? 2 : 1; }
  /// K_j for d = 1, and K′_j for d = 2.
  [[nodiscard]] Term term(int d) const {
    return d == 1 ? Term{improved ? -0.5 - std::abs(r) / 4 : -0.5, -r / 2} : Term{std::abs(r) / 8, r / 8};
  }
  [[nodiscard]] double on_site() const { return improved ? 2.25 * r : 3 * r; }

  /// At U = 1 the hops are Σ_j [p(k_j) α_j + r w(k_j) β].
  [[nodiscard]] double p(double k) const {
    return std::sin(k) * (improved ? 1 + std::abs(r) / 2 * (1 - std::cos(k)) : 1);
  }
  [[nodiscard]] double w(double k) const { return improved ? std::pow(1 - std::cos(k), 2) / 2 : 1 - std::cos(k); }
  /// The largest √(p² + r²w²), which bounds one direction's term for any links.
  [[nodiscard]] double largest() const {
    if (improved) return std::abs(r) < 1 ? 2 / (2 - std::abs(r)) : 2 * std::abs(r);
    return 2 * r * r <= 1 ? 1 / std::sqrt(1 - r * r) : 2 * std::abs(r);
  }

  double r;
  bool improved;
};

}  // namespace detail

class DiracOperator {
 public:
  DiracOperator(WilsonCoefficients wilson, Yukawa yukawa) : wilson_(wilson), yukawa_(std::move(yukawa)) {}
  explicit DiracOperator(const FermionCouplings& couplings)
      : wilson_{couplings.wilson_r, (couplings.singlet_wilson == SingletWilson::same ? 1 : -1) * couplings.wilson_r,
                couplings.dirac},
        yukawa_(couplings.yukawa) {}

  [[nodiscard]] const WilsonCoefficients& wilson() const { return wilson_; }
  [[nodiscard]] const Yukawa& yukawa() const { return yukawa_; }
  [[nodiscard]] detail::Hopping of_doublets() const { return {wilson_.doublet, wilson_.stencil}; }
  [[nodiscard]] detail::Hopping of_singlets() const { return {wilson_.singlet, wilson_.stencil}; }

  /// The matrix h(k) by which h acts on w e^{ik·x}, at U = 1, the constant Φ = phi0 and no other scalar. Its rows and
  /// columns are the complex numbers of a WilsonFermion: by species, family, S, spin and up/down, the last running
  /// fastest.
  [[nodiscard]] ComplexMatrix symbol(const std::array<double, 3>& k, double phi0) const;

  /// No eigenvalue of h is larger in size, for any links, where each |Φ| <= largest_higgs. The fermions are stable if
  /// dt times this is below 1.
  [[nodiscard]] double bound(double largest_higgs) const {
    return 3 * std::max(of_doublets().largest(), of_singlets().largest()) + largest_higgs * yukawa_.largest();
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

/// h(k) = τ₂σ·p + τ₁rw + 𝒴, with p_j = p(k_j) and w = Σ_j w(k_j), conserves helicity. This is its block in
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
  const ComplexMatrix mixing = detail::helicity_block(*this, 0, 0, phi0);
  const ComplexMatrix mass = detail::helicity_block(*this, 0, 1, 0);
  const ComplexMatrix velocity = detail::helicity_block(*this, 1, 0, 0);
  const Index n = yukawa_.families();
  const auto spin = [](Index i) { return i / 2 % 2; };
  const auto rest = [&](Index i) { return 4 * n * (i / 4 % 2) + 2 * n * (i / 8 / n) + n * (i % 2) + i / 8 % n; };
  ComplexMatrix h(16 * n, 16 * n);
  for (Index a = 0; a < h.rows(); ++a) {
    const detail::Hopping hops = a < 8 * n ? of_doublets() : of_singlets();
    const double w = hops.w(k[0]) + hops.w(k[1]) + hops.w(k[2]);
    const std::complex<double> raise(hops.p(k[0]), hops.p(k[1]));
    const std::array<std::complex<double>, 4> sigma_p{hops.p(k[2]), std::conj(raise), raise, -hops.p(k[2])};
    for (Index b = 0; b < h.cols(); ++b) {
      h(a, b) = velocity(rest(a), rest(b)) * sigma_p[2 * spin(a) + spin(b)];
      if (spin(a) == spin(b)) h(a, b) += mixing(rest(a), rest(b)) + w * mass(rest(a), rest(b));
    }
  }
  return h;
}

#endif

}  // namespace ewlat
