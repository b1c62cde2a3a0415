// What a theory's bosons are, as far as their memory and their time step depend on it.
#pragma once

#include <ewlat/core/precision.hpp>

namespace ewlat {

/// footprint() takes this, to plan a run before its system is built. The default is U and Φ alone.
struct BosonContent {
  int doublets = 1;
  int singlets = 0;
  bool cp_odd = false;      ///< whether there is a θ
  double largest_mass = 0;  ///< of the scalars, in lattice units, if it is above am_h
  Precision precision = Precision::float64;
  bool start_has_links = false;  ///< or an E
};

}  // namespace ewlat
