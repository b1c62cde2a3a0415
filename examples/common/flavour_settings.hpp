// The Yukawa couplings that the settings describe.
#pragma once

#include <ewlat/fermions/yukawa.hpp>

#include "settings.hpp"

namespace program {

/// From --yukawa, or from masses and angles, or from matrices. Refuses a mixture of these.
ewlat::Yukawa read_yukawa(Settings& settings);

}  // namespace program
