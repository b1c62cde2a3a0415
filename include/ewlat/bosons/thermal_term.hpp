// The term that replaces the thermal masses of the lattice's classical short waves by the true ones.
//
// A light real field has ⟨φ²⟩ = T²/12 in nature, and Matching::tadpole() on the lattice. With Δ the first less the
// second, and ∇² the Laplacian in the scalars' canonical components, the potential V gains
//
//   ½Δ ∇²V + ⅛Δ² ∇⁴V + (9g²/4 + 3g′²/4) Δ Σ_a ρ_a + (T²/12) Σ_fermions m²
//
// It is kept as a polynomial of dimension four in the gauge invariants, and is zero in the vacuum. That is exact for a
// V of dimension six. For any other it is the best fit, from zero to somewhat past the vacuum.
#pragma once

#include <ewlat/algebra/decompose.hpp>
#include <ewlat/bosons/matching.hpp>
#include <ewlat/bosons/terms.hpp>
#include <ewlat/core/random.hpp>
#include <functional>
#include <span>

namespace ewlat::detail {

/// Of dimension two, in the order of Matching::fermion_masses, and then the singlets.
template <Scalar Real, int D, int S>
std::array<Real, D * D + S> gauge_invariants(const Scalars<D, S, Real>& at) {
  std::array<Real, D * D + S> all{};
  for (int b = 0; b < D; ++b) {
    all[b * b] = norm2(at.doublet[b]);
    for (int a = 0; a < b; ++a) {
      const Complex<Real> z = doublet_product(at.doublet[a], at.doublet[b]);
      all[b * b + 2 * a + 1] = z.re;
      all[b * b + 2 * a + 2] = z.im;
    }
  }
  for (int s = 0; s < S; ++s) all[D * D + s] = at.singlet[s];
  return all;
}

/// A coefficient times the invariants at these places.
struct Monomial {
  std::vector<int> factors;
  double coefficient = 0;

  /// The factor at the place `left_out` is taken as 1.
  template <class Invariants>
  [[nodiscard]] auto operator()(const Invariants& at, std::size_t left_out = -1) const {
    typename Invariants::value_type product(coefficient);
    for (std::size_t i = 0; i < factors.size(); ++i) product = i == left_out ? product : product * at[factors[i]];
    return product;
  }
};

/// The scalars of a site as a list of canonical components: √2 times those of each Φ, and then the singlets.
struct ScalarSpace {
  int doublets;
  int singlets;
  double radius;  ///< of the range in which each doublet and each singlet lies
  std::function<std::vector<double>(std::span<const double>)> invariants;
};

/// ½Δ ∇²V + ⅛Δ² ∇⁴V, less its constant. The first monomials are the doublets' invariants, in their order.
std::vector<Monomial> scalar_loops(const ScalarSpace& space, const std::function<double(std::span<const double>)>& v,
                                   double delta);

/// An ActionTerm.
template <FieldContent Fields>
class ThermalTerm {
  static constexpr int D = Fields::doublets;
  static constexpr int S = Fields::singlets;

 public:
  /// None.
  ThermalTerm() = default;
  ThermalTerm(const std::function<double(const Scalars<D, S>&)>& potential, const Scalars<D, S>& vacuum,
              const BosonCouplings& couplings, const Matching& matching) {
    const double t = matching.temperature;
    const double delta = t * t / 12 - matching.tadpole();
    double size2 = 2 * couplings.vacuum_rho();
    for (const HiggsMatrix<>& phi : vacuum.doublet) size2 = std::max(size2, 2 * norm2(phi));
    for (const double singlet : vacuum.singlet) size2 = std::max(size2, singlet * singlet);
    const auto invariants = [](std::span<const double> at) {
      const auto all = gauge_invariants(scalars_of(at));
      return std::vector(all.begin(), all.end());
    };
    sum_ = scalar_loops(
        {D, S, std::sqrt(1.5 * size2 + 8 * matching.tadpole()), invariants},
        [&](std::span<const double> at) { return potential(scalars_of(at)); }, delta);
    for (int a = 0; a < D; ++a) sum_[a * a].coefficient += (9 * couplings.g2 + 3 * couplings.g2_y()) / 4 * delta;
    require(std::ssize(matching.fermion_masses) <= D * D,
            "the fermions of the heat bath couple to more doublets than this theory has");
    for (std::size_t i = 0; i < matching.fermion_masses.size(); ++i)
      sum_[i].coefficient += t * t / 12 * matching.fermion_masses[i];
    double in_vacuum = 0;
    for (const Monomial& one : sum_) in_vacuum += one(gauge_invariants(vacuum));
    sum_.push_back({{}, -in_vacuum});
    std::erase_if(sum_, [](const Monomial& one) { return one.coefficient == 0; });
  }

