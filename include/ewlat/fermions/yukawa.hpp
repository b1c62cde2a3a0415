// The couplings of the fermions.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/algebra/quaternion.hpp>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <ewlat/core/preset.hpp>
#include <utility>
#include <vector>

namespace ewlat {

/// The matrices of the Yukawa term βΦ(Y_R P_R + Y_L P_L), for N families. They are 2N×2N, with the index
/// (up/down, family), family running fastest. scenarios/flavour.hpp builds them from more familiar quantities.
/// The constructors give couplings to the first doublet alone. With of_doublets(), each doublet has such a term.
class Yukawa {
 public:
  template <class Matrix = ComplexMatrix>  // a template, so that only its callers compile the decomposition
  Yukawa(ComplexMatrix right, ComplexMatrix left) {
    const auto size = right.rows();
    detail::require(size % 2 == 0 && right.cols() == size && left.rows() == size && left.cols() == size, "Y_R is ",
                    size, "x", right.cols(), " and Y_L is ", left.rows(), "x", left.cols(),
                    ": for N families both must be 2N x 2N");
    detail::require_within<Index>("families", size / 2, 1, limits::families);
    check_finite(std::all_of(right.data(), right.data() + right.size(), finite) &&
                 std::all_of(left.data(), left.data() + left.size(), finite));
    const double largest =
        std::max(detail::largest_singular_value<Matrix>(right), detail::largest_singular_value<Matrix>(left));
    terms_.push_back({std::move(right), std::move(left), largest});
  }

  /// Copies of the paper's family: Y_R = Y_L = y·1.
  explicit Yukawa(double y = 0, Index families = 1)
      : terms_{{uniform(y, families), uniform(y, families), std::abs(y)}} {
    check_finite(std::isfinite(y));
  }

  /// The couplings each[a] to doublet a. Each of those is to one doublet, and all have the same families and colours.
  static Yukawa of_doublets(const std::vector<Yukawa>& each) {
    detail::require(!each.empty(), "Yukawa::of_doublets needs the couplings of at least one doublet");
    Yukawa all = each[0];
    all.terms_.clear();
    for (const Yukawa& one : each) {
      detail::require(one.doublets() == 1 && one.families() == each[0].families() && one.colours_ == all.colours_,
                      "Yukawa::of_doublets needs couplings to one doublet each, with the same families and colours");
      all.terms_.push_back(one.terms_[0]);
    }
    return all;
  }

  /// All the matrices times a number.
  friend Yukawa operator*(double factor, Yukawa y) {
    check_finite(std::isfinite(factor * y.largest()));
    for (Term& term : y.terms_) term = {factor * term.right, factor * term.left, std::abs(factor) * term.largest};
    return y;
  }

  /// With a phase, in radians, on each singlet of Y_R and on each of Y_L. In the continuum that changes nothing.
  [[nodiscard]] Yukawa rephased(const std::vector<double>& of_right, const std::vector<double>& of_left) const {
    detail::require(std::ssize(of_right) == right().cols() && of_left.size() == of_right.size(), "rephased() needs ",
                    right().cols(), " phases for Y_R, and as many for Y_L");
    // A multiple of π keeps real couplings real.
    const auto turn = [](double phase) {
      return std::complex(std::cos(phase), std::abs(std::cos(phase)) == 1 ? 0 : std::sin(phase));
    };
    Yukawa turned = *this;
    for (Term& term : turned.terms_) {
      for (Index i = 0; i < term.right.size(); ++i) {
        term.right.data()[i] *= turn(of_right[i / term.right.rows()]);
        term.left.data()[i] *= turn(of_left[i / term.right.rows()]);
      }
    }
    return turned;
  }

  /// The mass matrices Σ_a Φ_a Y_a for these values of the doublets, as couplings to one doublet.
  template <class Matrix = ComplexMatrix>
  [[nodiscard]] Yukawa times(const std::vector<HiggsMatrix<>>& phi) const {
    const auto sum = [&, n = families()](Matrix Term::*side) {
      using Z = std::complex<double>;
      Matrix m = Matrix::Zero(2 * n, 2 * n);
      for (int a = 0; a < doublets(); ++a) {
        const auto& [q0, q1, q2, q3] = phi.at(a);
        const Matrix& y = terms_[a].*side;
        m.topRows(n) += Z(q0, q3) * y.topRows(n) + Z(q2, q1) * y.bottomRows(n);
        m.bottomRows(n) += Z(-q2, q1) * y.topRows(n) + Z(q0, -q3) * y.bottomRows(n);
      }
      return m;
    };
    Yukawa masses(sum(&Term::right), sum(&Term::left));
    masses.colours_ = colours_;
    return masses;
  }

