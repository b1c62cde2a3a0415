// Words and numbers, as people type them and as the programs print them.
#pragma once

#include <complex>
#include <cstdint>
#include <ewlat/core/error.hpp>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace program {

/// The arguments as a stream prints them, joined.
template <class... Parts>
std::string cat(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

/// Ends the program with status 2 and this message.
template <class... Parts>
[[noreturn]] void refuse(const Parts&... message) {
  throw ewlat::InvalidInput(cat(message...));
}

std::string trimmed(std::string_view text);
std::string lower_case(std::string text);
/// In lower case, and with `joiner` for each hyphen, underscore or space.
std::string canonical(std::string_view word, char joiner);
/// The trimmed pieces between separators.
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& pieces, std::string_view separator);
/// The candidate that the fewest edits make of `word`, if they are few enough for a slip.
std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates);
/// As a TOML string.
std::string in_quotes(std::string_view text);
/// As one word that a shell leaves as it is, and that is no option.
std::string for_shell(const std::string& path);

/// A finite number, such as 0.05, 5e-2 or 1/20.
std::optional<double> parse_number(std::string_view text);
/// Such as 1000, 1000.0 or 1e3.
std::optional<std::int64_t> parse_integer(std::string_view text);
/// Such as 0.3, -2i or 0.3+1e-2i.
std::optional<std::complex<double>> parse_complex(std::string_view text);
/// true, yes, on or 1; false, no, off or 0.
std::optional<bool> parse_boolean(std::string_view text);

/// The shortest text that reads back as the same number, and is a TOML float.
std::string exact(double value);
std::string exact(std::complex<double> value);
std::string rounded(double value, int digits = 3);
/// Such as "12 s", "3 min 20 s" or "2 h 5 min".
std::string duration_text(double seconds);

}  // namespace program
