// What a quench says about its energy when it ends.
#pragma once

#include "quench_start.hpp"

namespace program {

/// Adds the warning of a drifting energy to the plan. With back-reaction it also adds what the fermions took or gave,
/// and a warning if that is noise. `one_doublet` is the model that gives the same masses with one doublet.
void report_energy(Plan& plan, const QuenchChoices& choices, const ewlat::Model& one_doublet);

}  // namespace program
