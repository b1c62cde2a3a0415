// What a system is, and the small parts that the library's four have in common.
#pragma once

#include <concepts>
#include <ewlat/systems/model.hpp>
#include <exception>

namespace ewlat {

/// Anything that evolve() can take through time. An observer may ask it for more, such as fields().
template <class S>
concept System = requires(S& system, const S& now) {
  system.advance(Index{1});
  { now.step() } -> std::convertible_to<Index>;
  { now.dt() } -> std::convertible_to<double>;
  { now.time() } -> std::convertible_to<double>;  // in lattice units
  { now.model() } -> std::convertible_to<Model>;
};

namespace detail {

/// The argument of those members of a system that are for the library's own use.
struct Internal {
  explicit Internal() = default;
};

template <System S>
void check_advance(const S& system, Index steps) {
  require_within("steps", steps, 0, limits::steps - system.step());
}

[[noreturn]] inline void break_down(const Model& model, Index step, double dt, const std::string& reason) {
  throw Breakdown(text("the evolution broke down at step ", step,
                       " (m_H t = ", model.bosons.am_h * static_cast<double>(step) * dt, "): ", reason));
}

/// Every change of a system passes through its gate. A change that throws may have stopped half-way, so the gate then
/// stays shut, and throws the same again.
class Gate {
 public:
  Gate() = default;
  /// A copy of bosons leaves their fermions behind, and is free to move.
  Gate(const Gate& other) noexcept : failure_(other.failure_) {}
  Gate& operator=(const Gate& other) noexcept {  // NOLINT(bugprone-unhandled-self-assignment)
    failure_ = other.failure_;
    return *this;
  }

  /// Marks bosons that only their DrivenSystem may move.
  void lock() { locked_ = true; }

  void check_intact() const {
    if (failure_) std::rethrow_exception(failure_);
  }

  template <std::invocable Change>
  void pass(const Change& change) {
    check_intact();
    replace(change);
  }

  /// For a change that sets the whole state anew.
  template <std::invocable Change>
  void replace(const Change& change) {
    require(!locked_, "these bosons carry the fermions of a DrivenSystem, which would stay behind: ",
            "advance or load the DrivenSystem itself");
    try {
      change();
      failure_ = nullptr;
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
  }

 private:
  std::exception_ptr failure_;
  bool locked_ = false;
};

}  // namespace detail
}  // namespace ewlat
