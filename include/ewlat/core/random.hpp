// Counter-based random numbers: a draw is a function of its labels, so none depends on threads, ranks or SIMD width.
#pragma once

#include <Random123/philox.h>

#include <cmath>
#include <complex>
#include <cstdint>
#include <ewlat/core/limits.hpp>
#include <numbers>

namespace ewlat {
namespace detail {

/// The library's own streams. What a seed means depends on these values, so they never change.
enum class Stream : std::uint64_t {
  probing = 1,
  male_female = 2,
  higgs_choice = 3,
  thermal = 4,
  bubbles = 5,
  higgs = 9
};

}  // namespace detail

/// A table of independent random numbers, one for each choice of up to three integer labels, such as a step, a site's
/// index and a component. It has no state: the same labels give the same number, so threads may share it. The four
/// kinds of draw are not independent of each other at the same labels.
class RandomStream {
 public:
  /// Different seeds, and different stream numbers, are independent of each other and of all the library's own draws.
  explicit RandomStream(std::uint64_t seed, std::uint64_t stream = 0) : key_{{seed, stream}}, owner_(1) {}
  RandomStream(std::uint64_t seed, detail::Stream stream)
      : key_{{seed, static_cast<std::uint64_t>(stream)}}, owner_(0) {}

  /// 64 random bits.
  [[nodiscard]] std::uint64_t bits(Index a, Index b = 0, Index c = 0) const { return words(a, b, c)[0]; }

  /// Uniform in (0, 1].
  [[nodiscard]] double uniform(Index a, Index b = 0, Index c = 0) const { return unit(bits(a, b, c)); }

  /// A complex Gaussian with ⟨|z|²⟩ = 1.
  [[nodiscard]] std::complex<double> complex_normal(Index a, Index b = 0, Index c = 0) const {
    const auto word = words(a, b, c);
    return std::polar(std::sqrt(-std::log(unit(word[0]))), 2 * std::numbers::pi * unit(word[1]));
  }

  /// A real Gaussian with mean 0 and variance 1.
  [[nodiscard]] double normal(Index a, Index b = 0, Index c = 0) const {
    return std::numbers::sqrt2 * complex_normal(a, b, c).real();
  }

 private:
  using Philox = r123::Philox4x64;

  [[nodiscard]] Philox::ctr_type words(Index a, Index b, Index c) const {
    return Philox{}(
        {{static_cast<std::uint64_t>(a), static_cast<std::uint64_t>(b), static_cast<std::uint64_t>(c), owner_}}, key_);
  }
  static double unit(std::uint64_t word) { return static_cast<double>((word >> 11U) + 1) * 0x1p-53; }

  Philox::key_type key_;
  std::uint64_t owner_;  ///< a fourth label, which keeps users' streams apart from the library's
};

}  // namespace ewlat
