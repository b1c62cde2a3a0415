// Threads. This is the only file that knows of OpenMP; without it every loop is serial.
#pragma once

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

/// Calls task(i) for 0 <= i < count, on all threads. `sites` is about the number of site updates in all the tasks
/// together. Too few do not pay for waking the threads. Short tasks are neighbours in memory, and each thread takes a
/// contiguous share; long ones go to whichever thread is free. An exception from a task reaches the caller.
template <std::invocable<Index> Task>
void parallel_for(Index count, [[maybe_unused]] Index sites, const Task& task) {
  std::exception_ptr failure;
  const auto attempt = [&](Index i) {
    try {
      task(i);
    } catch (...) {
#ifdef _OPENMP
#pragma omp critical(ewlat_failure)
#endif
      failure = std::current_exception();
    }
  };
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
  if (failure) std::rethrow_exception(failure);
}

}  // namespace detail
}  // namespace ewlat
