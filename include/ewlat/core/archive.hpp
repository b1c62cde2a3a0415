// What a system needs of a checkpoint file. ext/checkpoint.hpp provides it with HDF5.
#pragma once

#include <cstddef>
#include <ewlat/core/limits.hpp>
#include <span>
#include <string>
#include <vector>

namespace ewlat::detail {

using Shape = std::vector<Index>;

/// A system lists its state once, in archive(Archive&); the archive either saves or loads each item. Every rank makes
/// every call.
class Archive {
 public:
  virtual ~Archive() = default;

  [[nodiscard]] virtual bool loading() const = 0;

  /// Numbers that define the run. Loading refuses a file in which they differ.
  virtual void parameter(const std::string& name, std::span<const double> values) = 0;
  void parameter(const std::string& name, double value) { parameter(name, std::span(&value, 1)); }

  /// An array of doubles that all ranks hold.
  virtual void array(const std::string& name, const Shape& shape, std::span<std::byte> doubles) = 0;

  void array(const std::string& name, const Shape& shape, std::vector<double>& numbers) {
    array(name, shape, std::as_writable_bytes(std::span(numbers)));
  }
  void value(const std::string& name, double& number) {
    array(name, {1}, std::as_writable_bytes(std::span(&number, 1)));
  }
  void value(const std::string& name, Index& count) {
    auto number = static_cast<double>(count);
    value(name, number);
    count = static_cast<Index>(number);
  }

  /// Entry `index` along the first axis of an array of floats or doubles. Only rank `owner` holds it, but `numbers`
  /// has its size on every rank.
  virtual void entry(const std::string& name, const Shape& shape, Index index, int owner,
                     std::span<std::byte> numbers) = 0;
};

/// The way in to the private archive() of a system.
struct Archivist {
  template <class System>
  static void archive(System& system, Archive& file) {
    system.archive(file);
  }
};

}  // namespace ewlat::detail
