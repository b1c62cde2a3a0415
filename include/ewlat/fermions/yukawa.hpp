// The couplings of the fermions.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <utility>

namespace ewlat {

/// The sign of the singlets' Wilson term, against that of the doublets.
enum class SingletWilson {
  same,      ///< as in the paper. The N_f of heavy fermions then oscillates, and so seems to decay
  opposite,  ///< all states of a family with Y_R = Y_L have one energy, and nothing oscillates
};

/// The matrices of the Yukawa term βΦ(Y_R P_R + Y_L P_L), for N families. They are 2N×2N, with the index
/// (up/down, family), family running fastest. scenarios/flavour.hpp builds them from more familiar quantities.
class Yukawa {
 public:
  template <class Matrix = ComplexMatrix>  // a template, so that only its callers compile the decomposition
  Yukawa(ComplexMatrix right, ComplexMatrix left) : right_(std::move(right)), left_(std::move(left)) {
    const auto size = right_.rows();
    detail::require(size % 2 == 0 && right_.cols() == size && left_.rows() == size && left_.cols() == size, "Y_R is ",
                    size, "x", right_.cols(), " and Y_L is ", left_.rows(), "x", left_.cols(),
                    ": for N families both must be 2N x 2N");
    detail::require_within<Index>("families", size / 2, 1, limits::families);
    check_finite(std::all_of(right_.data(), right_.data() + right_.size(), finite) &&
                 std::all_of(left_.data(), left_.data() + left_.size(), finite));
    largest_ = std::max(detail::largest_singular_value<Matrix>(right_), detail::largest_singular_value<Matrix>(left_));
  }

  /// Copies of the paper's family: Y_R = Y_L = y·1.
  explicit Yukawa(double y = 0, Index families = 1)
      : right_(uniform(y, families)), left_(right_), largest_(std::abs(y)) {
    check_finite(std::isfinite(y));
  }

  [[nodiscard]] int families() const { return static_cast<int>(right_.rows() / 2); }
  [[nodiscard]] const ComplexMatrix& right() const { return right_; }
  [[nodiscard]] const ComplexMatrix& left() const { return left_; }

  /// The largest singular value of Y_R and Y_L. If it is 0 the singlets decouple, and are neither stored nor evolved.
  [[nodiscard]] double largest() const { return largest_; }
  /// Y_R = Y_L, which staggered time needs.
  [[nodiscard]] bool left_equals_right() const {
    return std::equal(right_.data(), right_.data() + right_.size(), left_.data());
  }

  /// With 3, the first half of the families holds each generation's leptons and one colour of its quarks. The second
  /// half holds the other two colours.
  [[nodiscard]] int colours() const { return colours_; }

 private:
  friend Yukawa with_three_colours(const Yukawa& generations, SingletWilson singlet_wilson);

  static bool finite(std::complex<double> y) { return std::isfinite(y.real()) && std::isfinite(y.imag()); }
  static void check_finite(bool all_finite) { detail::require(all_finite, "a yukawa coupling is not finite"); }

  static ComplexMatrix uniform(double y, Index families) {
    detail::require_within("families", families, 1, limits::families);
    ComplexMatrix matrix(2 * families, 2 * families);
    for (Index i = 0; i < matrix.size(); ++i) matrix.data()[i] = i % (2 * families + 1) == 0 ? y : 0;
    return matrix;
  }

  ComplexMatrix right_;
  ComplexMatrix left_;
  double largest_ = 0;
  int colours_ = 1;
};

struct FermionCouplings {
  double wilson_r = 1;
  Yukawa yukawa{};
  SingletWilson singlet_wilson = SingletWilson::same;
};

}  // namespace ewlat
