// SIMD batches, and access to the lanes of a value made of them. No other file includes xsimd.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <ewlat/core/build.hpp>
#include <limits>
#include <span>
#include <utility>

// GCC 12 warns of the registers that its own AVX-512 intrinsics leave undefined on purpose.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

namespace ewlat {
namespace detail::inline EWLAT_SIMD {

template <std::floating_point Real>
inline constexpr int lanes = static_cast<int>(xsimd::batch<Real>::size);

/// Says for each lane of a batch which lane it is to be taken from.
template <std::floating_point Real>
struct LaneOrder {
  decltype(typename xsimd::batch<Real>::register_type{} < typename xsimd::batch<Real>::register_type{}) from;
};

/// As many numbers as one vector register of the target holds.
///
/// It wraps xsimd's batch for the sake of its copy operations. Were they trivial, GCC would copy a struct of batches as
/// a block of bytes, through the stack and in halves of a register, and the stalls would cost a third of a kernel.
template <std::floating_point Real>
class Batch {
  using Vector = xsimd::batch<Real>;
  using Register = typename Vector::register_type;

 public:
  Batch() = default;
  /// A number stands for the batch that has it in every lane, so that a formula can mix the two.
  Batch(Real all) : value_(Vector(all)) {}  // NOLINT(google-explicit-constructor)
  // NOLINTBEGIN(modernize-use-equals-default, bugprone-unhandled-self-assignment)
  Batch(const Batch& other) noexcept : value_(other.value_) {}
  Batch& operator=(const Batch& other) noexcept {
    value_ = other.value_;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default, bugprone-unhandled-self-assignment)

  friend Batch operator+(const Batch& a, const Batch& b) { return Batch(a.vector() + b.vector()); }
  friend Batch operator-(const Batch& a, const Batch& b) { return Batch(a.vector() - b.vector()); }
  friend Batch operator*(const Batch& a, const Batch& b) { return Batch(a.vector() * b.vector()); }
  friend Batch operator/(const Batch& a, const Batch& b) { return Batch(a.vector() / b.vector()); }
  /// A compiler folds this form into the addition or multiplication that follows. xsimd's own flips a bit, and costs an
  /// instruction.
  friend Batch operator-(const Batch& a) { return a * Batch(-1); }
  Batch& operator+=(const Batch& b) { return *this = *this + b; }
  Batch& operator-=(const Batch& b) { return *this = *this - b; }
  Batch& operator*=(const Batch& b) { return *this = *this * b; }
  Batch& operator/=(const Batch& b) { return *this = *this / b; }

  /// a·b + c, and c − a·b.
  friend Batch fma(const Batch& a, const Batch& b, const Batch& c) {
    return Batch(xsimd::fma(a.vector(), b.vector(), c.vector()));
  }
  friend Batch fnma(const Batch& a, const Batch& b, const Batch& c) {
#ifdef __AVX512F__  // here xsimd 8 has no such instruction, and would first subtract `a` from zero
    if constexpr (std::same_as<Real, float>) {
      return Batch(Vector(_mm512_fnmadd_ps(a.value_, b.value_, c.value_)));
    } else {
      return Batch(Vector(_mm512_fnmadd_pd(a.value_, b.value_, c.value_)));
    }
#else
    return Batch(xsimd::fnma(a.vector(), b.vector(), c.vector()));
#endif
  }

  friend Batch permuted(const Batch& a, const LaneOrder<Real>& order) {
#ifdef __clang__
    return Batch(Vector(__builtin_shufflevector(a.value_, order.from)));
#else
    return Batch(Vector(__builtin_shuffle(a.value_, order.from)));
#endif
  }

