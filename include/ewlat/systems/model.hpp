// All the couplings of a simulation.
#pragma once

#include <ewlat/bosons/fields.hpp>
#include <ewlat/fermions/yukawa.hpp>

namespace ewlat {

struct Model {
  BosonCouplings bosons{};
  FermionCouplings fermions{};
};

namespace detail {

/// v/√2.
inline double vacuum_higgs(const Model& model) { return std::sqrt(model.bosons.vacuum_rho()); }

}  // namespace detail
}  // namespace ewlat