  [[nodiscard]] bool vanishes() const { return sum_.empty(); }

  template <Scalar Real>
  [[nodiscard]] Real energy(const FieldsOf<Fields, Real>& f, SiteOf<Real> x, double /*t*/) const {
    const auto invariants = gauge_invariants(scalars_at(f, x));
    Real sum = 0;
    for (const Monomial& one : sum_) sum += one(invariants);
    return sum;
  }

  template <Scalar Real>
  void add_force(ForceOf<Fields, Real>& force, const FieldsOf<Fields, Real>& f, SiteOf<Real> x, double /*t*/) const {
    const Scalars<D, S, Real> here = scalars_at(f, x);
    const auto invariants = gauge_invariants(here);
    std::array<Real, D * D + S> by{};
    for (const Monomial& one : sum_) {
      for (std::size_t i = 0; i < one.factors.size(); ++i) by[one.factors[i]] += one(invariants, i);
    }
    for (int b = 0; b < D; ++b) {
      force.doublet[b] -= by[b * b] * here.doublet[b];
      for (int a = 0; a < b; ++a) {
        const Complex<Real> by_z{0.5 * by[b * b + 2 * a + 1], -0.5 * by[b * b + 2 * a + 2]};
        const auto [on_a, on_b] = doublet_product_gradient(here.doublet[a], here.doublet[b], by_z);
        force.doublet[a] -= 0.5 * on_a;
        force.doublet[b] -= 0.5 * on_b;
      }
    }
    for (int s = 0; s < S; ++s) force.singlet[s] -= by[D * D + s];
  }

 private:
  static Scalars<D, S> scalars_of(std::span<const double> components) {
    Scalars<D, S> at;
    for (int i = 0; i < 4 * D; ++i) set_number(at.doublet[i / 4], i % 4, components[i] / std::numbers::sqrt2);
    for (int s = 0; s < S; ++s) at.singlet[s] = components[4 * D + s];
    return at;
  }

  std::vector<Monomial> sum_;
};

#if EWLAT_DEFINITIONS

/// Fits the Laplacian of a function of the scalars by a polynomial of dimension four.
class LaplacianFit {
 public:
  explicit LaplacianFit(ScalarSpace space) : space_(std::move(space)) {
    const int bilinears = space_.doublets * space_.doublets;
    const auto dimension = [&](const Monomial& one) {
      return std::ssize(one.factors) + std::ranges::count_if(one.factors, [&](int i) { return i < bilinears; });
    };
    // Each is scaled to be of order 1 in the range. The constant comes last.
    for (std::vector<Monomial> last{{{}, 1}}; !last.empty();) {
      for (const Monomial& shorter : std::exchange(last, {})) {
        for (int i = shorter.factors.empty() ? 0 : shorter.factors.back(); i < bilinears + space_.singlets; ++i) {
          Monomial one = shorter;
          one.factors.push_back(i);
          one.coefficient = std::pow(space_.radius, -dimension(one));
          if (dimension(one) <= 4) last.push_back(basis_.emplace_back(one));
        }
      }
    }
    basis_.push_back({{}, 1});
    for (Index n = 0; n < 16 * std::ssize(basis_); ++n) points_.push_back(drawn(n));
  }

