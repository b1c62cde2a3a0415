// Subnormal numbers, on which Intel's processors spend a hundred cycles or more for each operation.
#pragma once

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

namespace ewlat::detail {

/// Calls work() with subnormal numbers taken as zero, and then restores this thread's mode, also on an exception.
/// Fermions need it: a neutrino's coupling is 1e-13, so its products fall below the smallest normal float, 1e-38.
/// Other processors than x86 keep their mode.
template <class Work>
void without_subnormals(const Work& work) {
#ifdef __SSE2__
  struct Mode {
    unsigned saved = _mm_getcsr();
    ~Mode() { _mm_setcsr(saved); }
  } const mode;
  _mm_setcsr(mode.saved | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#endif
  work();
}

}  // namespace ewlat::detail
