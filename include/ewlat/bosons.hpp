// All that a program of bosons alone needs. It spares the compiler the fermions, which ewlat.hpp adds.
#pragma once

#include <ewlat/bosons/check_force.hpp>
#include <ewlat/core/version.hpp>
#include <ewlat/io/csv.hpp>
#include <ewlat/many/continuum.hpp>
#include <ewlat/many/kept_runs.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/measure/cooling.hpp>
#include <ewlat/measure/densities.hpp>
#include <ewlat/measure/photon.hpp>
#include <ewlat/measure/spectra.hpp>
#include <ewlat/measure/vacuum_tie.hpp>
#include <ewlat/scenarios/bubbles.hpp>
#include <ewlat/scenarios/paper_model.hpp>
#include <ewlat/scenarios/quench.hpp>
#include <ewlat/scenarios/saddle_path.hpp>
#include <ewlat/scenarios/sphaleron.hpp>
#include <ewlat/scenarios/symmetries.hpp>
#include <ewlat/scenarios/thermal.hpp>
#include <ewlat/systems/boson_systems.hpp>
#include <ewlat/systems/evolve.hpp>
