// The modes of the fermions at U = 1 and a constant Φ₀.
//
// On w e^{ik·x}, with k_j = (2n_j+1)π/L_j, h acts as τ₂σ·p + Mτ₁ + 𝒴, where p_j = sin k_j and M = r Σ_j (1 − cos k_j).
// Helicity is conserved, so what must be diagonalised is half the size, and depends only on |p| and M: it is shared
// by all the momenta of a *shell*, which differ by reflections and permutations.
#pragma once

#include <algorithm>
#include <array>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/fermions/ensemble.hpp>
#include <ewlat/lattice/lattice.hpp>
#include <map>
#include <numbers>
#include <vector>

namespace ewlat::detail {

/// The antiperiodic momentum k_j, from −π to π, with the index n.
inline double fermion_momentum(const Geometry& box, Site n, Axis j) {
  const int odd = 2 * n[j] + 1;
  return std::numbers::pi * (static_cast<double>(odd > box[j] ? odd - 2 * box[j] : odd) / box[j]);
}

struct Shell {
  double p = 0;            ///< |p|
  double wilson_mass = 0;  ///< M
  Index momenta = 0;       ///< how many belong to it
};

/// The shells of a box, and the shell of each momentum.
struct Shells {
  Shells(const Geometry& box, double wilson_r) : of(box) {
    for (const Axis j : axes) {
      Site n = box.site(0);
      for (int i = 0; i < box[j]; ++i, n = n + j) sine[j].push_back(std::sin(fermion_momentum(box, n, j)));
    }
    std::map<std::array<double, 3>, int> known;
    for (Index i = 0; i < box.volume(); ++i) {
      std::array<double, 3> k{};
      for (const Axis j : axes) k[j] = std::abs(fermion_momentum(box, box.site(i), j));
      std::sort(k.begin(), k.end());
      const auto [entry, fresh] = known.try_emplace(k, static_cast<int>(list.size()));
      if (fresh) {
        list.push_back({std::hypot(std::sin(k[0]), std::sin(k[1]), std::sin(k[2])),
                        wilson_r * (3 - std::cos(k[0]) - std::cos(k[1]) - std::cos(k[2]))});
      }
      ++list[entry->second].momenta;
      of.values()[i] = entry->second;
    }
  }

  /// About how many shells a box has.
  static double estimate(const Geometry& box) {
    const int equal = (box[axis_x] == box[axis_y] ? 1 : 0) + (box[axis_y] == box[axis_z] ? 1 : 0) +
                      (box[axis_z] == box[axis_x] ? 1 : 0);
    return (box[axis_x] + 3.0) * (box[axis_y] + 3.0) * (box[axis_z] + 3.0) / (equal == 3 ? 48 : equal == 1 ? 16 : 8);
  }

  std::vector<Shell> list;
  Lattice<int> of;
  std::array<std::vector<double>, 3> sine;  ///< p_j, by axis and index
};

/// 𝒴 + 𝒴† at Φ = 1, on the space (S, doublet or singlet, up/down, family).
inline ComplexMatrix yukawa_hamiltonian(const Yukawa& yukawa) {
  const Index n = Index{2} * yukawa.families();
  ComplexMatrix y = ComplexMatrix::Zero(4 * n, 4 * n);
  for (const int to : {0, 1}) {
    for (const int from : {0, 1}) {
      y.block(2 * n * to, 2 * n * from + n, n, n) = yukawa_block(yukawa, 1 - 2 * to, 1 - 2 * from);
    }
  }
  return y + y.adjoint();
}

/// The spectrum of h for one helicity, given its Yukawa part. The lower half is the sea.
inline Spectrum diagonalise(const Shell& shell, int helicity, ComplexMatrix h) {
  const Index half = h.rows() / 2;
  for (Index a = 0; a < half; ++a) {
    h(a, half + a) += std::complex(shell.wilson_mass, -helicity * shell.p);
    h(half + a, a) += std::complex(shell.wilson_mass, helicity * shell.p);
  }
  return spectrum_of(h);
}

/// The vacuum of one sector. Its states at each k are labelled by spin and by an *internal* index (doublet or singlet,
/// up/down, family). They are the orthonormal basis of the branch that is nearest to the standard basis of β = ∓1;
/// unlike a solver's eigenvectors it is smooth in k and respects parity, which probing needs.
class Vacuum {
 public:
  /// Spin by internal index.
  using Coefficients = Eigen::Matrix<std::complex<double>, 2, Eigen::Dynamic>;

