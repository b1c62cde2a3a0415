// The whole library, but for ext/, whose headers need HDF5 or MPI.
#pragma once

#include <ewlat/bosons.hpp>
#include <ewlat/fermions/dirac.hpp>
#include <ewlat/measure/particles.hpp>
#include <ewlat/scenarios/flavour.hpp>
#include <ewlat/scenarios/sea_pull.hpp>
#include <ewlat/systems/coupled_system.hpp>
#include <ewlat/systems/driven_system.hpp>
