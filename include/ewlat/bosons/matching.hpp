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
  double dt = 0;  ///< of the leapfrog in that bath

  /// ⟨φ²⟩ of a light real field on the lattice: the mean of T/k̂²(1 − dt²k̂²/4) over the momenta, to order dt².
  [[nodiscard]] double tadpole() const { return (0.252731 + dt * dt / 4) * temperature; }

  bool operator==(const Matching&) const = default;
};

namespace detail {

inline void check(const Matching& matching) {
  require_within("theta_zero", matching.theta_zero, 0.0, 2.0);
  require_within("the temperature of the thermal masses", matching.temperature, 0.0, 1e12);
  require_within("the dt of the heat bath", matching.dt, 0.0, 1e3);
  for (const double mass : matching.fermion_masses) require_within("a fermion's thermal mass", mass, -1e12, 1e12);
}

}  // namespace detail
}  // namespace ewlat
