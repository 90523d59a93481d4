// A product of many numbers. Long ones are multiplied with others of their length: one by one, a
// million exact weights would take quadratic time.
#pragma once

#include <vector>

#include "base/natural.hpp"

namespace cofactor {

template <class Number>
class Product {
 public:
  void operator*=(const Number& factor) {
    constexpr size_t kLong = 16;
    if ((last_ *= factor).length() < kLong) return;
    while (!earlier_.empty() && earlier_.back().length() <= 2 * last_.length()) take_earlier();
    earlier_.push_back(std::exchange(last_, kOne));
  }

  Number take() {
    while (!earlier_.empty()) take_earlier();
    return std::move(last_);
  }

 private:
  void take_earlier() {
    last_ *= earlier_.back();
    earlier_.pop_back();
  }

  static inline const Number kOne{Natural(1)};

  Number last_ = kOne;
  std::vector<Number> earlier_;
};

}  // namespace cofactor
