// Words and numbers, as the programs print them.
#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <ewlat/core/error.hpp>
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

/// In lower case, and with `joiner` for each hyphen, underscore or space.
inline std::string canonical(std::string word, char joiner) {
  for (char& c : word)
    c = c == '-' || c == '_' || c == ' ' ? joiner : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return word;
}

/// The pieces between separators, without the spaces around them.
inline std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find(separator, start);
    std::string& piece = pieces.emplace_back(text.substr(start, end - start));
    piece.erase(piece.find_last_not_of(' ') + 1).erase(0, piece.find_first_not_of(' '));
  }
  return pieces;
}

inline std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const std::string& piece : pieces) text.append(&piece == pieces.data() ? "" : separator).append(piece);
  return text;
}

/// As one word that a shell leaves as it is, and that is no option.
inline std::string for_shell(const std::string& path) {
  std::string word = path.starts_with('-') ? "./" + path : path;
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || (c >= '+' && c <= '/'); };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  std::string quoted(1, '\'');
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + '\'';
}

/// The shortest text that reads back as the same number, and is a TOML float.
inline std::string exact(double value) {
  std::array<char, 32> digits{};
  const std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), value == 0 ? 0.0 : value).ptr);
  return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

inline std::string rounded(double value, int digits = 3) {
  while (std::abs(value) < 1e6 && std::round(std::abs(value)) >= std::pow(10, digits)) ++digits;  // 2000, not 2e+03
  std::ostringstream out;
  out.precision(digits);
  out << value;
  return out.str();
}

inline std::string in_gigabytes(double bytes) { return rounded(bytes / 1e9) + " GB"; }

/// Such as "12 s", "3 min 20 s" or "2 h 5 min".
inline std::string duration_text(double seconds) {
  if (seconds < 10) return rounded(seconds, 2) + " s";
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 60) return cat(whole, " s");
  if (whole < 3600) return cat(whole / 60, " min ", whole % 60, " s");
  return cat(whole / 3600, " h ", whole % 3600 / 60, " min");
}

}  // namespace program
