#include "text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <numeric>

namespace program {
namespace {

/// The whole text as a T, which may have a plus sign.
template <class T>
std::optional<T> parse_plain(std::string_view text) {
  const std::string digits = trimmed(text);
  const char* end = digits.data() + digits.size();
  const bool plus = digits.starts_with('+') && !digits.starts_with("+-");
  T value{};
  const char* begin = digits.data() + (plus ? 1 : 0);
  if constexpr (std::integral<T>) {
    const auto result = std::from_chars(begin, end, value);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
  } else {
    // libc++ has from_chars for these only since version 20. The programs never leave the C locale.
    if (begin == end || *begin == '+' || std::isspace(static_cast<unsigned char>(*begin)) != 0 ||
        digits.find_first_of("xX") != std::string::npos)
      return std::nullopt;
    char* stop = nullptr;
    errno = 0;
    value = std::strtod(begin, &stop);
    return stop == end && (errno == 0 || std::fpclassify(value) == FP_SUBNORMAL) ? std::optional(value) : std::nullopt;
  }
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t substituted = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substituted, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(" \t\r\n") + 1 - first));
}

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::string canonical(std::string_view word, char joiner) {
  std::string result = lower_case(trimmed(word));
  std::ranges::replace_if(
      result, [](char c) { return c == '-' || c == '_' || c == ' '; }, joiner);
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
    end = text.find(separator, start);
    pieces.push_back(trimmed(text.substr(start, end == std::string_view::npos ? end : end - start)));
  }
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const std::string& piece : pieces) text.append(&piece == pieces.data() ? "" : separator).append(piece);
  return text;
}

std::optional<std::string> nearest(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string_view start = word.substr(0, 64);
  // An abbreviation counts as one slip.
  const auto distance = [&](const std::string& candidate) {
    const std::size_t edits = 2 * edit_distance(start, candidate);
    return start.size() > 2 && candidate.find(start) != std::string::npos ? std::min<std::size_t>(edits, 3) : edits;
  };
  const std::string& best = *std::ranges::min_element(candidates, {}, distance);
  return distance(best) < std::max(start.size(), best.size()) ? std::optional(best) : std::nullopt;
}

std::string in_quotes(std::string_view text) {
  std::string quoted(1, '"');
  for (const char c : text) quoted += c == '"' || c == '\\' ? cat('\\', c) : std::string(1, c);
  return quoted + '"';
}

std::string for_shell(const std::string& path) {
  std::string word = path.starts_with('-') ? "./" + path : path;
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-./+,:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, plain)) return word;
  std::string quoted(1, '\'');
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + '\'';
}

std::optional<double> parse_number(std::string_view text) {
  const auto slash = text.find('/');
  const auto top = parse_plain<double>(text.substr(0, slash));
  const auto bottom = slash == std::string_view::npos ? 1.0 : parse_plain<double>(text.substr(slash + 1));
  if (!top || !bottom || !std::isfinite(*bottom) || *bottom == 0 || !std::isfinite(*top / *bottom)) return std::nullopt;
  return *top / *bottom;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (const auto plain = parse_plain<std::int64_t>(text)) return plain;
  const auto number = parse_number(text);
  if (!number || std::abs(*number) > 0x1p53 || *number != std::round(*number)) return std::nullopt;
  return static_cast<std::int64_t>(*number);
}

std::optional<std::complex<double>> parse_complex(std::string_view text) {
  std::string z = lower_case(std::string(text));
  std::erase(z, ' ');
  if (!z.ends_with('i') && !z.ends_with('j')) return parse_number(z);
  z.pop_back();
  std::size_t sign = z.find_last_of("+-");
  if (sign != std::string::npos && sign > 0 && z[sign - 1] == 'e') sign = z.find_last_of("+-", sign - 1);
  if (sign == std::string::npos) sign = 0;
  const std::string coefficient = z.substr(sign);
  const auto re = sign == 0 ? 0.0 : parse_number(z.substr(0, sign));
  const auto im =
      parse_number(coefficient.empty() || coefficient == "+" || coefficient == "-" ? coefficient + "1" : coefficient);
  return re && im ? std::optional(std::complex(*re, *im)) : std::nullopt;
}

std::optional<bool> parse_boolean(std::string_view text) {
  const std::string word = lower_case(trimmed(text));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  return std::nullopt;
}

std::string exact(double value) {
  std::array<char, 32> digits{};
  const std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), value == 0 ? 0.0 : value).ptr);
  return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

std::string exact(std::complex<double> value) {
  return cat(exact(value.real()), value.imag() < 0 ? "" : "+", exact(value.imag()), 'i');
}

std::string rounded(double value, int digits) {
  while (std::abs(value) < 1e6 && std::round(std::abs(value)) >= std::pow(10, digits)) ++digits;  // 2000, not 2e+03
  std::ostringstream out;
  out.precision(digits);
  out << value;
  return out.str();
}

std::string duration_text(double seconds) {
  if (seconds < 10) return rounded(seconds, 2) + " s";
  const auto whole = std::llround(std::min(seconds, 1e15));
  if (whole < 60) return cat(whole, " s");
  if (whole < 3600) return cat(whole / 60, " min ", whole % 60, " s");
  return cat(whole / 3600, " h ", whole % 3600 / 60, " min");
}

}  // namespace program
