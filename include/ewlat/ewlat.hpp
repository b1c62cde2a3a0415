// The whole library, but for ext/, whose headers need HDF5 or MPI.
#pragma once

#include <ewlat/bosons.hpp>
#include <ewlat/fermions/dirac.hpp>
#include <ewlat/measure/particles.hpp>
#include <ewlat/scenarios/anomaly_balance.hpp>
#include <ewlat/scenarios/energy_balance.hpp>
#include <ewlat/scenarios/flavour.hpp>
#include <ewlat/systems/fermion_systems.hpp>
