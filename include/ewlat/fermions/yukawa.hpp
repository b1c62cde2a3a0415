// The couplings of the fermions.
#pragma once

#include <Eigen/Core>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <utility>
#include <vector>

namespace ewlat {

/// The matrices of the Yukawa term βΦ(Y_R P_R + Y_L P_L), for N families. They are 2N×2N, with the index
/// (up/down, family), family running fastest. scenarios/flavour.hpp builds them from more familiar quantities.
class Yukawa {
 public:
  Yukawa(ComplexMatrix right, ComplexMatrix left) : right_(std::move(right)), left_(std::move(left)) {
    const auto size = right_.rows();
    detail::require(size % 2 == 0 && right_.cols() == size && left_.rows() == size && left_.cols() == size, "Y_R is ",
                    size, "x", right_.cols(), " and Y_L is ", left_.rows(), "x", left_.cols(),
                    ": for N families both must be 2N x 2N");
    detail::require_within<Index>("families", size / 2, 1, limits::families);
    detail::require(right_.allFinite() && left_.allFinite(), "a yukawa coupling is not finite");
    largest_ = std::max(detail::largest_singular_value(right_), detail::largest_singular_value(left_));
  }

  /// Copies of the paper's family: Y_R = Y_L = y·1.
  explicit Yukawa(double y = 0, Index families = 1) : Yukawa(uniform(y, families), uniform(y, families)) {}

  [[nodiscard]] int families() const { return static_cast<int>(right_.rows() / 2); }
  [[nodiscard]] const ComplexMatrix& right() const { return right_; }
  [[nodiscard]] const ComplexMatrix& left() const { return left_; }

  /// The largest singular value of Y_R and Y_L. If it is 0 the singlets decouple, and are neither stored nor evolved.
  [[nodiscard]] double largest() const { return largest_; }
  /// Y_R = Y_L, which staggered time needs.
  [[nodiscard]] bool left_equals_right() const { return right_ == left_; }

 private:
  static ComplexMatrix uniform(double y, Index families) {
    detail::require_within("families", families, 1, limits::families);
    return y * ComplexMatrix::Identity(2 * families, 2 * families);
  }

  ComplexMatrix right_;
  ComplexMatrix left_;
  double largest_ = 0;
};

struct FermionCouplings {
  double wilson_r = 1;
  Yukawa yukawa{};
};

namespace detail {

/// The families as sectors that never mix: one for each family if no coupling joins two, and otherwise one for all.
/// A field of the ensemble lives in one sector, so N unmixed families cost N times one family, and not N².
inline std::vector<Yukawa> sectors_of(const Yukawa& yukawa) {
  const int n = yukawa.families();
  for (int a = 0; a < 2 * n; ++a) {
    for (int b = 0; b < 2 * n; ++b) {
      if (a % n != b % n && (yukawa.right()(a, b) != 0.0 || yukawa.left()(a, b) != 0.0)) return {yukawa};
    }
  }
  std::vector<Yukawa> sectors;
  for (int f = 0; f < n; ++f) {
    const auto up_and_down = Eigen::seqN(f, 2, n);
    sectors.emplace_back(yukawa.right()(up_and_down, up_and_down), yukawa.left()(up_and_down, up_and_down));
  }
  return sectors;
}

/// The flavour matrix that takes the singlets' part with S = `from` to the doublets' part with S = `to`.
/// In the basis of algebra/spinor.hpp, β(Y_R P_R + Y_L P_L) = τ₁(Y_R + Y_L)/2 − iτ₃(Y_R − Y_L)/2.
inline ComplexMatrix yukawa_block(const Yukawa& yukawa, int to, int from) {
  if (to != from) return 0.5 * (yukawa.right() + yukawa.left());
  return std::complex(0.0, -0.5 * to) * (yukawa.right() - yukawa.left());
}

}  // namespace detail
}  // namespace ewlat
