// The store for processors, as the systems see it. All the SIMD kernels of the fermions are compiled through this file.
#pragma once

#include <ewlat/core/build.hpp>
#include <ewlat/fermions/roster.hpp>
#include <ewlat/fermions/store.hpp>
#include <memory>

#if EWLAT_DEFINITIONS
#include <ewlat/kernels/batched_store.hpp>
#endif

namespace ewlat::detail::inline EWLAT_SIMD {

std::unique_ptr<FieldStore> make_cpu_store(const Roster& roster, Precision precision, double dt);

/// What that store would need.
StoreNeeds cpu_store_needs(const Roster& roster, Precision precision, bool back_reaction);

#if EWLAT_DEFINITIONS

EWLAT_INLINE std::unique_ptr<FieldStore> make_cpu_store(const Roster& roster, Precision precision, double dt) {
  if (precision == Precision::float32) return std::make_unique<BatchedStore<float>>(roster, dt);
  return std::make_unique<BatchedStore<double>>(roster, dt);
}

EWLAT_INLINE StoreNeeds cpu_store_needs(const Roster& roster, Precision precision, bool back_reaction) {
  return precision == Precision::float32 ? BatchedStore<float>::needs(roster, back_reaction)
                                         : BatchedStore<double>::needs(roster, back_reaction);
}

#endif

}  // namespace ewlat::detail::inline EWLAT_SIMD