  [[nodiscard]] int families() const { return static_cast<int>(right().rows() / 2); }
  /// The doublets from the first to the last that has matrices here.
  [[nodiscard]] int doublets() const { return static_cast<int>(terms_.size()); }

  [[nodiscard]] const ComplexMatrix& right() const { return right(0); }
  [[nodiscard]] const ComplexMatrix& left() const { return left(0); }
  [[nodiscard]] const ComplexMatrix& right(int doublet) const { return terms_.at(doublet).right; }
  [[nodiscard]] const ComplexMatrix& left(int doublet) const { return terms_.at(doublet).left; }

  /// The largest singular value of a doublet's Y_R and Y_L.
  [[nodiscard]] double largest(int doublet) const { return terms_.at(doublet).largest; }
  /// Its sum over the doublets.
  [[nodiscard]] double largest() const {
    double sum = 0;
    for (const Term& term : terms_) sum += term.largest;
    return sum;
  }
  /// Y_R = Y_L for every doublet, which staggered time needs.
  [[nodiscard]] bool left_equals_right() const {
    return std::ranges::all_of(terms_, [](const Term& term) {
      return std::equal(term.right.data(), term.right.data() + term.right.size(), term.left.data());
    });
  }

  /// With 3, the first half of the families holds each generation's leptons and one colour of its quarks. The second
  /// half holds the other two colours.
  [[nodiscard]] int colours() const { return colours_; }
  [[nodiscard]] int generations() const { return families() / (colours_ == 3 ? 2 : 1); }

 private:
  friend Yukawa with_three_colours(const Yukawa& generations);

  static bool finite(std::complex<double> y) { return std::isfinite(y.real()) && std::isfinite(y.imag()); }
  static void check_finite(bool all_finite) { detail::require(all_finite, "a yukawa coupling is not finite"); }

  static ComplexMatrix uniform(double y, Index families) {
    detail::require_within("families", families, 1, limits::families);
    ComplexMatrix matrix(2 * families, 2 * families);
    for (Index i = 0; i < matrix.size(); ++i) matrix.data()[i] = i % (2 * families + 1) == 0 ? y : 0;
    return matrix;
  }

  struct Term {
    ComplexMatrix right;
    ComplexMatrix left;
    double largest;
  };

  std::vector<Term> terms_;  ///< by doublet
  int colours_ = 1;
};

namespace detail {

/// Y_R and Y_L of every doublet.
inline std::vector<const ComplexMatrix*> matrices_of(const Yukawa& yukawa) {
  std::vector<const ComplexMatrix*> all;
  for (int a = 0; a < yukawa.doublets(); ++a) all.insert(all.end(), {&yukawa.right(a), &yukawa.left(a)});
  return all;
}

/// Throws InvalidInput for a coupling that joins up to down, and names it as FlavourMatrices does.
inline void require_hypercharge_kept(const Yukawa& yukawa) {
  const int n = yukawa.families();
  constexpr std::array names{"down_hat", "up_hat", "neutrino_hat", "electron_hat"};
  for (int a = 0; a < yukawa.doublets(); ++a) {
    for (int i = 0; i < 4; ++i) {
      const ComplexMatrix& y = i < 2 ? yukawa.right(a) : yukawa.left(a);
      require(y.block(i % 2 == 0 ? 0 : n, i % 2 == 0 ? n : 0, n, n).isZero(0), "the Yukawa coupling ", names[i],
              yukawa.doublets() > 1 ? text(" of doublet ", a + 1) : "", ", which is the ",
              i % 2 == 0 ? "upper right" : "lower left", " block of ", i < 2 ? "Y_R" : "Y_L",
              ", breaks hypercharge: make it zero, or set sin2_theta_w to 0");
    }
  }
}

}  // namespace detail

struct FermionCouplings {
  double wilson_r = precise_preset.wilson_r;
  Yukawa yukawa{};
  SingletWilson singlet_wilson = precise_preset.singlet_wilson;
  /// Whether back-reaction comes with the counterterm that keeps the Dirac sea from moving the vacuum.
  bool counterterm = precise_preset.counterterm;
  DiracStencil dirac = precise_preset.dirac;
  FermionCount fermion_number = precise_preset.fermion_number;

  /// Whether N_f, B and L are counted in the filtered fields.
  [[nodiscard]] bool filters() const {
    return fermion_number == FermionCount::as_needed ? !yukawa.left_equals_right()
                                                     : fermion_number == FermionCount::filtered;
  }
};

}  // namespace ewlat
