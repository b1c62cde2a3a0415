// What a theory's bosons are, as far as the memory, the time step and the counterterm depend on it.
#pragma once

#include <ewlat/algebra/quaternion.hpp>
#include <ewlat/core/precision.hpp>
#include <optional>
#include <vector>

namespace ewlat {

/// footprint() takes this, to plan a run before its system is built. The default is U and Φ alone.
struct BosonContent {
  int doublets = 1;
  int singlets = 0;
  bool cp_odd = false;      ///< whether there is a θ
  double largest_mass = 0;  ///< of the scalars, in lattice units, if it is above am_h
  Precision precision = Precision::float64;
  bool start_has_links = false;  ///< or an E
  /// Each doublet in the vacuum, if the potential declares that. A single doublet is otherwise at v/√2.
  std::vector<HiggsMatrix<>> vacuum{};
  bool quench = false;       ///< whether the doublets fall from zero, and so overshoot the vacuum by a factor √2
  bool leapfrog = true;      ///< whether that is their stepper
  bool hypercharge = false;  ///< a footprint() that is given the model takes this from there
  /// Whether the fermions must start in the ground state of the first fields, since no free vacuum is that.
  bool fermion_ground_state = false;
  std::optional<double> mu2{};              ///< of a quench that declares it: the waves with k̂² below it grow
  std::optional<double> released_energy{};  ///< its density, if the potential declares that
  double temperature = 0;                   ///< of the thermal masses, if the scalars have any
};

}  // namespace ewlat
