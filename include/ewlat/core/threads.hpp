// Threads. This is the only file that knows of OpenMP; without it every loop is serial.
#pragma once

#include <algorithm>
#include <concepts>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <exception>
#include <functional>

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
    // Where threads are bound to places, `spread` gives each team a share of those to itself.
#pragma omp parallel num_threads(teams) proc_bind(spread)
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

#ifdef _OPENMP

/// Short tasks are neighbours in memory, and each thread takes a contiguous share. Long ones go to whichever is free.
inline void share_out(Index count, bool long_tasks, const std::function<void(Index)>& task) {
  if (long_tasks) {  // NOLINT(bugprone-branch-clone)
#pragma omp parallel for schedule(dynamic)
    for (Index i = 0; i < count; ++i) task(i);
  } else {
#pragma omp parallel for schedule(static)
    for (Index i = 0; i < count; ++i) task(i);
  }
}

#endif

/// Calls task(i) for 0 <= i < count, on all threads if that pays. `sites` is about the number of site updates in all
/// the tasks together. An exception from a task reaches the caller.
template <std::invocable<Index> Task>
void parallel_for(Index count, [[maybe_unused]] Index sites, const Task& task) {
#ifdef _OPENMP
  constexpr Index too_few = 1024;  // to pay for waking the threads
  if (count > 1 && sites >= too_few && threads() > 1 && omp_get_active_level() < omp_get_max_active_levels()) {
    ThreadFailure failure;
    share_out(count, count > threads() && sites >= 4096 * count, [&](Index i) { failure.attempt([&] { task(i); }); });
    return failure.rethrow();
  }
#endif
  for (Index i = 0; i < count; ++i) task(i);
}

}  // namespace detail
}  // namespace ewlat
