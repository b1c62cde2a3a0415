// The modes of the fermions at U = 1 and a constant Φ₀.
//
// The momenta are antiperiodic, k_j = (2n_j+1)π/L_j. What must be diagonalised is a helicity block of the symbol h(k).
// It depends only on |p| and w, and so is shared by all the momenta of a *shell*, which differ by reflections and
// permutations.
#pragma once

#include <algorithm>
#include <array>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/fermions/dirac_operator.hpp>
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
  double p = 0;       ///< |p|, with the p_j of Hopping
  double w = 0;       ///< Σ_j w(k_j)
  Index momenta = 0;  ///< how many belong to it
};

/// The shells of a box, and the shell of each momentum. Doublets and singlets must have one |r|, as in a Model.
struct Shells {
  Shells(const Geometry& box, const DiracOperator& h) : of(box) {
    const Hopping hops = h.of_doublets();
    for (const Axis j : axes) {
      Site n = box.site(0);
      for (int i = 0; i < box[j]; ++i, n = n + j) sine[j].push_back(hops.p(fermion_momentum(box, n, j)));
    }
    std::map<std::array<double, 3>, int> known;
    for (Index i = 0; i < box.volume(); ++i) {
      std::array<double, 3> k{};
      for (const Axis j : axes) k[j] = std::abs(fermion_momentum(box, box.site(i), j));
      std::sort(k.begin(), k.end());
      const auto [entry, fresh] = known.try_emplace(k, static_cast<int>(list.size()));
      if (fresh) {
        list.push_back(
            {std::hypot(hops.p(k[0]), hops.p(k[1]), hops.p(k[2])), hops.w(k[0]) + hops.w(k[1]) + hops.w(k[2])});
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

/// The spectrum of h for one shell and one helicity. The lower half is the sea.
inline Spectrum diagonalise(const DiracOperator& h, const Shell& shell, int helicity, double phi0, bool singlets) {
  return spectrum_of(helicity_block(h, helicity * shell.p, shell.w, phi0, singlets));
}

/// The vacuum of one sector. Its states at each k are labelled by spin and by an *internal* index (doublet or singlet,
/// up/down, family). They are the orthonormal basis of the branch that is nearest to the basis of β that a large
/// Wilson mass rw would give them. Unlike a solver's eigenvectors it is smooth in k and respects parity, which probing
/// needs.
class Vacuum {
 public:
  /// Spin by internal index.
  using Coefficients = Eigen::Matrix<std::complex<double>, 2, Eigen::Dynamic>;

  Vacuum(const Shells& shells, const DiracOperator& h, bool singlets, double phi0, double dt, int branches)
      : internal_(Index{singlets ? 4 : 2} * h.yukawa().families()), branches_(branches), sea_beta_(internal_) {
    for (Index a = 0; a < internal_; ++a)
      sea_beta_[a] = (a < Index{2} * h.yukawa().families() ? h.wilson().doublet : h.wilson().singlet) < 0 ? 1 : -1;
    const auto count = static_cast<Index>(2 * shells.list.size());
    states_.resize(count * branches);
    parallel_for(count, 100 * count, [&](Index i) {
      const Spectrum spectrum = diagonalise(h, shells.list[i / 2], i % 2 == 0 ? 1 : -1, phi0, singlets);
      for (int b = 0; b < branches; ++b)
        states_[i * branches + b] = nearest_basis(spectrum, static_cast<Branch>(b), dt);
    });
  }

  /// The memory of one, with so many internal indices.
  static double bytes(const Geometry& box, Index internal, int branches) {
    return Shells::estimate(box) * 2 * branches *
           static_cast<double>(4 * internal * internal * sizeof(std::complex<double>));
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
    ComplexMatrix overlap(n, n);
    for (Index i = 0; i < n; ++i)
      overlap.col(i) = (a.row(i) + (branch == sea ? sea_beta_[i] : -sea_beta_[i]) * a.row(n + i)).adjoint();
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
  std::vector<double> sea_beta_;       ///< the β of the sea's basis B, by internal index
  std::vector<ComplexMatrix> states_;  ///< by shell, helicity and branch
};

/// (1/V) Σ_k Σ_sea term(ε, dε/dΦ), in the vacuum of a constant Φ = √ρ.
template <class Term>
double mean_over_sea(const Shells& shells, const DiracOperator& h, double rho, const Term& term) {
  const auto count = static_cast<Index>(2 * shells.list.size());
  std::vector<double> terms(count);
  for (const DiracOperator& sector : sectors_of(h)) {
    const ComplexMatrix y = yukawa_hamiltonian(sector.yukawa());
    parallel_for(count, 100 * count, [&](Index i) {
      const Shell& shell = shells.list[i / 2];
      const Spectrum spectrum = diagonalise(sector, shell, i % 2 == 0 ? 1 : -1, std::sqrt(rho), true);
      const ComplexMatrix pulled = y.lazyProduct(spectrum.vectors);
      for (Index m = 0; m < y.rows() / 2; ++m) {  // dε/dΦ = w†𝒴w
        terms[i] += static_cast<double>(shell.momenta) *
                    term(spectrum.values[m], spectrum.vectors.col(m).dot(pulled.col(m)).real());
      }
    });
  }
  double sum = 0;
  for (const double one : terms) sum += one;
  return sum / static_cast<double>(shells.of.geometry().volume());
}

/// 𝓔′(ρ), for the energy density of the sea 𝓔 = −(1/V) Σ_k Σ_sea |ω|, where sin ωdt = ε dt and so dω = dε/cos ωdt.
inline double sea_slope(const Shells& shells, const DiracOperator& h, double rho, double dt) {
  const auto omega_by_phi = [&](double energy, double slope) {
    return slope / std::sqrt(1 - std::pow(dt * energy, 2));
  };
  return mean_over_sea(shells, h, rho, omega_by_phi) / (2 * std::sqrt(rho));
}

}  // namespace ewlat::detail
