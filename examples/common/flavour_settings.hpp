// The couplings of the fermions that the settings describe.
#pragma once

#include <ewlat/fermions/yukawa.hpp>

#include "settings.hpp"

namespace program {

/// The Yukawa couplings come from --yukawa, or from masses and angles, or from matrices. Refuses a mixture of these.
ewlat::FermionCouplings read_fermions(Settings& settings);

}  // namespace program
