// A vector that asks for huge pages once it is large. Lookups in the diagrams' tables are random,
// so small pages would miss the TLB.
#pragma once

#include <sys/mman.h>

#include <new>
#include <vector>

#include "search/cache/pages.hpp"

namespace cofactor {

template <class T>
struct HugeAllocator {
  using value_type = T;

  HugeAllocator() = default;
  template <class U>
  HugeAllocator(HugeAllocator<U>) {}

  static std::align_val_t alignment(size_t size) {
    return std::align_val_t(size * sizeof(T) < Pages::kHuge ? alignof(T) : Pages::kHuge);
  }

  T* allocate(size_t size) {
    void* const memory = ::operator new(size * sizeof(T), alignment(size));
#ifdef __linux__
    if (size * sizeof(T) >= Pages::kHuge) madvise(memory, size * sizeof(T), MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t size) { ::operator delete(memory, alignment(size)); }

  bool operator==(HugeAllocator) const { return true; }
  bool operator!=(HugeAllocator) const { return false; }
};

template <class T>
using HugeVector = std::vector<T, HugeAllocator<T>>;

}  // namespace cofactor
