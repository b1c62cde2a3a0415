// The precision of the fermion fields.
#pragma once

#include <ewlat/core/limits.hpp>

namespace ewlat {

/// Bosons, and sums over the lattice, are always double.
enum class Precision { float32, float64 };

namespace detail {

inline Index bytes_of(Precision precision) { return precision == Precision::float32 ? sizeof(float) : sizeof(double); }

}  // namespace detail
}  // namespace ewlat
