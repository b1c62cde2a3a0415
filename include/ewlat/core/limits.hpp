// The largest sizes that the library accepts. Within them no count or size in bytes overflows.
#pragma once

#include <cstdint>

namespace ewlat {

/// A count of sites, steps or members, or a position among them.
using Index = std::int64_t;

namespace limits {

inline constexpr Index side = 4096;               ///< sites along one axis
inline constexpr Index sites = Index{1} << 30;    ///< sites in all: 1024³
inline constexpr Index steps = 1'000'000'000;     ///< time steps of a run
inline constexpr Index members = Index{1} << 22;  ///< members of one replica, or male-female pairs
inline constexpr Index replicas = 1024;
inline constexpr Index families = 64;

}  // namespace limits

namespace detail {

/// ⌈a/b⌉ for a >= 0 and b > 0.
constexpr Index divide_up(Index a, Index b) { return (a + b - 1) / b; }

/// a mod b, never negative.
constexpr Index modulo(Index a, Index b) { return (a % b + b) % b; }

/// The integers from `begin` up to but not including `end`.
struct Range {
  Index begin = 0;
  Index end = 0;

  [[nodiscard]] constexpr Index size() const { return end - begin; }
  [[nodiscard]] constexpr bool contains(Index i) const { return begin <= i && i < end; }

  /// Part `i` of `parts` parts that differ in size by one at most.
  [[nodiscard]] constexpr Range part(Index i, Index parts) const {
    const auto edge = [&](Index k) { return begin + k * (size() / parts) + (k < size() % parts ? k : size() % parts); };
    return {edge(i), edge(i + 1)};
  }
};

}  // namespace detail
}  // namespace ewlat
