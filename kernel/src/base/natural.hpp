// Counts of any size. Nearly all fit one word, so those never touch the heap; GMP would be faster
// on the rest, but would have to be installed before Cofactor could be.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/span.hpp"

namespace cofactor {

__extension__ using Wide = unsigned __int128;

class Natural {
 public:
  using Limbs = Span<const uint64_t>;

  Natural(uint64_t value = 0) : small_(value) {}
  explicit Natural(std::vector<uint64_t> limbs) : big_(std::move(limbs)) { normalize(); }

  bool is_small() const { return big_.empty(); }
  bool is_zero() const { return is_small() && small_ == 0; }
  uint64_t small() const { return small_; }
  // Least significant first. There is always one, and only zero has a leading 0.
  Limbs limbs() const { return is_small() ? Limbs(&small_, 1) : Limbs(big_); }

  Natural& operator+=(const Natural& other) {
    uint64_t sum;
    if (is_small() && other.is_small() && !__builtin_add_overflow(small_, other.small_, &sum)) {
      small_ = sum;
      return *this;
    }
    return *this = Natural(add(limbs(), other.limbs()));
  }

  // Requires other <= *this.
  Natural& operator-=(const Natural& other) {
    if (is_small()) {
      small_ -= other.small_;
    } else {
      subtract_from(big_.data(), other.limbs());
      normalize();
    }
    return *this;
  }

  Natural& operator*=(const Natural& other) {
    uint64_t product;
    if (is_small() && other.is_small() && !__builtin_mul_overflow(small_, other.small_, &product)) {
      small_ = product;
      return *this;
    }
    return *this = Natural(multiply(limbs(), other.limbs()));
  }

  Natural& operator<<=(size_t bits) {
    if (bits == 0) return *this;
    if (is_small() && bits < 64 && small_ >> (64 - bits) == 0) {
      small_ <<= bits;
      return *this;
    }
    std::vector<uint64_t> shifted(bits / 64 + limbs().size() + 1);
    size_t at = bits / 64;
    for (uint64_t limb : limbs()) {
      const Wide wide = Wide(limb) << (bits % 64);
      shifted[at] |= uint64_t(wide);
      shifted[++at] = uint64_t(wide >> 64);
    }
    return *this = Natural(std::move(shifted));
  }

  friend bool operator==(const Natural& a, const Natural& b) {
    return a.small_ == b.small_ && a.big_ == b.big_;
  }

  friend bool operator<(const Natural& a, const Natural& b) {
    const Limbs x = a.limbs(), y = b.limbs();
    if (x.size() != y.size()) return x.size() < y.size();
    size_t i = x.size() - 1;
    while (i > 0 && x[i] == y[i]) --i;
    return x[i] < y[i];
  }

  // Multiplies in pairs: one by one, a million factors would take quadratic time.
  static Natural product(std::vector<Natural> factors) {
    for (size_t step = 1; step < factors.size(); step *= 2) {
      for (size_t i = 0; i + step < factors.size(); i += 2 * step) {
        factors[i] *= std::exchange(factors[i + step], Natural());
      }
    }
    return factors.empty() ? Natural(1) : std::move(factors[0]);
  }

 private:
  static constexpr size_t kKaratsubaLimbs = 32;

  void normalize() {
    while (!big_.empty() && big_.back() == 0) big_.pop_back();
    small_ = big_.size() == 1 ? big_[0] : 0;
    if (big_.size() == 1) big_.clear();
  }

  static Limbs trimmed(Limbs x) {
    while (!x.empty() && x[x.size() - 1] == 0) x = x.first(x.size() - 1);
    return x;
  }

  // The target has room for the sum.
  static void add_to(uint64_t* target, Limbs x) {
    Wide carry = 0;
    for (size_t i = 0; i < x.size() || carry; ++i, carry >>= 64) {
      carry += Wide(target[i]) + (i < x.size() ? x[i] : 0);
      target[i] = uint64_t(carry);
    }
  }

  static void subtract_from(uint64_t* target, Limbs x) {
    bool borrow = false;
    for (size_t i = 0; i < x.size() || borrow; ++i) {
      const Wide taken = Wide(i < x.size() ? x[i] : 0) + borrow;
      borrow = target[i] < taken;
      target[i] -= uint64_t(taken);
    }
  }

  static std::vector<uint64_t> add(Limbs x, Limbs y) {
    std::vector<uint64_t> sum(std::max(x.size(), y.size()) + 1);
    std::copy(x.begin(), x.end(), sum.begin());
    add_to(sum.data(), y);
    return sum;
  }

  // Karatsuba's method above a few limbs. It recurses only to the logarithm of the length.
  static std::vector<uint64_t> multiply(Limbs x, Limbs y) {
    if (x.size() < y.size()) std::swap(x, y);
    std::vector<uint64_t> result(x.size() + y.size());
    const size_t half = (x.size() + 1) / 2;
    if (y.size() < kKaratsubaLimbs) {
      for (size_t j = 0; j < y.size(); ++j) {
        Wide carry = 0;
        for (size_t i = 0; i < x.size(); ++i, carry >>= 64) {
          carry += Wide(x[i]) * y[j] + result[i + j];
          result[i + j] = uint64_t(carry);
        }
        result[x.size() + j] = uint64_t(carry);
      }
    } else if (y.size() <= half) {
      add_to(result.data(), trimmed(multiply(x.first(half), y)));
      add_to(result.data() + half, trimmed(multiply(x.from(half), y)));
    } else {
      const auto low = multiply(x.first(half), y.first(half));
      const auto high = multiply(x.from(half), y.from(half));
      auto middle = multiply(add(x.first(half), x.from(half)), add(y.first(half), y.from(half)));
      subtract_from(middle.data(), trimmed(low));
      subtract_from(middle.data(), trimmed(high));
      add_to(result.data(), trimmed(low));
      add_to(result.data() + half, trimmed(middle));
      add_to(result.data() + 2 * half, trimmed(high));
    }
    return result;
  }

  uint64_t small_ = 0;  // the value while big_ is empty, else 0
  std::vector<uint64_t> big_;
};

}  // namespace cofactor
