#include "settings.hpp"

#include <algorithm>
#include <cmath>
#include <ewlat/core/limits.hpp>
#include <ewlat/core/version.hpp>
#include <utility>

#include "text.hpp"

namespace program {
namespace {

std::string toml_number(std::complex<double> z) { return z.imag() == 0 ? exact(z.real()) : in_quotes(exact(z)); }

template <class T, class Format>
std::string toml_list(const std::vector<T>& values, const Format& format) {
  std::vector<std::string> items;
  items.reserve(values.size());
  for (const T& value : values) items.push_back(format(value));
  return "[" + join(items, ", ") + "]";
}

/// The values of a list, or nothing if one cannot be parsed.
template <class T>
std::optional<std::vector<T>> parse_list(const std::string& text, std::optional<T> (*parse)(std::string_view)) {
  std::vector<T> values;
  for (const std::string& item : split(text, ',')) {
    const auto value = parse(item);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

}  // namespace

std::string Settings::text(const std::string& key) const {
  if (given(key)) return given_.at(key).text;
  return defaults_.contains(key) ? defaults_.at(key) : find_option(program_, key, "").fallback;
}

void Settings::reject(const std::string& key, const std::string& complaint) const {
  const std::string origin = given(key) ? given_.at(key).origin : "";
  const std::string value = text(key).substr(0, 200);
  if (origin.empty()) refuse("--", canonical(key, '-'), ": ", key, " = ", value, ' ', complaint);
  refuse(origin, ": ", key, " = ", value, ' ', complaint);
}

double Settings::number(const std::string& key, double low) {
  const auto value = parse_number(text(key));
  if (!value) reject(key, "is not a finite number: write it like 0.05, 5e-2 or 1/20, with a decimal point and no unit");
  if (*value < low) reject(key, cat("is out of range: it must be at least ", low));
  record_[key] = exact(*value);
  return *value;
}

Settings::Integer Settings::integer(const std::string& key, Integer low, Integer high) {
  const auto value = parse_integer(text(key));
  if (!value || *value < low || *value > high) {
    reject(key, cat(value ? "is out of range: it must be" : "must be a whole number", " from ", low, " to ", high));
  }
  record(key, *value);
  return *value;
}

Settings::Integer Settings::steps(const std::string& key, Integer low, double mh_dt) {
  const std::string value = text(key);
  const auto slash = value.rfind('/');
  const std::string unit = slash == std::string::npos ? "" : canonical(value.substr(slash + 1), '_');
  if (unit != "mh" && unit != "m_h") {
    if (!parse_integer(value)) reject(key, "must be a whole number of steps, or a time such as 0.5/mH");
    return integer(key, low, ewlat::limits::steps);
  }
  const auto time = parse_number(trimmed(value.substr(0, slash)));
  if (!time) reject(key, "is not a time: write it like 0.5/mH");
  const double count = *time > 0 ? std::max(1.0, std::round(*time / mh_dt)) : *time;
  if (!(count >= static_cast<double>(low) && count <= ewlat::limits::steps))
    reject(key, cat("is out of range: it must come to from ", low, " to ", ewlat::limits::steps, " steps"));
  record(key, std::llround(count));
  return std::llround(count);
}

std::complex<double> Settings::complex(const std::string& key) {
  const auto value = parse_complex(text(key));
  if (!value) reject(key, "is not a number: write a complex one like \"0.1+0.2i\"");
  record_[key] = toml_number(*value);
  return *value;
}

bool Settings::flag(const std::string& key) {
  const auto value = parse_boolean(text(key));
  if (!value) reject(key, "must be true or false");
  record_[key] = *value ? "true" : "false";
  return *value;
}

std::string Settings::word(const std::string& key) {
  std::string value = canonical(text(key), '-');
  const auto words = split(find_option(program_, key, "").argument, '|');
  if (std::ranges::find(words, value) == words.end()) {
    const auto guess = nearest(value, words);
    reject(key, cat("is none of ", join(words, ", "), guess ? cat(": did you mean ", *guess, '?') : ""));
  }
  record_[key] = in_quotes(value);
  return value;
}

std::string Settings::any_text(const std::string& key) {
  record_[key] = in_quotes(text(key));
  return text(key);
}

void Settings::adopt(const Settings& other, const std::vector<std::string>& except) {
  for (const auto& [key, value] : other.record_) {
    if (std::ranges::count(except, key) == 0) record_[key] = value;
  }
}

bool Settings::automatic(const std::string& key) {
  const std::string value = canonical(text(key), '-');
  if (value != find_option(program_, key, "").fallback) return false;
  record_[key] = in_quotes(value);
  return true;
}

std::vector<Settings::Integer> Settings::integers(const std::string& key) {
  const auto values = parse_list(text(key), parse_integer);
  if (!values) reject(key, "must be whole numbers, with commas between them");
  record(key, *values);
  return *values;
}

void Settings::record(const std::string& key, const std::vector<Integer>& values) {
  record_[key] = toml_list(values, [](Integer n) { return std::to_string(n); });
}

std::vector<double> Settings::numbers(const std::string& key) {
  const auto values = parse_list(text(key), parse_number);
  if (!values) reject(key, "must be finite numbers, with commas between them");
  record_[key] = toml_list(*values, [](double x) { return exact(x); });
  return *values;
}

std::vector<std::vector<std::complex<double>>> Settings::matrix(const std::string& key) {
  std::vector<std::vector<std::complex<double>>> rows;
  const auto lines = split(text(key), ';');
  for (const std::string& line : lines) {
    const auto row = parse_list(line, parse_complex);
    if (!row) reject(key, "has an entry that is not a number: write a complex one like \"0.1+0.2i\"");
    if (row->size() != lines.size()) reject(key, "is not a square matrix");
    rows.push_back(*row);
  }
  record_[key] = toml_list(rows, [](const auto& row) { return toml_list(row, toml_number); });
  return rows;
}

std::optional<std::string> Settings::path(const std::string& key) const {
  if (!given(key)) return std::nullopt;
  if (text(key).empty()) reject(key, "is empty: name a folder");
  return text(key);
}

std::string Settings::toml() const {
  std::string file = cat("program = ", in_quotes(program_), "\nversion = \"", ewlat::version, "\"\n");
  std::string group;
  for (const Option* own : options_of(program_)) {
    const Option& option = *own;
    // These two describe one start of the program, and would do harm in a file that is given back to it.
    if (!record_.contains(option.key) || option.key == "overwrite" || option.key == "dry_run") continue;
    if (std::exchange(group, option.group) != option.group) file += '\n';
    file += cat(option.key, " = ", record_.at(option.key), '\n');
  }
  return file;
}

}  // namespace program
