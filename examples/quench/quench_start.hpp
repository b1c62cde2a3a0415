// Builds the system of a quench. Each kind of scalars is compiled in a file of its own, from quench_system.hpp.
#pragma once

#include "start_settings.hpp"

namespace program {

/// What a quench needs beside its Plan.
struct QuenchChoices {
  ScalarSector scalars;
  bool back_reaction;
  ewlat::MirrorImage image;
  bool mirror_fermions;
  StartChoice start;
  ewlat::SeaPull counterterm{};  ///< what it cancels
};

template <ewlat::PotentialWithStart Q>
std::unique_ptr<Simulation> start_quench(const Plan& plan, const Q& quench, const QuenchChoices& choices);

}  // namespace program
