// The critical bubble of a potential of ρ whose false vacuum is Φ = 0. It is |Φ| = f(r), at rest:
//
//   f″ + (d − 1)f′/r = V′(f²) f        f′(0) = 0        f(∞) = 0
//
// An f(0) that is too close to the true vacuum overshoots zero, and one that is too far turns back. In a thin-walled
// bubble their distance is exponentially small, so that distance is what is integrated, and its logarithm is bisected.
#pragma once

#include <ewlat/bosons/potential.hpp>
#include <ewlat/core/build.hpp>
#include <functional>

namespace ewlat {

/// The value is d.
enum class Nucleation {
  thermal = 3,  ///< the top of the barrier, which a larger bubble rolls away from by growing
  quantum = 4,  ///< the bounce, whose wall then moves as f(√(r² − t²))
};

/// In lattice units.
class CriticalBubble {
 public:
  /// Of the potential at time 0. Throws InvalidInput if that has no barrier. The couplings give only the scale of ρ.
  template <Potential V>
  CriticalBubble(const V& potential, const BosonCouplings& couplings, Nucleation how = Nucleation::quantum) {
    detail::check(couplings);
    solve([&](double rho) { return potential.energy(rho, 0); }, [&](double rho) { return potential.slope(rho, 0); },
          couplings.vacuum_rho(), static_cast<int>(how));
  }

  /// f(r).
  [[nodiscard]] double operator()(double r) const;
  /// Where f is half of f(0).
  [[nodiscard]] double radius() const { return radius_; }
  /// f(0) over the largest |f′|.
  [[nodiscard]] double thickness() const { return thickness_; }

 private:
  using OfRho = std::function<double(double)>;

  void solve(const OfRho& energy, const OfRho& slope, double scale, int dimension);

  std::vector<double> profile_;  ///< up to where the free tail takes over
  double step_ = 0;
  double outer_mass_ = 0;
  int dimension_ = 0;
  double radius_ = 0;
  double thickness_ = 0;
};

#if EWLAT_DEFINITIONS

namespace detail {

/// The f of the first minimum that lies below the false vacuum.
inline double true_vacuum_of(const std::function<double(double)>& energy, const std::function<double(double)>& slope,
                             double scale) {
  require(slope(0) > 0, "the potential has no barrier, and so no bubbles: its slope at phi = 0 must be positive");
  double low = 1e-8 * scale;
  const auto ends_minimum = [&](double high) { return slope(low) < 0 && slope(high) >= 0; };
  for (int tries = 0; tries < 4000; ++tries) {
    double high = 1.01 * low;
    if (ends_minimum(high)) {
      for (int bit = 0; bit < 60; ++bit) (slope((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
      if (energy(low) < energy(0)) return std::sqrt(low);
    }
    low = high;
  }
  refuse("the potential has no bubbles, since it has no minimum that lies below its value at phi = 0");
}

}  // namespace detail

EWLAT_INLINE void CriticalBubble::solve(const OfRho& energy, const OfRho& slope, double scale, int dimension) {
  const double vacuum = detail::true_vacuum_of(energy, slope, scale);
  const auto force = [&](double f) { return slope(f * f) * f; };
  const double near = 1e-6 * vacuum;
  const auto mass2_at = [&](double f) { return (force(f + near) - force(f - near)) / (2 * near); };
  const double inner_mass2 = mass2_at(vacuum);
  double stiffest = 0;
  for (int i = 0; i <= 100; ++i) stiffest = std::max(stiffest, std::abs(mass2_at(vacuum * i / 100)));
  step_ = 0.02 / std::sqrt(stiffest);
  outer_mass_ = std::sqrt(slope(0));
  dimension_ = dimension;

  // Runge and Kutta's steps for δ = vacuum − f, with δ′ as its imaginary part. It says whether f overshoots.
  const auto shoot = [&](double log_distance) {
    const auto rate = [&](double r, std::complex<double> y) {
      const double push = y.real() < near ? inner_mass2 * y.real() : -force(vacuum - y.real());
      return std::complex(y.imag(), r > 0 ? push - (dimension - 1) * y.imag() / r : push / dimension);
    };
    profile_.clear();
    std::complex<double> y = vacuum * std::exp(log_distance);
    while (y.real() < vacuum && y.imag() >= 0 && profile_.size() < 1'000'000) {
      const double r = step_ * static_cast<double>(profile_.size());
      profile_.push_back(vacuum - y.real());
      const std::complex<double> k1 = rate(r, y);
      const std::complex<double> k2 = rate(r + step_ / 2, y + step_ / 2 * k1);
      const std::complex<double> k3 = rate(r + step_ / 2, y + step_ / 2 * k2);
      y += step_ / 6 * (k1 + 2.0 * (k2 + k3) + rate(r + step_, y + step_ * k3));
    }
    return y.real() >= vacuum;
  };
  double over = -650;
  double under = -1e-9;
  detail::require(shoot(over), "the two vacua of the potential are so nearly degenerate that its bubble is more than ",
                  "600 times as large as its wall is thick");
  for (int bit = 0; bit < 70; ++bit) (shoot((over + under) / 2) ? over : under) = (over + under) / 2;
  shoot(over);

  // Rounding sends the last of the tail astray.
  std::erase_if(profile_, [least = 1e-4 * profile_[0]](double f) { return f < least; });
  const auto half = std::ranges::find_if(profile_, [&](double f) { return f < profile_[0] / 2; });
  radius_ = step_ * (static_cast<double>(half - profile_.begin()) - (profile_[0] / 2 - *half) / (half[-1] - *half));
  double steepest = 0;
  for (std::size_t i = 1; i < profile_.size(); ++i) steepest = std::max(steepest, profile_[i - 1] - profile_[i]);
  thickness_ = step_ * profile_[0] / steepest;
}

EWLAT_INLINE double CriticalBubble::operator()(double r) const {
  const double place = std::abs(r) / step_;
  const auto last = static_cast<double>(profile_.size() - 1);
  if (!(place < last))
    return profile_.back() * std::exp(-outer_mass_ * step_ * (place - last)) *
           std::pow(last / place, (dimension_ - 1) / 2.0);
  const auto i = static_cast<std::size_t>(place);
  return std::lerp(profile_[i], profile_[i + 1], place - std::floor(place));
}

#endif

}  // namespace ewlat