  friend Batch sqrt(const Batch& a) { return Batch(xsimd::sqrt(a.vector())); }
  friend Batch abs(const Batch& a) { return Batch(xsimd::abs(a.vector())); }
  friend Batch nearbyint(const Batch& a) { return Batch(xsimd::nearbyint(a.vector())); }
  friend Batch exp(const Batch& a) { return Batch(xsimd::exp(a.vector())); }
  friend Batch log(const Batch& a) { return Batch(xsimd::log(a.vector())); }
  friend Batch sin(const Batch& a) { return Batch(xsimd::sin(a.vector())); }
  friend Batch cos(const Batch& a) { return Batch(xsimd::cos(a.vector())); }
  friend Batch tanh(const Batch& a) { return Batch(xsimd::tanh(a.vector())); }
  friend Batch min(const Batch& a, const Batch& b) {
    return Batch(xsimd::select(b.vector() < a.vector(), b.vector(), a.vector()));
  }
  friend Batch max(const Batch& a, const Batch& b) {
    return Batch(xsimd::select(a.vector() < b.vector(), b.vector(), a.vector()));
  }
  friend Batch pow(const Batch& a, const Batch& b) {
    return are_ordinary(a, b) ? Batch(xsimd::pow(a.vector(), b.vector()))
                              : by_lanes(a, b, [](Real base, Real power) { return std::pow(base, power); });
  }
  friend Batch atan2(const Batch& y, const Batch& x) {
    return are_ordinary(y, x) ? Batch(xsimd::atan2(y.vector(), x.vector()))
                              : by_lanes(y, x, [](Real up, Real across) { return std::atan2(up, across); });
  }
  friend std::pair<Batch, Batch> sin_and_cos(const Batch& a) {
    const auto both = xsimd::sincos(a.vector());
    return {Batch(both.first), Batch(both.second)};
  }

 private:
  explicit Batch(const Vector& vector) : value_(vector) {}
  [[nodiscard]] Vector vector() const { return value_; }

  /// Whether no lane is zero, infinite or NaN. At those, xsimd's pow and atan2 differ from the standard's.
  static bool are_ordinary(const Batch& a, const Batch& b) {
    const Vector size = xsimd::abs(a.vector() * b.vector());
    return xsimd::all(size > Vector(Real(0)) && size < Vector(std::numeric_limits<Real>::infinity()));
  }
  [[gnu::noinline]] static Batch by_lanes(const Batch& a, const Batch& b, Real (*f)(Real, Real)) {
    std::array<Real, lanes<Real>> first{};
    std::array<Real, lanes<Real>> second{};
    a.vector().store_unaligned(first.data());
    b.vector().store_unaligned(second.data());
    for (int lane = 0; lane < lanes<Real>; ++lane) first[lane] = f(first[lane], second[lane]);
    return Batch(Vector::load_unaligned(first.data()));
  }

