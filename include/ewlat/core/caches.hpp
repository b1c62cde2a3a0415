// The sizes of the processor's caches, by which loops are blocked. No result depends on them.
#pragma once

#include <algorithm>
#include <ewlat/core/threads.hpp>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace ewlat::detail {

/// In bytes.
struct Caches {
  Index second = 1 << 20;  ///< of one core
  Index third = 32 << 20;  ///< which the cores share

  /// Where the system does not tell, the usual sizes stand.
  static const Caches& of_this_machine() {
    static const Caches found = [] {
      Caches caches;
#ifdef _SC_LEVEL3_CACHE_SIZE
      if (const Index bytes = sysconf(_SC_LEVEL2_CACHE_SIZE); bytes > 0) caches.second = bytes;
      if (const Index bytes = sysconf(_SC_LEVEL3_CACHE_SIZE); bytes > 0) caches.third = bytes;
#endif
      return caches;
    }();
    return found;
  }

  /// What one thread can count on. A virtual machine shares its third level with others that it cannot see.
  [[nodiscard]] Index for_a_thread() const { return second + std::min<Index>(third / threads(), 4 << 20); }
};

}  // namespace ewlat::detail
