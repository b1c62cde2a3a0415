// The precision of fields.
#pragma once

#include <ewlat/core/limits.hpp>

namespace ewlat {

/// Sums over the lattice are always finished in double.
enum class Precision { float32, float64 };

namespace detail {

inline Index bytes_of(Precision precision) { return precision == Precision::float32 ? sizeof(float) : sizeof(double); }

}  // namespace detail
}  // namespace ewlat
