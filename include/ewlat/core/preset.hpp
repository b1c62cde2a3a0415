// The settings that decide how well a lattice does, as opposed to the physics that it simulates.
#pragma once

namespace ewlat {

/// The sign of the singlets' Wilson term, against that of the doublets.
enum class SingletWilson {
  same,      ///< as in the paper. The N_f of heavy fermions then oscillates, and so seems to decay
  opposite,  ///< all states of a family with Y_R = Y_L have one energy, and nothing oscillates
};

/// The lattice form of the Dirac operator: see fermions/dirac_operator.hpp.
enum class DiracStencil {
  plain,     ///< Wilson's, as in the paper. Its Wilson mass is of order k²
  improved,  ///< with hops to the second neighbours, which make that k⁴
};

/// The fields in which N_f, B and L are counted: see fermions/filter.hpp.
enum class FermionCount {
  bare,       ///< the fields themselves
  filtered,   ///< their long waves, without the doublers
  as_needed,  ///< bare where Y_R = Y_L, and otherwise filtered
};

/// The photon's field where Φ is small: see measure/photon.hpp.
enum class PhotonField {
  regular,  ///< it goes over into that of hypercharge
  unitary,  ///< that of the unitary gauge everywhere, which is singular where Φ = 0
};

struct Preset {
  double wilson_r;
  SingletWilson singlet_wilson;
  bool counterterm;
  double dt;
  bool mirrored_sky;
  bool shared_fields;  ///< whether default_integrator() lets two members share a field
  DiracStencil dirac;
  FermionCount fermion_number;
  int members;  ///< of one probing replica
  int replicas;
  int n_cs_every;
  double theta_zero;
  bool thermal_masses;
  PhotonField magnetic_field;
};

/// The best settings that we know, and the default of every type that has one of them.
inline constexpr Preset precise_preset{.wilson_r = 0.5,
                                       .singlet_wilson = SingletWilson::opposite,
                                       .counterterm = true,
                                       .dt = 0.1,
                                       .mirrored_sky = true,
                                       .shared_fields = true,
                                       .dirac = DiracStencil::improved,
                                       .fermion_number = FermionCount::as_needed,
                                       .members = 256,
                                       .replicas = 4,
                                       .n_cs_every = 0,
                                       .theta_zero = 0.6,
                                       .thermal_masses = true,
                                       .magnetic_field = PhotonField::regular};
/// Those of Saffin and Tranberg, for their figures.
inline constexpr Preset paper_preset{.wilson_r = 1,
                                     .singlet_wilson = SingletWilson::same,
                                     .counterterm = false,
                                     .dt = 0.05,
                                     .mirrored_sky = false,
                                     .shared_fields = false,
                                     .dirac = DiracStencil::plain,
                                     .fermion_number = FermionCount::bare,
                                     .members = 512,
                                     .replicas = 2,
                                     .n_cs_every = 1,
                                     .theta_zero = 0,
                                     .thermal_masses = false,
                                     .magnetic_field = PhotonField::unitary};

}  // namespace ewlat
