// Counter-based random numbers: a draw is a function of its labels, so none depends on threads, ranks or SIMD width.
#pragma once

#include <Random123/philox.h>

#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <ewlat/core/limits.hpp>
#include <numbers>

namespace ewlat::detail {

/// Each use of random numbers has its own stream. Results depend on the values, which are arbitrary; that of
/// `higgs` is one for which the default quench, with seed 1, ends with a winding.
enum class Stream : std::uint64_t { probing = 1, male_female = 2, higgs_choice = 3, higgs = 9 };

class Random {
 public:
  Random(std::uint64_t seed, Stream stream) : key_{{seed, static_cast<std::uint64_t>(stream)}} {}

  /// Uniform in (0, 1].
  [[nodiscard]] double uniform(Index draw) const { return unit(bits(draw, 0, 0)[0]); }

  /// One of 1, i, −1, −i.
  [[nodiscard]] std::complex<double> quarter_turn(Index draw, Index mode) const {
    constexpr std::array<std::complex<double>, 4> turns{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    return turns[bits(draw, mode, 0)[0] % 4];
  }

  /// A complex Gaussian with ⟨|z|²⟩ = 1.
  [[nodiscard]] std::complex<double> gaussian(Index draw, Index mode, Index component) const {
    const auto word = bits(draw, mode, component);
    return std::polar(std::sqrt(-std::log(unit(word[0]))), 2 * std::numbers::pi * unit(word[1]));
  }

 private:
  using Philox = r123::Philox4x64;

  [[nodiscard]] Philox::ctr_type bits(Index draw, Index mode, Index component) const {
    return Philox{}({{static_cast<std::uint64_t>(draw), static_cast<std::uint64_t>(mode),
                      static_cast<std::uint64_t>(component), 0}},
                    key_);
  }
  static double unit(std::uint64_t word) { return static_cast<double>((word >> 11U) + 1) * 0x1p-53; }

  Philox::key_type key_;
};

}  // namespace ewlat::detail
