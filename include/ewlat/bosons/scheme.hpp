// Any stepper as one type, and the time steps at which it is stable.
#pragma once

#include <algorithm>
#include <array>
#include <ewlat/bosons/content.hpp>
#include <ewlat/bosons/couplings.hpp>
#include <ewlat/bosons/steppers.hpp>
#include <functional>
#include <numbers>
#include <vector>

namespace ewlat::detail {

inline void check_time_step(double dt) { require_within("dt", dt, 1e-9, 1e3); }

class Scheme {
 public:
  template <Stepper S>
  explicit Scheme(S stepper)
      : dt_(stepper.dt),
        step_([stepper = std::move(stepper)](BosonMotion& bosons) { stepper.step(bosons); }),
        leapfrog_(std::derived_from<S, Leapfrog> && moves() == std::vector<double>{0, 1, 1, 0}) {}

  [[nodiscard]] double dt() const { return dt_; }
  /// Whether the momenta live at the half steps. They do not for a type that replaces the step of the Leapfrog.
  [[nodiscard]] bool leapfrog() const { return leapfrog_; }
  void step(BosonMotion& bosons) const { step_(bosons); }

  /// Two numbers for each move of a step: its length as a kick and as a drift, in units of dt.
  [[nodiscard]] std::vector<double> moves() const {
    struct Record final : BosonMotion {
      void kick(double h) override { list.insert(list.end(), {h, 0}); }
      void drift(double h) override { list.insert(list.end(), {0, h}); }
      std::vector<double> list;
    } record;
    step(record);
    for (double& length : record.list) length /= dt_;
    return record.list;
  }

  /// Refuses a stepper that is no time step, or that lets the fastest wave of the broken vacuum grow.
  void check(const BosonCouplings& couplings, const BosonContent& content = {}) const {
    detail::check(couplings);
    check_time_step(dt_);
    const std::vector<double> list = moves();
    std::array<double, 2> sums{};
    for (std::size_t i = 0; i < list.size(); ++i) sums[i % 2] += list[i];
    require(std::abs(sums[0] - 1) < 1e-6 && std::abs(sums[1] - 1) < 1e-6, "the stepper's kicks add up to ",
            rounded(sums[0], 8), " dt and its drifts to ", rounded(sums[1], 8), " dt: both must add up to dt");
    require(leapfrog_ || !content.cp_odd, "a CP-odd term needs the Leapfrog as the bosons' stepper");

    const double mass = std::max({couplings.am_h, couplings.am_z(), content.largest_mass});
    // With θ the order of the links alternates, and the fastest wave must stay below the resonance at ω dt = π/2.
    const double phase = content.cp_odd ? std::numbers::sqrt2 : leapfrog_ ? 2 : largest_stable_phase(list);
    const double limit = phase / std::sqrt(12 + mass * mass);
    const char* name = mass == couplings.am_h     ? "am_h = "
                       : mass != couplings.am_z() ? "scalars with a mass of up to "
                       : couplings.hypercharge()  ? "a Z mass of "
                                                  : "the W mass am_h/mh_over_mw = ";
    require(dt_ < limit, "dt = ", dt_, " is unstable: with ", content.cp_odd ? "a CP-odd term and " : "", name, mass,
            " the bosons need dt < ", rounded(limit));
  }

 private:
  /// The ω dt up to which these moves keep an oscillator bounded: the trace of their 2×2 matrix stays within ±2.
  static double largest_stable_phase(const std::vector<double>& moves) {
    const auto stable = [&](double phase) {
      std::array<double, 2> q{1, 0};
      std::array<double, 2> p{0, 1};
      for (std::size_t i = 0; i < moves.size(); i += 2) {
        for (const int column : {0, 1}) {
          p[column] -= phase * moves[i] * q[column];
          q[column] += phase * moves[i + 1] * p[column];
        }
      }
      return std::abs(q[0] + p[1]) <= 2 + 1e-9;
    };
    constexpr double resolution = 1e-3;
    double phase = 0;
    while (stable(phase + resolution)) phase += resolution;
    return phase;
  }

  double dt_;
  std::function<void(BosonMotion&)> step_;
  bool leapfrog_;
};

}  // namespace ewlat::detail
