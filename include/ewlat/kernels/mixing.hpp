// The Yukawa part of the Dirac update, for one row of sites and one batch of fields.
#pragma once

#include <algorithm>
#include <array>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/fermions/dirac_operator.hpp>
#include <span>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The rows of one time level and one S, for each plane: first the families' doublets, then their singlets.
template <class T>
struct Planes {
  T* first = nullptr;
  Index stride = 0;

  T* operator[](int plane) const { return first + plane * stride; }
};

/// The source rows of an update: those whose S is opposite to the target's, and those with the same S.
template <Scalar Real>
using SourceRows = std::array<Planes<const TwoSpinor<Real>>, 2>;

/// A flavour matrix as the list of its non-zero real and imaginary parts, so that diagonal or real couplings do not
/// pay for general ones. Each lane has its own numbers, for lanes may belong to different sectors.
template <std::floating_point Real>
class FlavourMatrix {
 public:
  using B = Batch<Real>;

  /// blocks[lane][0] acts on the rows of opposite S, and blocks[lane][1] on those of the same S.
  explicit FlavourMatrix(const std::vector<std::array<ComplexMatrix, 2>>& blocks)
      : families_(static_cast<int>(blocks[0][0].rows() / 2)), terms_(std::size_t{4} * families_) {
    for (int row = 0; row < 2 * families_; ++row) {
      for (int column = 0; column < 4 * families_; ++column) add_terms(blocks, row, column);
    }
  }

  static constexpr double term_bytes() { return sizeof(Term); }

  /// One family's part of the product, at site x of the rows, whose families start at plane `first`.
  [[nodiscard]] TwoSpinor<B> times(int family, const SourceRows<B>& rows, int first, int x) const {
    const auto sum = [&](const std::vector<Term>& terms) {
      std::array<Complex<B>, 2> spins;
      for (const Term& term : terms) {
        const TwoSpinor<B>& in = rows[term.same_s][first + term.family][x];
        spins = {spins[0] + term.value * (in.s0.*term.flavour), spins[1] + term.value * (in.s1.*term.flavour)};
      }
      return spins;
    };
    const auto flavour = [&](int row) {
      auto real = sum(terms_[2 * row]);
      if (terms_[2 * row + 1].empty()) return real;
      const auto imaginary = sum(terms_[2 * row + 1]);
      return std::array{real[0] + times_i(imaginary[0]), real[1] + times_i(imaginary[1])};
    };
    const auto up = flavour(family);
    const auto down = flavour(families_ + family);
    return {{up[0], down[0]}, {up[1], down[1]}};
  }

 private:
  struct Term {
    B value;
    Complex<B> Doublet<B>::*flavour;
    int family;
    int same_s;
  };

  void add_terms(const std::vector<std::array<ComplexMatrix, 2>>& blocks, int row, int column) {
    const int same_s = column / (2 * families_);
    const int from = column % (2 * families_);
    for (const int imaginary : {0, 1}) {
      Term term{B(0), from < families_ ? &Doublet<B>::up : &Doublet<B>::down, from % families_, same_s};
      bool used = false;
      for (std::size_t lane = 0; lane < blocks.size(); ++lane) {
        const std::complex<double> entry = blocks[lane][same_s](row, from);
        const double part = imaginary != 0 ? entry.imag() : entry.real();
        set_number(term.value, lane, static_cast<Real>(part));
        used = used || part != 0;
      }
      if (used) terms_[2 * row + imaginary].push_back(term);
    }
  }

  int families_;
  std::vector<std::vector<Term>> terms_;
};

/// The Yukawa term of one doublet, for a batch.
template <std::floating_point Real>
class Mixing {
 public:
  using B = Batch<Real>;

