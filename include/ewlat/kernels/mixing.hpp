// The Yukawa part of the Dirac update, for one row of sites and one batch of fields.
//
// Where Y_R = Y_L = Y, the part with S = s gets Y times the part with −s. Otherwise the two parts are combined into the
// *chiral* ones, η_R = η₋ − iη₊ and η_L = η₋ + iη₊, so that each matrix is used once:
//
//   β(Y_R P_R + Y_L P_L) η = (a + b, i(a − b)),   with a = Y_R η_R/2 and b = Y_L η_L/2.
//
// The adjoint has the same form, with Y_L† in place of Y_R and Y_R† in place of Y_L.
#pragma once

#include <ewlat/kernels/flavour_matrix.hpp>
#include <ewlat/kernels/hop.hpp>
#include <span>

namespace ewlat::detail::inline EWLAT_SIMD {

/// The rows of one time level and one S, for each multiplet: first the families' doublets, then their singlets.
template <class T>
struct Multiplets {
  T* first = nullptr;
  Index stride = 0;

  T* operator[](int multiplet) const { return first + multiplet * stride; }
};

/// The Yukawa term of one doublet, for a batch.
template <std::floating_point Real>
class Mixing {
 public:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;

  /// From the couplings of each lane in use.
  Mixing(const std::vector<const Yukawa*>& couplings, int doublet)
      : doublet_(doublet), families_(couplings[0]->families()) {
    for (std::size_t lane = 0; lane < couplings.size(); ++lane) {
      const ComplexMatrix& right = couplings[lane]->right(doublet);
      chiral_ = chiral_ || right != couplings[lane]->left(doublet);
      two_numbers_ = two_numbers_ && families_ == 1 && !chiral_ && right.imag().isZero(0) && right.isDiagonal(0);
      set_number(up_, lane, static_cast<Real>(right(0, 0).real()));
      set_number(down_, lane, static_cast<Real>(right(1, 1).real()));
    }
    for (int side = 0; side < (chiral_ ? 2 : 1); ++side) {
      std::vector<ComplexMatrix> forward;
      std::vector<ComplexMatrix> backward;
      for (const Yukawa* y : couplings) {
        forward.emplace_back((chiral_ ? 0.5 : 1) * (side == 0 ? y->right(doublet) : y->left(doublet)));
        backward.emplace_back((chiral_ ? 0.5 : 1) * (side == 0 ? y->left(doublet) : y->right(doublet)).adjoint());
      }
      to_doublet_.emplace_back(forward);
      to_singlet_.emplace_back(backward);
    }
  }

  [[nodiscard]] int doublet() const { return doublet_; }
  [[nodiscard]] bool is_chiral() const { return chiral_; }

  /// The most memory that one takes.
  static double bytes(int families) { return 4 * FlavourMatrix<Real>::bytes(families); }

  /// One row's work: Ψ −= i·scale·𝒴η and η −= i·scale·𝒴†Ψ. Of each pair, the first has S = +1.
  struct RowWork {
    std::array<Multiplets<Spinor>, 2> out;  ///< one may be null if Y_R = Y_L
    std::array<Multiplets<Spinor>, 2> in;
    std::span<const HiggsMatrix<Real>> phi;
    B scale;
    HiggsMatrix<B>* force;  ///< force[x] += weight · Σ_α τ_α Re Ψ†τ_α (Yη). A null one is skipped
    B weight;
    RowShape near;
  };

  /// `scratch` holds four values for each family.
  void update_row(const RowWork& row, Spinor* scratch) const {
    if (chiral_) {
      if (families_ == 1) return chiral<1>(row, scratch);
      if (families_ == 3) return chiral<3>(row, scratch);
      return chiral<0>(row, scratch);
    }
    for (const int i : {0, 1}) {
      if (row.out[i].first != nullptr) two_numbers_ ? diagonal(row, i) : without_chirality(row, i, scratch);
    }
  }

 private:
  /// Adds Φ times `mixed`, which is the flavour matrices times η, to part i of a family's doublet.
  static void feed_doublet(const RowWork& row, int i, int family, int x, const HiggsMatrix<B>& scaled_phi,
                           const Spinor& mixed) {
    row.out[i][family][x] = row.out[i][family][x] - times_i(scaled_phi * mixed);
    if (row.force != nullptr) row.force[x] += row.weight * outer(row.in[i][family][x], mixed);
  }
  /// The singlets' hops have too little arithmetic to hide their wait for memory. So their next row is asked for here.
  static void ask_for(const Spinor* next) {
    prefetch(next);
    forget_loads();
  }
  static void feed_singlet(Spinor& out, const Spinor& mixed) { out = out - times_i(mixed); }

