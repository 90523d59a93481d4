// The words of a number. A few stand in the object itself, because a search adds millions of counts
// that are just too long for one word.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/span.hpp"

namespace cofactor {

class LimbBuffer {
 public:
  // Filled with zeros.
  explicit LimbBuffer(size_t size) : size_(size) {
    if (is_far()) words_.far = new uint64_t[size]();
  }
  LimbBuffer(const LimbBuffer& other) : size_(other.size_), words_(other.words_) {
    if (is_far()) std::copy_n(other.words_.far, size_, words_.far = new uint64_t[size_]);
  }
  LimbBuffer(LimbBuffer&& other) noexcept : size_(other.size_), words_(other.words_) {
    other.size_ = 1;
  }
  LimbBuffer& operator=(LimbBuffer other) noexcept {
    std::swap(size_, other.size_);
    std::swap(words_, other.words_);
    return *this;
  }
  ~LimbBuffer() {
    if (is_far()) release();
  }

  size_t size() const { return size_; }
  uint64_t* data() { return is_far() ? words_.far : words_.near; }
  const uint64_t* data() const { return is_far() ? words_.far : words_.near; }
  operator Span<const uint64_t>() const { return {data(), size_}; }

  // New words are zeros.
  void resize(size_t size) {
    if (size <= size_ && is_far() == (size > kNear)) {
      size_ = size;
      return;
    }
    LimbBuffer resized(size);
    std::copy_n(data(), std::min(size, size_), resized.data());
    *this = std::move(resized);
  }

 private:
  static constexpr size_t kNear = 3;

  bool is_far() const { return size_ > kNear; }

  // Inlined, it draws false warnings from GCC 12.
  [[gnu::noinline]] void release() { delete[] words_.far; }

  size_t size_;
  union {
    uint64_t near[kNear] = {};
    uint64_t* far;
  } words_;
};

}  // namespace cofactor
