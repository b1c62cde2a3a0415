// The processes that share an ensemble.
#pragma once

#include <cstddef>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace ewlat {

/// This class is a process on its own; MpiRanks in ext/mpi.hpp is many. Every rank must make the same calls in the
/// same order.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }
  /// How many of the ranks share this machine's memory.
  [[nodiscard]] virtual int on_this_machine() const { return 1; }

  /// Replaces `values` by their sums over the ranks, which are the same on all to the last bit.
  virtual void sum(std::span<double> /*values*/) const {}
  /// Copies the `bytes` of rank `from` to those of rank `to`. Other ranks do nothing.
  virtual void send(std::span<std::byte> /*bytes*/, int /*from*/, int /*to*/) const {}

  /// Every rank's `value`.
  [[nodiscard]] std::vector<double> gather(double value) const {
    std::vector<double> values(size());
    values[rank()] = value;
    sum(values);
    return values;
  }

  /// The `text` of rank `from`.
  [[nodiscard]] std::string share(const std::string& text, int from = 0) const {
    std::vector<double> codes(static_cast<std::size_t>(gather(static_cast<double>(text.size()))[from]));
    if (rank() == from) codes.assign(text.begin(), text.end());
    sum(codes);
    return {codes.begin(), codes.end()};
  }

  /// Runs `work`, which may fail on some ranks only. If it does, all ranks throw the first one's error. One of the
  /// library's keeps its type, and any other becomes a std::runtime_error.
  void together(const std::function<void()>& work) const {
    if (size() == 1) return work();
    share_failure<OutOfMemory, InvalidInput, Breakdown, NoSaddle, Interrupted, WriteError>(work);
  }

 private:
  /// A failure is numbered by the first of these types that it has, from 1.
  template <class... Errors>
  void share_failure(const std::function<void()>& work) const {
    double failure = 0;
    std::string message;
    try {
      work();
    } catch (const std::exception& error) {
      if (!((++failure, dynamic_cast<const Errors*>(&error) != nullptr) || ...)) ++failure;
      message = error.what();
    }
    const auto failures = gather(failure);
    for (int from = 0; from < size(); ++from) {
      if (failures[from] == 0) continue;
      message = share(message, from);
      double type = 0;
      ((++type == failures[from] ? throw Errors(message) : void()), ...);
      throw std::runtime_error(message);
    }
  }
};

}  // namespace ewlat
