// Threads. This is the only file that knows of OpenMP; without it every loop is serial.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <exception>
#include <functional>
#include <utility>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace ewlat {

/// The number of threads that the library uses. No result depends on it.
inline int threads() {
#ifdef _OPENMP
  return omp_get_max_threads();
#else
  return 1;
#endif
}

/// Sets the number of threads, as omp_set_num_threads does. Without OpenMP it stays at one.
inline void set_threads(int count) {
  detail::require_within("threads", count, 1, 4096);
#ifdef _OPENMP
  omp_set_num_threads(count);
#endif
}

namespace detail {

/// Carries an exception out of a parallel region.
class ThreadFailure {
 public:
  template <std::invocable Task>
  void attempt(const Task& task) {
    try {
      task();
    } catch (...) {
#ifdef _OPENMP
#pragma omp critical(ewlat_failure)
#endif
      failure_ = std::current_exception();
    }
  }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::exception_ptr failure_;
};

/// Splits the threads into at most so many teams, and has each team call task(). Its loops then run on that team.
template <std::invocable Task>
void in_teams([[maybe_unused]] int teams, const Task& task) {
#ifdef _OPENMP
  const int all = threads();
  teams = std::min(teams, all);
  if (teams > 1) {
    ThreadFailure failure;
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(std::max(levels, 2));
#pragma omp parallel num_threads(teams)
    {
      omp_set_num_threads(static_cast<int>(Range{0, all}.part(omp_get_thread_num(), teams).size()));
      failure.attempt(task);
    }
    omp_set_max_active_levels(levels);
    return failure.rethrow();
  }
#endif
  task();
}

/// Decides whether threads pay. A loop ends when all of them have arrived, and on a busy machine one may be kept from
/// its core for milliseconds. So the time that the threads gain and lose is counted. Once they have lost more than they
/// gained, short loops run on one thread, for 20 times as long as that loss.
class ThreadAccount {
 public:
  /// All times are in seconds.
  [[nodiscard]] bool allows_threads(double now) const { return now >= alone_until_; }

  /// A loop ran from `start` to `end`, and would have taken one thread the time `alone`.
  void note(double start, double end, double alone) {
    credit_ = std::min(credit_ + std::max(alone - (end - start), -largest_loss), largest_credit);
    if (credit_ < 0) alone_until_ = end - 20 * std::exchange(credit_, 0);
  }

 private:
  static constexpr double largest_credit = 0.02;
  static constexpr double largest_loss = 0.01;  ///< a longer wait is a stop of the whole process

  double credit_ = largest_credit;
  double alone_until_ = -HUGE_VAL;
};

#ifdef _OPENMP

/// Each thread that starts loops has its own.
inline ThreadAccount& thread_account() {
  static thread_local ThreadAccount account;
  return account;
}

/// For a loop of so many site updates.
inline bool threads_pay(Index sites) {
  constexpr Index too_few = 1024;       // to pay for waking the threads
  constexpr Index long_loop = 1 << 21;  // which outlasts any wait for them
  if (sites < too_few || threads() == 1 || omp_get_active_level() >= omp_get_max_active_levels()) return false;
  return sites >= long_loop || thread_account().allows_threads(omp_get_wtime());
}

/// Short tasks are neighbours in memory, and each thread takes a contiguous share. Long ones go to whichever is free.
inline void share_out(Index count, bool long_tasks, const std::function<void(Index)>& task) {
  const double start = omp_get_wtime();
  double each = HUGE_VAL;  // the time of a task, on the thread that was least disturbed
#pragma omp parallel reduction(min : each)
  {
    const double arrival = omp_get_wtime();
    Index done = 0;
    if (long_tasks) {  // NOLINT(bugprone-branch-clone)
#pragma omp for schedule(dynamic) nowait
      for (Index i = 0; i < count; ++i) task(i), ++done;
    } else {
#pragma omp for schedule(static) nowait
      for (Index i = 0; i < count; ++i) task(i), ++done;
    }
    if (done > 0) each = (omp_get_wtime() - arrival) / static_cast<double>(done);
  }
  thread_account().note(start, omp_get_wtime(), each * static_cast<double>(count));
}

#endif

/// Calls task(i) for 0 <= i < count, on all threads if that pays. `sites` is about the number of site updates in all
/// the tasks together. An exception from a task reaches the caller.
template <std::invocable<Index> Task>
void parallel_for(Index count, [[maybe_unused]] Index sites, const Task& task) {
#ifdef _OPENMP
  if (count > 1 && threads_pay(sites)) {
    ThreadFailure failure;
    share_out(count, count > threads() && sites >= 4096 * count, [&](Index i) { failure.attempt([&] { task(i); }); });
    return failure.rethrow();
  }
#endif
  for (Index i = 0; i < count; ++i) task(i);
}

}  // namespace detail
}  // namespace ewlat
