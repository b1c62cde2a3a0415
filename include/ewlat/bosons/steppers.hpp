// Steppers: the order and the lengths of the kicks and drifts that make up one time step of the bosons.
#pragma once

#include <cmath>
#include <concepts>
#include <ewlat/core/preset.hpp>

namespace ewlat {

/// The bosons, as a stepper sees them. A length h may be negative.
class BosonMotion {
 public:
  virtual ~BosonMotion() = default;

  /// Adds h times the forces to the momenta.
  virtual void kick(double h) = 0;
  /// Moves the fields, and the time, on by h at constant momenta.
  virtual void drift(double h) = 0;
};

/// step() takes the fields and the momenta from step n to step n+1. Its kicks add up to dt, and so do its drifts.
template <class S>
concept Stepper = requires(const S& stepper, BosonMotion& bosons) {
  { stepper.dt } -> std::convertible_to<double>;
  stepper.step(bosons);
  requires std::copy_constructible<S>;
};

/// Second order, and always valid. It is the one stepper whose momenta live at the half steps, so that it takes them
/// from n+½ to n+1+½. For fermions it is ψ(n+1) = ψ(n−1) − 2i dt h(n)ψ(n).
struct Leapfrog {
  double dt = precise_preset.dt;

  void step(BosonMotion& bosons) const {
    bosons.drift(dt);
    bosons.kick(dt);
  }
};

/// Three symmetric steps of second order, of lengths w dt, (1 − 2w) dt and w dt. Their leading errors cancel if the
/// cubes of the lengths add up to zero. The middle one goes back in time.
struct FourthOrder {
  double dt = precise_preset.dt;

  void step(BosonMotion& bosons) const {
    const double outer = dt / (2 - std::cbrt(2.0));
    const double middle = dt - 2 * outer;
    bosons.kick(outer / 2);
    bosons.drift(outer);
    bosons.kick((outer + middle) / 2);
    bosons.drift(middle);
    bosons.kick((middle + outer) / 2);
    bosons.drift(outer);
    bosons.kick(outer / 2);
  }
};

/// The same stepper, on bosons that are kept in float: `InFloat{Leapfrog{.dt = 0.1}}`. That is about twice as fast.
/// What a system shows of them is still in double, and Gauss's law holds to the rounding of float.
template <Stepper S>
struct InFloat : S {};

template <Stepper S>
InFloat(S) -> InFloat<S>;

namespace detail {

/// The number in which a stepper keeps the bosons.
template <class S>
inline constexpr double number_of_stepper = 0;
template <class S>
inline constexpr float number_of_stepper<InFloat<S>> = 0;

}  // namespace detail
}  // namespace ewlat
