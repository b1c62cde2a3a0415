// The given values as numbers and words. Each value that is read is recorded, default or not, and the record is
// parameters.toml: so that file holds exactly what the run used.
#pragma once

#include <complex>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "options.hpp"

namespace program {

class Settings {
 public:
  using Integer = std::int64_t;
  static constexpr Integer largest_integer = std::numeric_limits<Integer>::max();

  Settings(std::string program, GivenValues given) : program_(std::move(program)), given_(std::move(given)) {}

  [[nodiscard]] const std::string& program() const { return program_; }
  [[nodiscard]] bool given(const std::string& key) const { return given_.contains(key); }

  /// Sets a default that depends on other values. It is text, as on the command line.
  void suggest(const std::string& key, const std::string& text) { defaults_[key] = text; }

  double number(const std::string& key, double low = -std::numeric_limits<double>::infinity());
  Integer integer(const std::string& key, Integer low, Integer high = largest_integer);
  /// A number of steps, which may be given as a time such as 0.5/mH. One step takes `mh_dt`. It is recorded as steps.
  Integer steps(const std::string& key, Integer low, double mh_dt);
  std::complex<double> complex(const std::string& key);
  bool flag(const std::string& key);
  /// One of the words that the option's argument lists.
  std::string word(const std::string& key);
  /// A value that the caller parses.
  std::string any_text(const std::string& key);
  /// Whether the value is the word that is its option's default, such as "auto".
  bool automatic(const std::string& key);
  std::vector<Integer> integers(const std::string& key);
  std::vector<double> numbers(const std::string& key);
  std::vector<std::vector<std::complex<double>>> matrix(const std::string& key);
  /// It is not recorded.
  [[nodiscard]] std::optional<std::string> path(const std::string& key) const;

  /// Records that the run uses another value than it was given.
  void record(const std::string& key, Integer value) { record_[key] = std::to_string(value); }
  void record(const std::string& key, const std::vector<Integer>& values);
  /// Records all that `other` has recorded, but for some keys.
  void adopt(const Settings& other, const std::vector<std::string>& except);
  /// Refuses a value by name and origin: `complaint` follows "key = value".
  [[noreturn]] void reject(const std::string& key, const std::string& complaint) const;

  /// The values read so far, as TOML values by key.
  [[nodiscard]] const std::map<std::string, std::string>& recorded() const { return record_; }
  /// The text of parameters.toml.
  [[nodiscard]] std::string toml() const;

 private:
  [[nodiscard]] std::string text(const std::string& key) const;

  std::string program_;
  GivenValues given_;
  std::map<std::string, std::string> defaults_;
  std::map<std::string, std::string> record_;
};

}  // namespace program
