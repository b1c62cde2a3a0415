// The whole library, but for ext/, whose headers need HDF5 or MPI.
#pragma once

#include <ewlat/core/version.hpp>
#include <ewlat/evolve/bosonic_system.hpp>
#include <ewlat/evolve/concept_errors.hpp>
#include <ewlat/evolve/coupled_system.hpp>
#include <ewlat/evolve/densities.hpp>
#include <ewlat/evolve/driven_system.hpp>
#include <ewlat/evolve/evolve.hpp>
#include <ewlat/evolve/observables.hpp>
#include <ewlat/evolve/sea_pull.hpp>
#include <ewlat/fermions/dirac.hpp>
#include <ewlat/io/csv.hpp>
#include <ewlat/scenarios/flavour.hpp>
#include <ewlat/scenarios/paper_model.hpp>
#include <ewlat/scenarios/quench.hpp>
#include <ewlat/scenarios/sphaleron.hpp>