  Vacuum(const Shells& shells, const Yukawa& yukawa, bool singlets, double phi0, double dt, int branches)
      : internal_(Index{singlets ? 4 : 2} * yukawa.families()), branches_(branches) {
    const ComplexMatrix mass = singlets ? ComplexMatrix(phi0 * yukawa_hamiltonian(yukawa))
                                        : ComplexMatrix(ComplexMatrix::Zero(2 * internal_, 2 * internal_));
    const auto count = static_cast<Index>(2 * shells.list.size());
    states_.resize(count * branches);
    parallel_for(count, 100 * count, [&](Index i) {
      const Spectrum spectrum = diagonalise(shells.list[i / 2], i % 2 == 0 ? 1 : -1, mass);
      for (int b = 0; b < branches; ++b)
        states_[i * branches + b] = nearest_basis(spectrum, static_cast<Branch>(b), dt);
    });
  }

  /// Adds the states of a branch at momentum n, with the given coefficients, to `sum`. Its rows are spin, and its
  /// columns (level, S, internal). With u = w/√(cos ωdt), level 0 is u, and level 1 is u cos ωdt, to which i dt hu must
  /// be added to get the mode at step −1.
  void superpose(const Shells& shells, Site n, Branch branch, const Coefficients& c, Coefficients& sum) const {
    const Index shell = shells.of[n];
    const double p = shells.list[shell].p;
    std::array<double, 3> unit{0, 0, 1};  // at p = 0 the helicities agree, and any direction will do
    if (p > 1e-12) {
      for (const Axis j : axes) unit[j] = shells.sine[j][n[j]] / p;
    }
    // Written out, since the product of std::complex spends more time on infinities than on arithmetic.
    const auto times = [](std::complex<double> a, std::complex<double> b) {
      return std::complex(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
    };
    const std::complex<double> raise(unit[0], unit[1]);
    const ComplexMatrix& right_handed = states_[2 * shell * branches_ + branch];
    const ComplexMatrix& left_handed = states_[(2 * shell + 1) * branches_ + branch];
    for (Index a = 0; a < internal_; ++a) {
      if (c(0, a) == 0.0 && c(1, a) == 0.0) continue;
      const std::array along{unit[2] * c(0, a) + times(std::conj(raise), c(1, a)),
                             times(raise, c(0, a)) - unit[2] * c(1, a)};
      for (const int spin : {0, 1}) {
        const std::complex<double> right = 0.5 * (c(spin, a) + along[spin]);  // (1 ± σ·p̂)c/2
        const std::complex<double> left = 0.5 * (c(spin, a) - along[spin]);
        for (Index i = 0; i < sum.cols(); ++i)
          sum(spin, i) += times(right_handed(i, a), right) + times(left_handed(i, a), left);
      }
    }
  }

 private:
  /// With the branch's eigenvectors as the columns of A, the basis B, and A†B = XΣZ†, the states are A XZ†.
  [[nodiscard]] ComplexMatrix nearest_basis(const Spectrum& spectrum, Branch branch, double dt) const {
    const Index n = internal_;
    const ComplexMatrix a = spectrum.vectors.middleCols(branch * n, n);
    const ComplexMatrix overlap = (a.topRows(n) + (branch == sea ? -1.0 : 1.0) * a.bottomRows(n)).adjoint();
    const ComplexMatrix rotation = nearest_unitary(overlap);
    ComplexMatrix modes(4 * n, n);
    for (Index m = 0; m < n; ++m) {
      const double root_cos = std::pow(1 - std::pow(dt * spectrum.values[branch * n + m], 2), 0.25);
      modes.col(m) << a.col(m) / root_cos, a.col(m) * root_cos;
    }
    return modes.lazyProduct(rotation);
  }

  Index internal_;
  int branches_;
  std::vector<ComplexMatrix> states_;  ///< by shell, helicity and branch
};

/// 𝓔′(ρ), for the energy density of the sea 𝓔 = −(1/V) Σ_k Σ_sea |ω|, where sin ωdt = ε dt.
inline double sea_slope(const Shells& shells, const Yukawa& yukawa, double rho, double dt) {
  const auto count = static_cast<Index>(2 * shells.list.size());
  std::vector<double> terms(count);
  for (const Yukawa& sector : sectors_of(yukawa)) {
    const ComplexMatrix y = yukawa_hamiltonian(sector);
    parallel_for(count, 100 * count, [&](Index i) {
      const Shell& shell = shells.list[i / 2];
      const Spectrum spectrum = diagonalise(shell, i % 2 == 0 ? 1 : -1, std::sqrt(rho) * y);
      const ComplexMatrix pulled = y.lazyProduct(spectrum.vectors);
      for (Index m = 0; m < y.rows() / 2; ++m) {  // dε/dΦ = w†𝒴w, and dω = dε/cos ωdt
        terms[i] += static_cast<double>(shell.momenta) * spectrum.vectors.col(m).dot(pulled.col(m)).real() /
                    std::sqrt(1 - std::pow(dt * spectrum.values[m], 2));
      }
    });
  }
  double sum = 0;
  for (const double term : terms) sum += term;
  return sum / (2 * std::sqrt(rho) * static_cast<double>(shells.of.geometry().volume()));
}

}  // namespace ewlat::detail
