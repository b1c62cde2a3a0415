// The whole library, but for ext/, whose headers need HDF5 or MPI.
#pragma once

#include <ewlat/core/version.hpp>
#include <ewlat/fermions/dirac.hpp>
#include <ewlat/io/csv.hpp>
#include <ewlat/measure/columns.hpp>
#include <ewlat/measure/densities.hpp>
#include <ewlat/scenarios/flavour.hpp>
#include <ewlat/scenarios/paper_model.hpp>
#include <ewlat/scenarios/quench.hpp>
#include <ewlat/scenarios/sea_pull.hpp>
#include <ewlat/scenarios/sphaleron.hpp>
#include <ewlat/systems/bosonic_system.hpp>
#include <ewlat/systems/concept_errors.hpp>
#include <ewlat/systems/coupled_system.hpp>
#include <ewlat/systems/driven_system.hpp>
#include <ewlat/systems/evolve.hpp>
