// The vacuum of two doublets: how it fixes the mass terms, how it is found from them, and the masses in it.
//
// Along a ray from the origin, with s = ρ₁ + ρ₂, the potential is sV₂ + s²V₄ for the V₂ and V₄ at s = 1. It is bounded
// if every ray has V₄ > 0, or V₄ = 0 and V₂ > 0. Its least value on one is −V₂²/4V₄. So the search is over the rays,
// which have three angles.
#pragma once

#include <algorithm>
#include <ewlat/algebra/decompose.hpp>
#include <ewlat/bosons/couplings.hpp>
#include <ewlat/scenarios/two_doublet_polynomial.hpp>
#include <functional>
#include <numbers>
#include <vector>

namespace ewlat {

/// ρ₂/ρ₁ = tan²β and z = √(ρ₁ρ₂) e^{iξ}, and the mass of the charged scalar in lattice units.
struct TwoDoubletVacuum {
  double tan_beta = 1;
  double xi = 0;
  double charged_mass = 0;
};

/// What there is to know of the lowest vacuum, in lattice units.
struct TwoDoubletSpectrum {
  TwoDoubletVacuum vacuum;
  double rho;                            ///< ρ₁ + ρ₂
  double depth;                          ///< V(0) less V in the vacuum
  std::array<double, 3> neutral_masses;  ///< in ascending order
};

/// The vacuum of a point that is given by tan β, ξ and Re m₁₂², in lattice units. Im m₁₂² then follows. Throws
/// InvalidInput if the charged mass² is not positive.
TwoDoubletVacuum two_doublet_vacuum(const BosonCouplings& couplings, const TwoDoubletQuartics& quartics,
                                    double tan_beta, double xi, double re_m12_squared);

namespace detail {

/// The mass terms for which this vacuum, at ρ₁ + ρ₂ = rho, is a stationary point.
TwoDoubletMassTerms mass_terms_for(const TwoDoubletQuartics& quartics, const TwoDoubletVacuum& vacuum, double rho);

/// Throws InvalidInput if the potential is unbounded, or if its lowest vacuum breaks charge or nothing at all.
TwoDoubletSpectrum lowest_vacuum(const TwoDoubletQuartics& quartics, const TwoDoubletMassTerms& masses);

/// The same for a vacuum that was chosen. It also throws if that is not the lowest.
TwoDoubletSpectrum chosen_vacuum(const TwoDoubletQuartics& quartics, const TwoDoubletVacuum& vacuum, double rho);

#if EWLAT_DEFINITIONS

/// The angles β, ξ and χ of a ray: ρ₁ = s cos²β, ρ₂ = s sin²β and z = s sin β cos β cos χ e^{iξ}. χ breaks charge.
using Ray = std::array<double, 3>;

inline Invariants<> on_ray(const Ray& ray, double s = 1) {
  const auto [beta, xi, chi] = ray;
  const double z = s * std::sin(beta) * std::cos(beta) * std::cos(chi);
  return {s * std::pow(std::cos(beta), 2), s * std::pow(std::sin(beta), 2), {z * std::cos(xi), z * std::sin(xi)}};
}

/// The ray on which f is least. From each point of a grid, it steps along the angles for as long as that pays.
inline Ray least_ray(const std::function<double(const Ray&)>& f) {
  const auto descend = [&](Ray ray, double first_step, int halvings) {
    double least = f(ray);
    for (int halved = 0; halved < halvings; ++halved) {
      const double step = std::ldexp(first_step, -halved);
      int moves = 0;  // the floor of a flat valley could be walked for very long
      for (int i = 0, failures = 0; failures < 6 && moves < 10000; i = (i + 1) % 6) {
        Ray next = ray;
        next[i / 2] += i % 2 == 0 ? step : -step;
        const double value = f(next);
        failures = value < least ? 0 : failures + 1;
        if (value < least) std::tie(ray, least, moves) = std::tuple(next, value, moves + 1);
      }
    }
    return ray;
  };
  std::vector<Ray> found;
  for (const double beta : {0.1, 0.45, 0.8, 1.15, 1.5}) {
    for (const double xi : {0.1, 1.1, 2.1, 3.1, 4.2, 5.2}) {
      for (const double chi : {0.1, 1.0}) found.push_back(descend({beta, xi, chi}, 0.1, 14));
    }
  }
  return descend(std::ranges::min(found, {}, f), 1e-4, 20);
}

/// A V₄ below this is zero, as far as the couplings' digits tell.
inline double flatness(const TwoDoubletQuartics& quartics) {
  double size = 0;
  for (const std::complex<double> lambda : std::initializer_list<std::complex<double>>{
           quartics.lambda_1, quartics.lambda_2, quartics.lambda_3, quartics.lambda_4, quartics.lambda_5,
           quartics.lambda_6, quartics.lambda_7}) {
    require_within("a quartic coupling of two doublets", std::abs(lambda), 0.0, 1e6);
    size = std::max(size, std::abs(lambda));
  }
  return 1e-9 * size + 1e-300;
}

/// The point at which the potential is least. Throws InvalidInput if it has none.
inline Invariants<> global_minimum(const TwoDoubletQuartics& quartics, const TwoDoubletMassTerms& masses) {
  const double flat = flatness(quartics);
  const auto v2 = [&](const Ray& ray) { return value_of(masses, on_ray(ray)); };
  const auto v4 = [&](const Ray& ray) { return value_of(quartics, on_ray(ray)); };
  const Ray deepest = least_ray([&](const Ray& any) { return v2(any) / std::sqrt(std::max(v4(any), flat)); });
  for (const Ray& ray : {least_ray(v4), deepest}) {
    require(v4(ray) > (v2(ray) > 0 ? -flat : 2 * flat), "the two-doublet potential is unbounded from below: ",
            v4(ray) > -flat ? "its quartic part is zero, and its mass term is not positive,"
                            : "its quartic part is negative",
            " where rho_2 has ", rounded(100 * on_ray(ray).rho_2, 3),
            "% of rho_1 + rho_2. Raise lambda_1, lambda_2 or lambda_3");
  }
  return on_ray(deepest, v2(deepest) < 0 ? -v2(deepest) / (2 * v4(deepest)) : 0);
}

inline bool breaks_charge(const Invariants<>& at) {
  return at.rho_1 * at.rho_2 - at.z.re * at.z.re - at.z.im * at.z.im > 1e-9 * std::pow(at.rho_1 + at.rho_2, 2);
}

inline TwoDoubletVacuum angles_of(const Invariants<>& at) {
  return {.tan_beta = std::sqrt(at.rho_2 / at.rho_1), .xi = std::atan2(at.z.im, at.z.re)};
}

/// The masses² are the eigenvalues of ½∂²V/∂Φ∂Φ. The components q₀ and q₃ are neutral, and q₁ and q₂ are charged.
inline TwoDoubletSpectrum spectrum_at(const TwoDoubletQuartics& quartics, const TwoDoubletMassTerms& masses,
                                      const Invariants<>& at) {
  TwoDoubletSpectrum result{angles_of(at), at.rho_1 + at.rho_2, -value_of(masses, at) - value_of(quartics, at), {}};
  const Complex<> phase{std::cos(result.vacuum.xi), std::sin(result.vacuum.xi)};
  const std::array vacuum{HiggsMatrix<>{std::sqrt(at.rho_1)}, doublet_times({std::sqrt(at.rho_2)}, phase)};
  const auto masses_of = [&](const std::array<double Quaternion<>::*, 2>& parts) {
    const double step = 1e-5 * std::sqrt(result.rho);
    ComplexMatrix curvature = ComplexMatrix::Zero(4, 4);
    for (int b = 0; b < 4; ++b) {
      for (const double shift : {step, -step}) {
        auto moved = vacuum;
        moved[b / 2].*parts[b % 2] += shift;
        const auto gradient = gradient_of(masses, quartics, moved);
        for (int a = 0; a < 4; ++a) curvature(a, b) += gradient[a / 2].*parts[a % 2] / (4 * shift);
      }
    }
    return Eigen::VectorXd(spectrum_of(curvature).values.cwiseMax(0).cwiseSqrt());
  };
  const Eigen::VectorXd neutral = masses_of({&Quaternion<>::q0, &Quaternion<>::q3});
  result.neutral_masses = {neutral[1], neutral[2], neutral[3]};  // the first is the Goldstone mode
  result.vacuum.charged_mass = masses_of({&Quaternion<>::q1, &Quaternion<>::q2})[3];
  return result;
}

EWLAT_INLINE TwoDoubletMassTerms mass_terms_for(const TwoDoubletQuartics& quartics, const TwoDoubletVacuum& vacuum,
                                                double rho) {
  require_within("tan_beta", vacuum.tan_beta, 1e-3, 1e3);
  require_within("xi", vacuum.xi, -1e3, 1e3);
  require_within("the charged mass", vacuum.charged_mass, 1e-9, 1e3);
  const Invariants<> at = on_ray({std::atan(vacuum.tan_beta), vacuum.xi, 0}, rho);
  const Invariants<> slope = slope_of(quartics, at);
  const double k = vacuum.charged_mass * vacuum.charged_mass * at.rho_1 * at.rho_2 / rho;
  return {k / at.rho_1 - slope.rho_1, k / at.rho_2 - slope.rho_2,
          k / std::complex(at.z.re, at.z.im) + std::complex(slope.z.re, slope.z.im)};
}

EWLAT_INLINE TwoDoubletSpectrum lowest_vacuum(const TwoDoubletQuartics& quartics, const TwoDoubletMassTerms& masses) {
  require_within("a mass term of two doublets",
                 std::abs(masses.m11_squared) + std::abs(masses.m22_squared) + std::abs(masses.m12_squared), 0.0, 1e6);
  const Invariants<> lowest = global_minimum(quartics, masses);
  require(
      lowest.rho_1 + lowest.rho_2 > 0,
      "the two-doublet potential is lowest at the origin, and breaks no symmetry: ", "make m11^2 or m22^2 negative");
  require(!breaks_charge(lowest), "the vacuum of the two-doublet potential breaks electric charge: lower lambda_4");
  return spectrum_at(quartics, masses, lowest);
}

EWLAT_INLINE TwoDoubletSpectrum chosen_vacuum(const TwoDoubletQuartics& quartics, const TwoDoubletVacuum& vacuum,
                                              double rho) {
  const TwoDoubletMassTerms masses = mass_terms_for(quartics, vacuum, rho);
  const Invariants<> lowest = global_minimum(quartics, masses);
  const TwoDoubletSpectrum chosen =
      spectrum_at(quartics, masses, on_ray({std::atan(vacuum.tan_beta), vacuum.xi, 0}, rho));
  require(-value_of(masses, lowest) - value_of(quartics, lowest) < (1 + 1e-9) * chosen.depth,
          "the chosen vacuum of the two-doublet potential is not the lowest: a deeper one has tan_beta = ",
          rounded(angles_of(lowest).tan_beta), " and xi = ", rounded(angles_of(lowest).xi),
          ". Raise the charged mass, or choose other couplings");
  return chosen;
}

#endif

}  // namespace detail

#if EWLAT_DEFINITIONS

EWLAT_INLINE TwoDoubletVacuum two_doublet_vacuum(const BosonCouplings& couplings, const TwoDoubletQuartics& quartics,
                                                 double tan_beta, double xi, double re_m12_squared) {
  detail::check(couplings);
  // m₁₂² is linear in the charged mass².
  const auto with = [&](double mass2) {
    return detail::mass_terms_for(quartics, {tan_beta, xi, std::sqrt(mass2)}, couplings.vacuum_rho())
        .m12_squared.real();
  };
  const double mass2 = 1 + (re_m12_squared - with(1)) / (with(2) - with(1));
  detail::require(
      mass2 > 0 && mass2 < 1e6, "with this tan_beta and xi, m12_squared gives the charged scalar a mass^2 of ",
      detail::rounded(mass2 / std::pow(couplings.am_h, 2)), " m_H^2: change it, or give that mass in its place");
  return {tan_beta, xi, std::sqrt(mass2)};
}

#endif

}  // namespace ewlat
