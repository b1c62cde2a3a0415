// What a quench says about its energy when it ends.
#pragma once

#include <ewlat/bosons/potential.hpp>

#include "plan.hpp"

namespace program {

/// Adds the warning of a drifting energy to the plan. With back-reaction it also adds what the fermions took or gave,
/// and a warning if that is noise. `counterterm` is what the potential cancels.
void report_energy(Plan& plan, bool back_reaction, const ewlat::SeaPull& counterterm);

}  // namespace program