  /// From the couplings of each lane in use.
  Mixing(const std::vector<const Yukawa*>& couplings, int doublet)
      : doublet_(doublet), families_(couplings[0]->families()) {
    for (const int s : {1, -1}) {
      std::vector<std::array<ComplexMatrix, 2>> forward;
      std::vector<std::array<ComplexMatrix, 2>> backward;
      for (const Yukawa* y : couplings) {
        forward.push_back({yukawa_block(*y, doublet, s, -s), yukawa_block(*y, doublet, s, s)});
        backward.push_back({forward.back()[0].adjoint(), forward.back()[1].adjoint()});
      }
      to_doublet_.emplace_back(forward);
      to_singlet_.emplace_back(backward);
    }
    for (std::size_t lane = 0; lane < couplings.size(); ++lane) {
      const ComplexMatrix& right = couplings[lane]->right(doublet);
      same_s_ = same_s_ || right != couplings[lane]->left(doublet);
      two_numbers_ = two_numbers_ && families_ == 1 && !same_s_ && right.imag().isZero(0) && right.isDiagonal(0);
      set_number(up_, lane, static_cast<Real>(right(0, 0).real()));
      set_number(down_, lane, static_cast<Real>(right(1, 1).real()));
    }
  }

  [[nodiscard]] int doublet() const { return doublet_; }

  /// The most memory that one takes: four matrices, each of 2N × 4N entries with a real and an imaginary part.
  static double bytes(int families) { return 4.0 * 16 * families * families * FlavourMatrix<Real>::term_bytes(); }

  /// Where the force on Φ goes: sum[x] += weight · Σ_α τ_α Re Ψ†τ_α (Yη). A null `sum` skips it.
  struct Force {
    HiggsMatrix<B>* sum;
    B weight;
  };

  /// Ψ −= i·scale·𝒴η and η −= i·scale·𝒴†Ψ on the rows `out`, which have S = s. `scratch` holds 2·families values.
  [[gnu::flatten]] void update_row(Planes<TwoSpinor<B>> out, int s, SourceRows<B> in,
                                   std::span<const HiggsMatrix<Real>> phi, B scale, Force force,
                                   TwoSpinor<B>* scratch) const {
    const auto length = static_cast<int>(phi.size());
    const auto feed_doublet = [&](int f, int x, const HiggsMatrix<B>& scaled_phi, const TwoSpinor<B>& mixed) {
      out[f][x] = out[f][x] - times_i(scaled_phi * mixed);
      if (force.sum != nullptr) force.sum[x] += force.weight * outer(in[1][f][x], mixed);
    };
    if (two_numbers_) {
      const auto times = [up = up_, down = down_](const TwoSpinor<B>& a) {
        return TwoSpinor<B>{{up * a.s0.up, down * a.s0.down}, {up * a.s1.up, down * a.s1.down}};
      };
      for (int x = 0; x < length; ++x) {
        const HiggsMatrix<B> scaled_phi = scale * convert<B>(phi[x]);
        feed_doublet(0, x, scaled_phi, times(in[0][1][x]));
        out[1][x] = out[1][x] - times(times_i(adjoint(scaled_phi) * in[0][0][x]));
      }
      return;
    }
    const int side = s > 0 ? 0 : 1;
    const SourceRows<B> rotated{{{scratch, 1}, {scratch + families_, 1}}};  // scale·Φ†Ψ at one site
    for (int x = 0; x < length; ++x) {
      const HiggsMatrix<B> scaled_phi = scale * convert<B>(phi[x]);
      for (int f = 0; f < families_; ++f) {
        feed_doublet(f, x, scaled_phi, to_doublet_[side].times(f, in, families_, x));
        scratch[f] = adjoint(scaled_phi) * in[0][f][x];
        if (same_s_) scratch[families_ + f] = adjoint(scaled_phi) * in[1][f][x];
      }
      for (int f = 0; f < families_; ++f) {
        out[families_ + f][x] = out[families_ + f][x] - times_i(to_singlet_[side].times(f, rotated, 0, 0));
      }
    }
  }

 private:
  int doublet_;
  int families_;
  bool same_s_ = false;      ///< Y_R ≠ Y_L in some lane
  bool two_numbers_ = true;  ///< Y_R = Y_L = diag(up_, down_), real, as in the paper
  B up_ = B(0);
  B down_ = B(0);
  std::vector<FlavourMatrix<Real>> to_doublet_;  ///< for the targets S = +1 and −1
  std::vector<FlavourMatrix<Real>> to_singlet_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
