// The settings that decide how well a lattice does, as opposed to the physics that it simulates.
#pragma once

namespace ewlat {

/// The sign of the singlets' Wilson term, against that of the doublets.
enum class SingletWilson {
  same,      ///< as in the paper. The N_f of heavy fermions then oscillates, and so seems to decay
  opposite,  ///< all states of a family with Y_R = Y_L have one energy, and nothing oscillates
};

struct Preset {
  double wilson_r;
  SingletWilson singlet_wilson;
  bool counterterm;
  double dt;
  bool mirrored_sky;
  bool shared_fields;  ///< whether default_integrator() lets two members share a field
};

/// The best settings that we know, and the default of every type that has one of them.
inline constexpr Preset precise_preset{0.5, SingletWilson::opposite, true, 0.1, true, true};
/// Those of Saffin and Tranberg, for their figures.
inline constexpr Preset paper_preset{1, SingletWilson::same, false, 0.05, false, false};

}  // namespace ewlat
