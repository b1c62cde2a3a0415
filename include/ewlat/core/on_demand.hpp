// A value that is made when it is first asked for, by any thread.
#pragma once

#include <atomic>
#include <concepts>
#include <mutex>
#include <optional>

namespace ewlat::detail {

/// A copy starts without it.
template <class T>
class OnDemand {
 public:
  OnDemand() = default;
  OnDemand(const OnDemand& /*other*/) {}
  OnDemand& operator=(const OnDemand&) = delete;
  ~OnDemand() = default;

  template <std::invocable Make>
  const T& get(const Make& make) const {
    const T* value = made_.load(std::memory_order_acquire);
    return value != nullptr ? *value : first(make);
  }

  /// Null if nobody has asked.
  T* if_made() { return made_.load(); }
  void forget() { made_ = nullptr; }

 private:
  template <class Make>
  [[gnu::noinline]] const T& first(const Make& make) const {
    const std::scoped_lock lock(making_);
    if (made_ == nullptr) made_ = &value_.emplace(make());
    return *made_;
  }

  mutable std::mutex making_;
  mutable std::optional<T> value_;
  mutable std::atomic<T*> made_ = nullptr;
};

}  // namespace ewlat::detail
