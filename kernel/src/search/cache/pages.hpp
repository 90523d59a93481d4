// The memory under a cache: this process's own, or a file that several processes map. All of it is
// reserved at once, so nothing ever moves. It reads as zeros, and takes room only where it is used.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace cofactor {

// A word that other processes may write. Nothing may rest on the order in which they see writes.
template <class T>
class Racy {
 public:
  operator T() const { return value_.load(std::memory_order_relaxed); }
  void operator=(T value) { value_.store(value, std::memory_order_relaxed); }
  // Returns what it was before.
  T add(T amount) { return value_.fetch_add(amount, std::memory_order_relaxed); }
  bool replace(T expected, T value) { return value_.compare_exchange_strong(expected, value); }

 private:
  static_assert(std::atomic<T>::is_always_lock_free);
  std::atomic<T> value_;
};

class Pages {
 public:
  static constexpr size_t kHuge = 2 << 20;

  // Without a file it settles for fewer bytes if the address space is short.
  Pages(size_t bytes, std::optional<int> file);
  Pages(const Pages&) = delete;
  ~Pages();

  bool is_shared() const { return is_shared_; }
  size_t size() const { return size_; }
  template <class T>
  T* at(size_t offset) const {
    return reinterpret_cast<T*>(begin_ + offset);
  }

  // Asks for huge pages wherever one starts in this range, which is about to be used. Lookups are
  // random, so small pages would miss the TLB.
  void prepare(const void* begin, const void* end) const;

 private:
  const bool is_shared_;
  size_t size_;
  char *reserved_, *begin_;
};

}  // namespace cofactor
