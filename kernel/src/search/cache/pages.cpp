#include "search/cache/pages.hpp"

#include <sys/mman.h>

#include <new>

namespace cofactor {
namespace {

char* map(char* at, size_t bytes, int flags, int file) {
  void* memory = mmap(at, bytes, PROT_READ | PROT_WRITE, flags | MAP_NORESERVE, file, 0);
  return memory == MAP_FAILED ? nullptr : static_cast<char*>(memory);
}

char* reserve(size_t bytes) {
  return map(nullptr, bytes + Pages::kHuge, MAP_PRIVATE | MAP_ANONYMOUS, -1);
}

char* next_huge_page(const void* address) {
  const uintptr_t number = (reinterpret_cast<uintptr_t>(address) + Pages::kHuge - 1) / Pages::kHuge;
  return reinterpret_cast<char*>(number * Pages::kHuge);
}

}  // namespace

Pages::Pages(size_t bytes, std::optional<int> file) : is_shared_(file), size_(bytes) {
  reserved_ = reserve(size_);
  // Under a limit such as `ulimit -v`, the rest of the program must be left some of it.
  while (!reserved_ && !file && size_ > 4 * kHuge) {
    if (char* trial = reserve(size_ /= 2)) {
      munmap(trial, size_ + kHuge);
      reserved_ = reserve(size_ /= 2);
    }
  }
  if (!reserved_) throw std::bad_alloc();
  begin_ = next_huge_page(reserved_);
  if (file && !map(begin_, size_, MAP_SHARED | MAP_FIXED, *file)) {
    munmap(reserved_, size_ + kHuge);
    throw std::bad_alloc();
  }
}

Pages::~Pages() { munmap(reserved_, size_ + kHuge); }

void Pages::prepare([[maybe_unused]] const void* begin, [[maybe_unused]] const void* end) const {
#ifdef __linux__
  // Most systems give a file huge pages only through MADV_COLLAPSE, which came with Linux 6.1 and
  // needs a small page to start from. Older headers lack these names.
  constexpr int kPopulateWrite = 23, kCollapse = 25;
  for (char* page = next_huge_page(begin); page < end && page + kHuge <= begin_ + size_;
       page += kHuge) {
    if (is_shared_) madvise(page, 1, kPopulateWrite);
    madvise(page, kHuge, is_shared_ ? kCollapse : MADV_HUGEPAGE);
  }
#endif
}

}  // namespace cofactor
