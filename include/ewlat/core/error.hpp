// The exceptions of the library, and the checks that raise them.
#pragma once

#include <cmath>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>

namespace ewlat {

/// A request that cannot be met. It says what would be right. Constructors and evolve() check what they can before any
/// work starts, but what an observer asks for can only be checked when it does.
struct InvalidInput : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// There is no memory for a field. It may come in mid-run, and on one rank alone. The caller must then end the other
/// ranks, as with MPI_Abort, or they wait for ever.
struct OutOfMemory : InvalidInput {
  using InvalidInput::InvalidInput;
};

/// The evolution left the range in which the lattice equations mean anything.
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The flow found no saddle point, because the box is too small or the lattice too coarse.
struct NoSaddle : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throw this from a `progress` function, to stop the work that calls it. A system is then as it was before the call.
struct Interrupted : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file could not be written.
struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace detail {

/// The arguments as a stream prints them, joined.
template <class... Parts>
[[gnu::cold]] std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

/// `value` rounded to a few significant digits, for a message.
[[gnu::cold]] inline std::string rounded(double value, int digits = 4) {
  std::ostringstream out;
  out.precision(digits);
  out << value;
  return out.str();
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Parts&... message) {
  throw InvalidInput(text(message...));
}

/// Throws InvalidInput with the given message unless `holds`.
template <class... Parts>
void require(bool holds, const Parts&... message) {
  if (!holds) refuse(message...);
}

/// Requires low <= value <= high, which no NaN meets.
template <class Number>
void require_within(std::string_view name, Number value, std::type_identity_t<Number> low,
                    std::type_identity_t<Number> high) {
  require(low <= value && value <= high, name, " = ", value, " is out of range: it must be from ", low, " to ", high);
}

}  // namespace detail
}  // namespace ewlat