  Register value_;
};

inline std::pair<double, double> sin_and_cos(double a) { return {std::sin(a), std::cos(a)}; }

template <class T>
inline constexpr bool is_batch = std::same_as<T, Batch<float>> || std::same_as<T, Batch<double>>;

/// float or double: the type of a number, or of a batch's lanes.
template <class Real>
using NumberOf = std::conditional_t<std::same_as<Real, float> || std::same_as<Real, Batch<float>>, float, double>;

/// How many parts a value has that consists of them alone.
template <class Part, class Whole>
inline constexpr std::size_t count_of = sizeof(Whole) / sizeof(Part);  // NOLINT(bugprone-sizeof-expression)

/// Number `i` of a value that consists of numbers of type Real and nothing else. In a value made of batches,
/// lane l of component c is number c·lanes + l.
template <std::floating_point Real, class T>
Real number(const T& value, std::size_t i) {
  Real result;
  std::memcpy(&result, reinterpret_cast<const char*>(&value) + i * sizeof(Real), sizeof(Real));
  return result;
}

template <std::floating_point Real, class T>
void set_number(T& value, std::size_t i, Real to) {
  std::memcpy(reinterpret_cast<char*>(&value) + i * sizeof(Real), &to, sizeof(Real));
}

/// Lane `lane` of `packed`, a value made of batches of Real, as the like value Plain made of doubles.
template <class Plain, std::floating_point Real = double, class Packed>
Plain get_lane(const Packed& packed, int lane) {
  static_assert(count_of<double, Plain> == count_of<Batch<Real>, Packed>);
  Plain plain{};
  for (std::size_t c = 0; c < count_of<double, Plain>; ++c) {
    set_number<double>(plain, c, number<Real>(packed, c * lanes<Real> + lane));
  }
  return plain;
}

/// The inverse of get_lane.
template <std::floating_point Real = double, class Packed, class Plain>
void set_lane(Packed& packed, int lane, const Plain& plain) {
  static_assert(count_of<double, Plain> == count_of<Batch<Real>, Packed>);
  for (std::size_t c = 0; c < count_of<double, Plain>; ++c) {
    set_number<Real>(packed, c * lanes<Real> + lane, static_cast<Real>(number<double>(plain, c)));
  }
}

/// The sum over the lanes of each component.
template <class Plain, std::floating_point Real = double, class Packed>
Plain sum_lanes(const Packed& packed) {
  static_assert(count_of<double, Plain> == count_of<Batch<Real>, Packed>);
  Plain plain{};
  for (std::size_t c = 0; c < count_of<double, Plain>; ++c) {
    double sum = 0;
    for (int lane = 0; lane < lanes<Real>; ++lane) sum += number<Real>(packed, c * lanes<Real> + lane);
    set_number<double>(plain, c, sum);
  }
  return plain;
}

/// The same permutation of the lanes in each component.
template <std::floating_point Real, class Packed>
Packed permuted_parts(const Packed& packed, const LaneOrder<Real>& order) {
  Packed result;
  [&]<std::size_t... c>(std::index_sequence<c...>) {
    ((reinterpret_cast<Batch<Real>*>(&result)[c] = permuted(reinterpret_cast<const Batch<Real>*>(&packed)[c], order)),
     ...);
  }
  (std::make_index_sequence<count_of<Batch<Real>, Packed>>{});
  return result;
}

/// sum ± a·b, as one instruction where the target has it.
template <int sign, class Real>
Real add_product(const Real& sum, const Real& a, const Real& b) {
  if constexpr (is_batch<Real>) {
    return sign > 0 ? fma(a, b, sum) : fnma(a, b, sum);
  } else {
    return sign > 0 ? sum + a * b : sum - a * b;
  }
}

}  // namespace detail::inline EWLAT_SIMD

/// As many doubles as one vector register holds. Each place in it is a *lane*.
using SimdReal = detail::Batch<double>;

/// What the algebra computes with: float, double, or a SIMD batch of either.
template <class T>
concept Scalar = std::floating_point<T> || detail::is_batch<T>;

namespace detail {

/// A number whose sum with another is the larger of the two. A NaN wins, and so does infinity, as NaN.
template <Scalar Real>
struct Largest {
  Real value = Real(0);

  friend Largest operator+(const Largest& a, const Largest& b) {
    using std::max;
    return {max(a.value, b.value) + Real(0) * (a.value + b.value)};
  }
};

}  // namespace detail

/// f(x), where f knows only doubles and x may be a batch.
template <Scalar Real, std::invocable<double> Function>
Real lanewise(const Function& f, const Real& x) {
  if constexpr (std::floating_point<Real>) {
    return f(x);
  } else {
    using Number = detail::NumberOf<Real>;
    // Through an array, so that the compiler can put a simple f into vector form again.
    std::array<Number, detail::lanes<Number>> numbers{};
    std::memcpy(numbers.data(), static_cast<const void*>(&x), sizeof(x));
    for (Number& number : numbers) number = static_cast<Number>(f(number));
    Real result;
    std::memcpy(static_cast<void*>(&result), numbers.data(), sizeof(result));
    return result;
  }
}

}  // namespace ewlat
