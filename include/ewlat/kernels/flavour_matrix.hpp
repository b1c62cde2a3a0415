// A matrix of Yukawa couplings as the kernels use it, with its own numbers in each lane.
#pragma once

#include <array>
#include <ewlat/algebra/spinor.hpp>
#include <ewlat/fermions/yukawa.hpp>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// It has four *blocks*, from up or down to up or down, each a matrix in the families. A block that is zero, or real
/// and diagonal, does not pay for a full one. In the Standard Model only that from down to down is full.
template <std::floating_point Real>
class FlavourMatrix {
 public:
  using B = Batch<Real>;
  using Spinor = TwoSpinor<B>;

  /// From the matrix of each lane in use. Lanes differ if they belong to different sectors.
  explicit FlavourMatrix(const std::vector<ComplexMatrix>& of_lane) {
    const auto n = static_cast<int>(of_lane[0].rows() / 2);
    for (int i = 0; i < 4; ++i) {
      Block& block = blocks_[i];
      block.entries.resize(Index{n} * n);
      for (std::size_t lane = 0; lane < of_lane.size(); ++lane) {
        for (int e = 0; e < n * n; ++e) {
          const std::complex<double> y = of_lane[lane](i / 2 * n + e / n, i % 2 * n + e % n);
          set_number(block.entries[e].re, lane, static_cast<Real>(y.real()));
          set_number(block.entries[e].im, lane, static_cast<Real>(y.imag()));
          block.zero = block.zero && y == 0.0;
          block.full = block.full || y.imag() != 0 || (e / n != e % n && y != 0.0);
        }
      }
    }
  }

  static double bytes(int families) { return 4.0 * families * families * sizeof(Complex<B>); }

  /// out[f] = Σ_g M_fg in[g], for n families. A caller that knows n at compile time gets the loops unrolled.
  void multiply(int n, const Spinor* in, Spinor* out) const {
    set_part<&Doublet<B>::up, &Doublet<B>::down>(blocks_[0], blocks_[1], n, in, out);
    set_part<&Doublet<B>::down, &Doublet<B>::up>(blocks_[3], blocks_[2], n, in, out);
  }

 private:
  struct Block {
    std::vector<Complex<B>> entries;  ///< by row
    bool zero = true;
    bool full = false;
  };
  /// The two spins of one flavour.
  using Spins = std::array<Complex<B>, 2>;

  template <auto part>
  static Spins spins_of(const Spinor& psi) {
    return {psi.s0.*part, psi.s1.*part};
  }

  /// sum + Σ_g row[g]·in[g].
  template <auto part>
  static Spins add_row(Spins sum, const Complex<B>* row, int n, const Spinor* in) {
#pragma GCC unroll 3
    for (int g = 0; g < n; ++g) {
      const Spins z = spins_of<part>(in[g]);
      for (const int s : {0, 1}) sum[s] = sum[s] + row[g].re * z[s] + row[g].im * times_i(z[s]);
    }
    return sum;
  }

  template <auto part, auto other>
  static void set_part(const Block& same, const Block& crossed, int n, const Spinor* in, Spinor* out) {
    const auto set = [&](const auto& formula) {
#pragma GCC unroll 3
      for (int f = 0; f < n; ++f) {
        const Spins sum = formula(f);
        out[f].s0.*part = sum[0];
        out[f].s1.*part = sum[1];
      }
    };
    const Complex<B>* y = same.entries.data();
    if (same.full) {
      set([&](int f) { return add_row<part>({}, y + f * n, n, in); });
    } else {
      set([&](int f) { return spins_of<part>(y[f * n + f].re * in[f]); });
    }
    if (crossed.zero) return;
    set([&](int f) { return add_row<other>(spins_of<part>(out[f]), &crossed.entries[f * n], n, in); });
  }

  std::array<Block, 4> blocks_;  ///< by target, and then by source
};

}  // namespace ewlat::detail::inline EWLAT_SIMD