  [[gnu::flatten, gnu::noinline]] void diagonal(RowWork row, int i) const {
    const auto times = [up = up_, down = down_](const Spinor& a) {
      return Spinor{{up * a.s0.up, down * a.s0.down}, {up * a.s1.up, down * a.s1.down}};
    };
    for (int x = 0; x < std::ssize(row.phi); ++x) {
      const HiggsMatrix<B> scaled_phi = row.scale * convert<B>(row.phi[x]);
      feed_doublet(row, i, 0, x, scaled_phi, times(row.in[1 - i][1][x]));
      feed_singlet(row.out[i][1][x], times(adjoint(scaled_phi) * row.in[1 - i][0][x]));
    }
  }

  [[gnu::flatten, gnu::noinline]] void without_chirality(RowWork row, int i, Spinor* scratch) const {
    const int n = families_;
    Spinor* const source = scratch;
    Spinor* const mixed = scratch + n;
    for (int x = 0; x < std::ssize(row.phi); ++x) {
      const HiggsMatrix<B> scaled_phi = row.scale * convert<B>(row.phi[x]);
      for (int f = 0; f < n; ++f) source[f] = row.in[1 - i][n + f][x];
      to_doublet_[0].multiply(n, source, mixed);
      for (int f = 0; f < n; ++f) {
        feed_doublet(row, i, f, x, scaled_phi, mixed[f]);
        source[f] = adjoint(scaled_phi) * row.in[1 - i][f][x];
      }
      to_singlet_[0].multiply(n, source, mixed);
      for (int f = 0; f < n; ++f) feed_singlet(row.out[i][n + f][x], mixed[f]);
    }
  }

  /// For so many families, or with 0 for any number.
  template <int known>
  [[gnu::flatten, gnu::noinline]] void chiral(RowWork row, Spinor* scratch) const {
    const int n = known > 0 ? known : families_;
    Spinor* const source = scratch;         // the right-handed part of each family, and then the left-handed ones
    Spinor* const mixed = scratch + 2 * n;  // a and b likewise
    const auto split = [&](int f, const Spinor& plus, const Spinor& minus) {
      source[f] = minus - times_i(plus);
      source[n + f] = minus + times_i(plus);
    };
    const auto mix = [&](const std::vector<FlavourMatrix<Real>>& y) {
      for (int side = 0; side < 2; ++side) y[side].multiply(n, source + side * n, mixed + side * n);
    };
    for (int x = 0; x < std::ssize(row.phi); ++x) {
      const HiggsMatrix<B> scaled_phi = row.scale * convert<B>(row.phi[x]);
      const auto ask_in = [&](int i, int f) { ask_for(row.in[i][n + f] + x + row.near.y[1] + row.near.z[1]); };
      const auto ask_out = [&](int i, int f) { ask_for(row.out[i][n + f] + x + row.near.y[1]); };
      for (int f = 0; f < n; ++f) split(f, row.in[0][n + f][x], row.in[1][n + f][x]);
      mix(to_doublet_);
      for (int f = 0; f < n; ++f) {
        ask_in(0, f);
        feed_doublet(row, 0, f, x, scaled_phi, mixed[f] + mixed[n + f]);
        ask_in(1, f);
        feed_doublet(row, 1, f, x, scaled_phi, times_i(mixed[f] - mixed[n + f]));
        ask_out(0, f);
        split(f, adjoint(scaled_phi) * row.in[0][f][x], adjoint(scaled_phi) * row.in[1][f][x]);
      }
      mix(to_singlet_);
      for (int f = 0; f < n; ++f) {
        ask_out(1, f);
        feed_singlet(row.out[0][n + f][x], mixed[f] + mixed[n + f]);
        feed_singlet(row.out[1][n + f][x], times_i(mixed[f] - mixed[n + f]));
      }
    }
  }

  int doublet_;
  int families_;
  bool chiral_ = false;      ///< Y_R ≠ Y_L in some lane
  bool two_numbers_ = true;  ///< Y_R = Y_L = diag(up_, down_), real, as in the paper
  B up_ = B(0);
  B down_ = B(0);
  std::vector<FlavourMatrix<Real>> to_doublet_;  ///< Y alone, or Y_R/2 and Y_L/2
  std::vector<FlavourMatrix<Real>> to_singlet_;
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
