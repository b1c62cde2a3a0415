// The couplings of the gauge and Higgs fields.
#pragma once

#include <cmath>
#include <ewlat/core/error.hpp>
#include <string>
#include <vector>

namespace ewlat {

/// In lattice units.
struct BosonCouplings {
  double am_h = 0.42;  ///< the Higgs mass times the lattice spacing
  double mh_over_mw = 2;
  double g2 = 4.0 / 9;
  double sin2_theta_w = 0;  ///< with 0 the theory has no hypercharge field

  [[nodiscard]] bool hypercharge() const { return sin2_theta_w > 0; }
  /// g′² = g² tan²θ_W.
  [[nodiscard]] double g2_y() const { return g2 * sin2_theta_w / (1 - sin2_theta_w); }
  /// m_W/cos θ_W.
  [[nodiscard]] double am_z() const { return am_h / mh_over_mw / std::sqrt(1 - sin2_theta_w); }
  [[nodiscard]] double lambda() const { return g2 * mh_over_mw * mh_over_mw / 8; }
  [[nodiscard]] double mu2() const { return am_h * am_h / 2; }
  /// v²/2, the value of ρ = φ†φ in the broken vacuum.
  [[nodiscard]] double vacuum_rho() const { return mu2() / (2 * lambda()); }
};

/// With the measured m_H = 125.1 GeV, m_W = 80.4 GeV and m_Z = 91.2 GeV, and the g that v = 246.22 GeV then gives.
constexpr BosonCouplings standard_model_bosons(double am_h = BosonCouplings{}.am_h) {
  return {am_h, 1.556, 0.4264, 0.223};
}

/// A potential or a term may list these in a member couplings(). A checkpoint then stores them, and is refused by a
/// system in which they differ. The name is made of letters, digits and underscores.
struct NamedCoupling {
  std::string name;
  double value;
};

namespace detail {

template <class Part>
std::vector<NamedCoupling> declared_couplings(const Part& part) {
  if constexpr (requires {
                  { part.couplings() } -> std::convertible_to<std::vector<NamedCoupling>>;
                })
    return part.couplings();
  return {};
}

/// A potential or a term may give the largest mass that it lets the scalars meet, which then limits dt.
template <class Part>
double declared_mass(const Part& part) {
  if constexpr (requires {
                  { part.largest_mass() } -> std::convertible_to<double>;
                })
    return part.largest_mass();
  return 0;
}

inline void check(const BosonCouplings& couplings) {
  require_within("am_h", couplings.am_h, 1e-6, 100.0);
  require_within("mh_over_mw", couplings.mh_over_mw, 1e-6, 1e6);
  require_within("g2", couplings.g2, 1e-12, 1e6);
  require(couplings.sin2_theta_w == 0 || (couplings.sin2_theta_w >= 1e-12 && couplings.sin2_theta_w <= 0.99),
          "sin2_theta_w = ", couplings.sin2_theta_w, " is out of range: it must be 0, or from 1e-12 to 0.99");
}

}  // namespace detail
}  // namespace ewlat
