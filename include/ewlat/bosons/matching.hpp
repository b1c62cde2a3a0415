// What the library adds to the action that you write, so that it means the same on every lattice.
#pragma once

#include <ewlat/core/error.hpp>
#include <vector>

namespace ewlat {

/// A start says with which it was made, and so does a checkpoint. The default is the action as it is written.
struct Matching {
  double theta_zero = 0;   ///< as in Model. The canonical E depends on it
  double temperature = 0;  ///< of the heat bath whose thermal masses the scalars have, in lattice units; 0 for none
  /// Σ m² over the Dirac fermions in that bath, as the coefficients of ρ₁, ρ₂, Re φ₁†φ₂, Im φ₁†φ₂, ρ₃ and so on.
  std::vector<double> fermion_masses{};

  bool operator==(const Matching&) const = default;
};

namespace detail {

inline void check(const Matching& matching) {
  require_within("theta_zero", matching.theta_zero, 0.0, 2.0);
  require_within("the temperature of the thermal masses", matching.temperature, 0.0, 1e12);
  for (const double mass : matching.fermion_masses) require_within("a fermion's thermal mass", mass, -1e12, 1e12);
}

}  // namespace detail
}  // namespace ewlat
