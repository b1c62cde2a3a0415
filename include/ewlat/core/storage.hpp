// Aligned storage for fields.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace ewlat::detail {

/// The cache line within a page at which the next large array starts. A stencil reads many fields at one site. Were
/// they all to start at the same line, they would compete for the same few places in the first-level cache.
inline std::size_t next_colour() {
  static std::atomic<std::size_t> arrays = 0;
  return 21 * arrays++;  // about a third of a page's 64 lines, and odd
}

/// Aligns to a cache line, and asks for huge pages for large arrays, whose stencils would otherwise thrash the TLB.
template <class T>
struct FieldAllocator {
  using value_type = T;

  FieldAllocator() = default;
  template <class Other>
  explicit FieldAllocator(const FieldAllocator<Other>& /*other*/) {}
  bool operator==(const FieldAllocator&) const = default;

  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (bytes < large) return static_cast<T*>(::operator new(bytes, alignment(count)));
    auto* memory = static_cast<char*>(::operator new(bytes + page, alignment(count)));
#ifdef __linux__
    if (bytes >= huge_page) madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
    // The values start 1 to 64 lines further on, and the bytes just before them say how far.
    const std::size_t offset = page - (reinterpret_cast<std::uintptr_t>(memory) - next_colour() * line) % page;
    std::memcpy(memory + offset - sizeof(offset), &offset, sizeof(offset));
    return reinterpret_cast<T*>(memory + offset);
  }
  void deallocate(T* values, std::size_t count) {
    auto* start = reinterpret_cast<char*>(values);
    std::size_t offset = 0;
    const std::size_t bytes = count * sizeof(T);
    if (bytes >= large) std::memcpy(&offset, start - sizeof(offset), sizeof(offset));
#ifdef __linux__
    // The heap would keep these pages, and a note of its own would bring back a huge one. Such gaps would add up to
    // half as much again as the fields.
    if (bytes >= huge_page) {
      for (const int advice : {MADV_NOHUGEPAGE, MADV_DONTNEED})
        madvise(start - offset, bytes / huge_page * huge_page, advice);
    }
#endif
    ::operator delete(start - offset, alignment(count));
  }

  /// Leaves a new element that is mere numbers unwritten, so that the thread that uses a page is the first to touch it.
  template <class Element>
  void construct(Element* place) {
    if constexpr (!std::is_trivially_destructible_v<Element>) ::new (static_cast<void*>(place)) Element;
  }
  template <class Element, class Value>
  void construct(Element* place, Value&& value) {
    ::new (static_cast<void*>(place)) Element(std::forward<Value>(value));
  }

 private:
  static constexpr std::size_t line = alignof(T) > 64 ? alignof(T) : 64;
  static constexpr std::size_t page = line > 4096 ? line : 4096;
  static constexpr std::size_t large = 16 * page;
  static constexpr std::size_t huge_page = std::size_t{2} << 20;
  /// A large array finds its own line. The heap cannot reuse a freed block for an aligned one of the same size, and
  /// would grow with every run of a process.
  static std::align_val_t alignment(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    if (bytes < large) return std::align_val_t{line};
    return std::align_val_t{bytes < huge_page ? alignof(std::max_align_t) : huge_page};
  }
};

/// Asks for a value to be brought into the second-level cache: for one of so many equal parts of it, and `lead` bytes
/// further on. Nothing need be there.
template <std::size_t part = 0, std::size_t parts = 1, class T>
[[gnu::always_inline]] inline void prefetch(const T* value, int lead = 0) {
  constexpr std::size_t lines = (sizeof(T) + 63) / 64;
  constexpr std::size_t end = (part + 1) * lines / parts;
#pragma GCC unroll 16
  for (std::size_t line = part * lines / parts; line != end; ++line)
    __builtin_prefetch(reinterpret_cast<const char*>(value) + lead + 64 * line, 0, 2);
}

/// No instruction is moved across this call. A compiler would gather a loop's prefetches at its top.
[[gnu::always_inline]] inline void stay_in_order() { asm volatile("" : : "i"(0)); }  // NOLINT(hicpp-no-assembler)

/// An array for field values. Storage(n) is not initialised; Storage(n, value) is.
template <class T>
using Storage = std::vector<T, FieldAllocator<T>>;

}  // namespace ewlat::detail
