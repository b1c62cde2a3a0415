// Threads. This is the only file that knows of OpenMP; without it every loop is serial.
#pragma once

#include <algorithm>
#include <concepts>
#include <ewlat/core/error.hpp>
#include <ewlat/core/limits.hpp>
#include <exception>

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

/// Calls task(i) for 0 <= i < count, on all threads. `sites` is about the number of site updates in all the tasks
/// together. Too few do not pay for waking the threads. Short tasks are neighbours in memory, and each thread takes a
/// contiguous share; long ones go to whichever thread is free. An exception from a task reaches the caller.
template <std::invocable<Index> Task>
void parallel_for(Index count, [[maybe_unused]] Index sites, const Task& task) {
  ThreadFailure failure;
  const auto attempt = [&](Index i) { failure.attempt([&] { task(i); }); };
#ifdef _OPENMP
  const bool long_tasks = count > threads() && sites >= 4096 * count;
#pragma omp parallel if (count > 1 && sites >= 1024)
  if (long_tasks) {  // NOLINT(bugprone-branch-clone)
#pragma omp for schedule(dynamic) nowait
    for (Index i = 0; i < count; ++i) attempt(i);
  } else {
#pragma omp for schedule(static) nowait
    for (Index i = 0; i < count; ++i) attempt(i);
  }
#else
  for (Index i = 0; i < count; ++i) attempt(i);
#endif
  failure.rethrow();
}

}  // namespace detail
}  // namespace ewlat
