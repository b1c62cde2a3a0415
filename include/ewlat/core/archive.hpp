// What a system needs of a checkpoint file. ext/checkpoint.hpp provides it with HDF5. Every rank makes every call.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ewlat::detail {

using Shape = std::vector<Index>;

/// Whether a user's name is one of letters, digits and underscores, under which a file can hold something.
inline bool is_plain_name(const std::string& name) {
  const auto plain = [](char c) { return c == '_' || (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z'); };
  return !name.empty() && std::ranges::all_of(name, plain);
}

inline void require_plain_name(const char* kind, const std::string& name) {
  require(is_plain_name(name), "the ", kind, " \"", name, "\" needs a name of letters, digits and underscores");
}

/// Numbers that define a run. Loading refuses a file in which they differ.
struct StoredParameter {
  StoredParameter(std::string key, std::vector<double> now) : name(std::move(key)), values(std::move(now)) {}
  StoredParameter(std::string key, double now, std::optional<double> absent = {})
      : name(std::move(key)), values{now}, when_absent(absent) {}

  std::string name;
  std::vector<double> values;
  std::optional<double> when_absent;  ///< what a file without it means, unless stored_defaults.hpp says
};

using StoredParameters = std::vector<StoredParameter>;

inline StoredParameters joined(StoredParameters first, const StoredParameters& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class ArchiveWriter {
 public:
  virtual ~ArchiveWriter() = default;

  /// An array of doubles that all ranks hold.
  virtual void array(const std::string& name, const Shape& shape, std::span<const std::byte> doubles) = 0;
  void array(const std::string& name, const Shape& shape, std::span<const double> numbers) {
    array(name, shape, std::as_bytes(numbers));
  }
  void value(const std::string& name, double number) { array(name, {1}, std::span(&number, 1)); }

  /// Entry `index` along the first axis of an array of floats or doubles. Rank `owner` has it in `buffer`. The other
  /// ranks lend a buffer of the same size.
  virtual void entry(const std::string& name, const Shape& shape, Index index, int owner,
                     std::span<std::byte> buffer) = 0;
};

class ArchiveReader {
 public:
  virtual ~ArchiveReader() = default;

  /// The version of the file's layout.
  [[nodiscard]] virtual int format() const = 0;
  /// The length of an array along its first axis, or 0 if the file has no such array.
  [[nodiscard]] virtual Index length(const std::string& name) const = 0;

  /// An array of doubles, which must have this shape.
  virtual void array(const std::string& name, const Shape& shape, std::span<std::byte> doubles) const = 0;
  void array(const std::string& name, const Shape& shape, std::span<double> numbers) const {
    array(name, shape, std::as_writable_bytes(numbers));
  }
  [[nodiscard]] double value(const std::string& name) const {
    double number = 0;
    array(name, {1}, std::span(&number, 1));
    return number;
  }
  /// A whole number from 0 to `most`.
  [[nodiscard]] Index count(const std::string& name, Index most = limits::steps) const {
    return whole(name, value(name), most);
  }
  /// The same for a number of the array `name`.
  [[nodiscard]] Index whole(const std::string& name, double number, Index most = limits::steps) const {
    if (!(number >= 0 && number <= static_cast<double>(most)) || number != std::floor(number)) corrupted(name);
    return static_cast<Index>(number);
  }
  /// Refuses the file, for what this array holds.
  [[noreturn]] virtual void corrupted(const std::string& name) const = 0;

  /// Entry `index` along the first axis of an array of floats or doubles.
  virtual void entry(const std::string& name, const Shape& shape, Index index, std::span<std::byte> numbers) const = 0;
};

}  // namespace ewlat::detail
