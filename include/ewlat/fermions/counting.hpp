// Counting particles: the functions of h that define them, as Chebyshev polynomials of h/ε_max.
//
// With the smooth step s(ε) = [1 + erf(2ε/Δ)]/2, bin i has the window w_i(ε) = s(ε − iΔ) − s(ε − (i+1)Δ). A member of
// the sea counts ⟨g⟩ = ψ†g(h)√(1 − dt²h²)ψ, where the root undoes the leapfrog's normalisation. A member of the sky
// counts its holes in the same way, with −h for h.
#pragma once

#include <array>
#include <ewlat/algebra/chebyshev.hpp>
#include <ewlat/fermions/store.hpp>
#include <numeric>

namespace ewlat::detail {

/// The order of the numbers that a count gives: the totals, and then the like numbers of each bin.
struct CountLayout {
  /// ⟨s⟩, χ†Γχ, and ⟨hs⟩.
  enum Total : int { particles, number, energy, totals };
  /// ⟨w_i(h)⟩, and ⟨w_i(|h|)⟩ with the weights 1, |h| and h².
  enum OfBin : int { filled, states, energies, squares, in_a_bin };

  [[nodiscard]] Index size() const { return at(bins, filled); }
  [[nodiscard]] static Index at(Index i, OfBin what) { return totals + in_a_bin * i + what; }

  double bin;  ///< Δ
  Index bins;
};

inline double lowest_free_energy(const Geometry& box) {
  return std::numbers::pi * std::hypot(1.0 / box[axis_x], 1.0 / box[axis_y], 1.0 / box[axis_z]);
}

/// Those of a power of 1 − dt²h². It is singular at h = 1/dt, which sets how fast they fall.
inline Index terms_of_the_root(double bound, double dt, double e_folds = 24) {
  return std::llround(std::min(4094.0, e_folds / std::acosh(1 / (dt * bound)))) + 2;
}

/// The products with h that a count takes. The coefficients of s fall as exp[−(mΔ/4ε_max)²], so χ is right to 10⁻⁶.
/// Each product gives two moments, and the first two thirds give enough.
inline Index products_to_count(double bin, double bound) { return std::llround(std::ceil(13 * bound / bin)) + 8; }

class ParticleCount {
 public:
  /// No eigenvalue of h exceeds `bound`, which is below 1/dt.
  ParticleCount(const CountLayout& layout, double bound, double dt) : expansion_{bound, 0, {}, {}} {
    const auto step = [&](double energy) { return std::erfc(-2 * energy / layout.bin) / 2; };
    const auto norm = [&](double energy) { return std::sqrt(1 - dt * dt * energy * energy); };
    const Index root_terms = terms_of_the_root(bound, dt);
    const Index products = std::max(products_to_count(layout.bin, bound), root_terms);
    const auto series = [&](Index terms, const auto& g) {
      return chebyshev_coefficients([&](double x) { return g(bound * x); }, terms);
    };
    expansion_.measured = std::max(divide_up(2 * products, 3), root_terms);
    expansion_.inverse_norm = series(root_terms, [&](double e) { return 1 / norm(e); });
    expansion_.filter = series(products + 1, [&](double e) { return step(e) * std::sqrt(norm(e)); });

    const auto add = [&](const auto& g) {
      rows_.push_back(series(2 * expansion_.measured + 1, [&](double e) { return g(e) * norm(e); }));
    };
    add(step);
    rows_.emplace_back();  // the number does not come from the moments
    add([&](double e) { return e * step(e); });
    for (Index i = 0; i < layout.bins; ++i) {
      const double low = static_cast<double>(i) * layout.bin;
      const auto window = [&](double e) { return step(e - low) - step(e - low - layout.bin); };
      add(window);
      add([&](double e) { return window(e) + window(-e); });
      add([&](double e) { return e * (window(e) - window(-e)); });
      add([&](double e) { return e * e * (window(e) + window(-e)); });
    }
  }

  [[nodiscard]] const Expansion& expansion() const { return expansion_; }

  /// The numbers of one field, to be multiplied by its weight, whose sign this is. Holes count as much as particles,
  /// but carry the opposite N_f.
  [[nodiscard]] std::vector<double> operator()(const FieldMoments& field, double sign) const {
    std::vector<double> numbers;
    numbers.reserve(rows_.size());
    for (const std::vector<double>& row : rows_)
      numbers.push_back(sign * std::inner_product(row.begin(), row.end(), field.moments.begin(), 0.0));
    numbers[CountLayout::number] = field.number;
    return numbers;
  }

 private:
  Expansion expansion_;
  std::vector<std::vector<double>> rows_;
};

}  // namespace ewlat::detail
