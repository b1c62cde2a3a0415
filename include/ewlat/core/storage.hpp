// Aligned storage for fields.
#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace ewlat::detail {

/// Aligns to a cache line, and asks for huge pages for large arrays, whose stencils would otherwise thrash the TLB.
template <class T>
struct FieldAllocator {
  using value_type = T;

  FieldAllocator() = default;
  template <class Other>
  explicit FieldAllocator(const FieldAllocator<Other>& /*other*/) {}
  bool operator==(const FieldAllocator&) const = default;

  T* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(T), alignment(count));
#ifdef __linux__
    if (count * sizeof(T) >= huge_page) madvise(memory, count * sizeof(T) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) { ::operator delete(memory, alignment(count)); }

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
  static constexpr std::size_t huge_page = std::size_t{2} << 20;
  static constexpr std::size_t line = alignof(T) > 64 ? alignof(T) : 64;
  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t{count * sizeof(T) >= huge_page ? huge_page : line};
  }
};

/// Asks for the element `lead` places after this one to be brought into cache. It need not exist.
template <class T>
[[gnu::always_inline]] inline void prefetch(const T* element, int lead) {
#pragma GCC unroll 16
  for (std::size_t byte = 0; byte < sizeof(T); byte += 64) {
    __builtin_prefetch(reinterpret_cast<const char*>(element) + lead * sizeof(T) + byte);
  }
}

/// An array for field values. Storage(n) is not initialised; Storage(n, value) is.
template <class T>
using Storage = std::vector<T, FieldAllocator<T>>;

}  // namespace ewlat::detail
