// A view of consecutive elements, which C++17 lacks.
#pragma once

#include <cstddef>
#include <type_traits>
#include <vector>

namespace cofactor {

template <class T>
class Span {
 public:
  Span() = default;
  Span(T* data, size_t size) : data_(data), size_(size) {}
  Span(std::vector<std::remove_const_t<T>>& all) : Span(all.data(), all.size()) {}
  Span(const std::vector<std::remove_const_t<T>>& all) : Span(all.data(), all.size()) {}
  operator Span<const T>() const { return {data_, size_}; }

  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t i) const { return data_[i]; }
  Span from(size_t i) const { return {data_ + i, size_ - i}; }
  Span first(size_t size) const { return {data_, size}; }

 private:
  T* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace cofactor
