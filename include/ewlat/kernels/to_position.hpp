// The Fourier transform by which a batch of fields, drawn in momentum space, gets to its sites.
#pragma once

#include <algorithm>
#include <complex>
#include <cstring>
#include <ewlat/kernels/packed.hpp>
#include <functional>
#include <numbers>
#include <unsupported/Eigen/FFT>
#include <vector>

namespace ewlat::detail::inline EWLAT_SIMD {

/// ψ(k) → ψ(x) = Σ_k ψ(k) e^{ikx} along one line, for the antiperiodic k, in place. The plain sum costs about as much
/// as a few time steps, works on all lanes at once, and skips the zeros of a probing member.
template <std::floating_point Real>
class LineTransform {
 public:
  using Spinor = TwoSpinor<Batch<Real>>;

  explicit LineTransform(int length) : length_(length) {
    for (int m = 0; m < 2 * length; ++m) phases_.emplace_back(std::polar(1.0, std::numbers::pi * m / length));
  }

  [[gnu::flatten]] void operator()(Spinor* line, Index stride) {
    static constexpr std::array<char, sizeof(Spinor)> zero{};
    modes_.clear();
    for (int n = 0; n < length_; ++n) {
      const Spinor& amplitude = line[n * stride];
      // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): taking −0 for a mode does no harm
      if (std::memcmp(&amplitude, zero.data(), zero.size()) != 0) modes_.push_back({amplitude, 2 * n + 1, 0});
    }
    if (modes_.empty()) return;
    for (int x = 0; x < length_; ++x) {
      Spinor sum;
      for (Mode& mode : modes_) {
        const std::complex<Real> phase = phases_[mode.phase];
        sum = sum + Batch<Real>(phase.real()) * mode.amplitude + Batch<Real>(phase.imag()) * times_i(mode.amplitude);
        mode.phase += mode.turn - (mode.phase + mode.turn < 2 * length_ ? 0 : 2 * length_);
      }
      line[x * stride] = sum;
    }
  }

 private:
  struct Mode {
    Spinor amplitude;
    int turn;   ///< k, in units of π/L
    int phase;  ///< kx likewise, mod 2π
  };

  int length_;
  std::vector<std::complex<Real>> phases_;
  std::vector<Mode> modes_;
};

/// The same by an FFT of each lane, for a line so long that the plain sum would take longer.
template <std::floating_point Real>
class LongLineTransform {
 public:
  static constexpr int shortest = 512;

  explicit LongLineTransform(int length) : modes_(length), values_(length) {
    for (int x = 0; x < length; ++x) shifts_.push_back(std::polar<double>(length, std::numbers::pi * x / length));
  }

  void operator()(TwoSpinor<Batch<Real>>* line, Index stride) {
    for (int component = 0; component < 4; ++component) {
      for (int lane = 0; lane < lanes<Real>; ++lane) {
        const int re = 2 * component * lanes<Real> + lane;
        const int im = re + lanes<Real>;
        for (Index n = 0; n < std::ssize(modes_); ++n)
          modes_[n] = {number<Real>(line[n * stride], re), number<Real>(line[n * stride], im)};
        if (std::ranges::count(modes_, 0.0) == std::ssize(modes_)) continue;
        fft_.inv(values_.data(), modes_.data(), std::ssize(modes_));
        for (Index x = 0; x < std::ssize(modes_); ++x) {
          const std::complex<Real> value(shifts_[x] * values_[x]);
          set_number(line[x * stride], re, value.real());
          set_number(line[x * stride], im, value.imag());
        }
      }
    }
  }

 private:
  Eigen::FFT<double> fft_;
  std::vector<std::complex<double>> shifts_;  ///< from periodic momenta to antiperiodic ones, and without the 1/L
  std::vector<std::complex<double>> modes_;
  std::vector<std::complex<double>> values_;
};

/// Takes a batch from momentum space to position space.
template <std::floating_point Real>
void to_position_space(const Layout& layout, TwoSpinor<Batch<Real>>* batch) {
  const Geometry& box = layout.geometry();
  for (const Axis j : {axis_z, axis_y, axis_x}) {
    std::function<void(TwoSpinor<Batch<Real>>*, Index)> transform = LineTransform<Real>(box[j]);
    if (box[j] >= LongLineTransform<Real>::shortest) transform = LongLineTransform<Real>(box[j]);
    const Axis inner = j == axis_x ? axis_y : axis_x;
    const Axis outer = j == axis_z ? axis_y : axis_z;
    for (Index start = 0; start < layout.size(); start += layout.multiplet_stride()) {
      for (int b = 0; b < box[outer]; ++b) {
        for (int a = 0; a < box[inner]; ++a) {
          transform(batch + start + b * layout.stride(outer) + a * layout.stride(inner), layout.stride(j));
        }
      }
    }
  }
}

}  // namespace ewlat::detail::inline EWLAT_SIMD