  [[nodiscard]] std::vector<Monomial> operator()(const std::function<double(std::span<const double>)>& f) const {
    const Index size = std::ssize(basis_);
    ComplexMatrix overlaps = ComplexMatrix::Zero(size, size);
    std::vector<double> projections(size);
    double largest = 0;
    for (const std::vector<double>& point : points_) {
      const std::vector<double> invariants = space_.invariants(point);
      const double value = laplacian(f, point);
      require(std::isfinite(value), "the thermal masses need a potential that is finite up to twice its vacuum");
      largest = std::max(largest, std::abs(value));
      for (Index i = 0; i < size; ++i) {
        projections[i] += basis_[i](invariants) * value;
        for (Index j = 0; j <= i; ++j) overlaps(i, j) += basis_[i](invariants) * basis_[j](invariants);
      }
    }
    const Spectrum modes = spectrum_of(overlaps);
    std::vector<Monomial> fit = basis_;
    for (Index i = 0; i < size; ++i) {
      double sum = 0;
      for (Index m = 0; m < size; ++m) {
        for (Index j = 0; j < size; ++j)
          sum += (modes.vectors(i, m) * std::conj(modes.vectors(j, m))).real() / modes.values[m] * projections[j];
      }
      // What is only rounding must not break a symmetry of the potential.
      fit[i].coefficient *= std::abs(sum) > 1e-7 * largest ? sum : 0;
    }
    fit.pop_back();
    return fit;
  }

 private:
  /// Each doublet's ρ, and each singlet, is uniform in its range.
  [[nodiscard]] std::vector<double> drawn(Index n) const {
    const RandomStream random(0, Stream::thermal);
    std::vector<double> point;
    for (int a = 0; a < space_.doublets; ++a) {
      const Quaternion<> q = normalised(
          Quaternion<>{random.normal(n, a, 0), random.normal(n, a, 1), random.normal(n, a, 2), random.normal(n, a, 3)});
      for (const double component : {q.q0, q.q1, q.q2, q.q3})
        point.push_back(space_.radius * std::sqrt(random.uniform(n, a, 4)) * component);
    }
    for (int s = 0; s < space_.singlets; ++s) point.push_back(space_.radius * (2 * random.uniform(n, s, 5) - 1));
    return point;
  }

  /// By differences that are exact for a polynomial of degree seven.
  [[nodiscard]] double laplacian(const std::function<double(std::span<const double>)>& f,
                                 std::vector<double> point) const {
    const double h = 0.1 * space_.radius;
    const double here = f(point);
    double sum = 0;
    for (double& component : point) {
      const double middle = component;
      for (const auto& [steps, weight] : {std::pair{1, 1.5}, {2, -0.15}, {3, 1.0 / 90}}) {
        for (const int sign : {1, -1}) {
          component = middle + sign * steps * h;
          sum += weight * (f(point) - here);
        }
      }
      component = middle;
    }
    return sum / (h * h);
  }

  ScalarSpace space_;
  std::vector<Monomial> basis_;
  std::vector<std::vector<double>> points_;
};

EWLAT_INLINE std::vector<Monomial> scalar_loops(const ScalarSpace& space,
                                                const std::function<double(std::span<const double>)>& v, double delta) {
  const LaplacianFit laplacian(space);
  std::vector<Monomial> sum = laplacian(v);
  const std::vector<Monomial> twice = laplacian([&](std::span<const double> at) {
    const std::vector<double> invariants = space.invariants(at);
    double value = 0;
    for (const Monomial& one : sum) value += one(invariants);
    return value;
  });
  for (std::size_t i = 0; i < sum.size(); ++i)
    sum[i].coefficient = delta / 2 * sum[i].coefficient + delta * delta / 8 * twice[i].coefficient;
  return sum;
}

#endif

}  // namespace ewlat::detail
