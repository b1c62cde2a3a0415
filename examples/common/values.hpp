// The values that options have, and how each is typed.
#pragma once

#include <complex>
#include <ewlat/core/limits.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace program {

using ewlat::Index;
using Complex = std::complex<double>;
using Matrix = std::vector<std::vector<Complex>>;
/// A number, or a word such as "auto" for none.
using Limit = std::optional<double>;

/// A number of steps, or a time such as 0.5/mH.
struct Period {
  double length = 0;
  bool is_time = false;

  bool operator==(const Period&) const = default;
};

using Value = std::variant<bool, Index, double, Complex, std::string, Limit, Period, std::vector<Index>,
                           std::vector<double>, Matrix>;

/// Says what is wrong with a value, in words that follow "key = value".
struct BadValue : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Reads a value of the type that `value` holds. Numbers may be fractions; a list is "a,b", and a matrix "a,b;c,d".
void parse_value(const std::string& text, Value& value);

template <class T>
T parsed(const std::string& text) {
  Value value{std::in_place_type<T>};
  parse_value(text, value);
  return std::get<T>(value);
}

}  // namespace program
