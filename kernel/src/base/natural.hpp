// Counts of any size. Nearly all are short, and those never touch the heap; GMP would be faster on
// the rest, but would have to be installed before Cofactor could be.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/limb_buffer.hpp"

namespace cofactor {

__extension__ using Wide = unsigned __int128;

class Natural {
 public:
  using Limbs = Span<const uint64_t>;

  Natural(uint64_t value = 0) : limbs_(1) { limbs_.data()[0] = value; }
  explicit Natural(Limbs limbs) : Natural(limbs.size(), [&](size_t i) { return limbs[i]; }) {}
  template <class Limb>
  Natural(size_t size, Limb limb_at) : limbs_(std::max<size_t>(size, 1)) {
    for (size_t i = 0; i < size; ++i) limbs_.data()[i] = limb_at(i);
    normalize();
  }

  bool is_small() const { return limbs_.size() == 1; }
  bool is_zero() const { return is_small() && small() == 0; }
  // The lowest limb.
  uint64_t small() const { return limbs_.data()[0]; }
  // Least significant first. There is always one, and only zero has a leading 0.
  Limbs limbs() const { return limbs_; }
  size_t length() const { return limbs_.size(); }

  Natural& operator+=(const Natural& other) {
    const Limbs x = other.limbs();
    if (limbs_.size() < x.size()) limbs_.resize(x.size());
    uint64_t* const sum = limbs_.data();
    Wide carry = 0;
    for (size_t i = 0; i < x.size() || (carry && i < limbs_.size()); ++i, carry >>= 64) {
      carry += Wide(sum[i]) + (i < x.size() ? x[i] : 0);
      sum[i] = uint64_t(carry);
    }
    if (carry) append(1);
    return *this;
  }

  // Requires other <= *this.
  Natural& operator-=(const Natural& other) {
    subtract_from(limbs_.data(), other.limbs());
    normalize();
    return *this;
  }

  Natural& operator*=(const Natural& other) {
    if (other.is_small()) return scale(other.small());
    if (is_small()) {
      const uint64_t factor = small();
      return (*this = other).scale(factor);
    }
    limbs_ = multiply(limbs(), other.limbs());
    normalize();
    return *this;
  }

  Natural& operator<<=(size_t bits) {
    if (is_zero()) return *this;
    scale(uint64_t(1) << bits % 64);
    if (const size_t whole = bits / 64) {
      const Limbs x = limbs();
      *this = Natural(whole + x.size(), [&](size_t i) { return i < whole ? 0 : x[i - whole]; });
    }
    return *this;
  }

  friend bool operator==(const Natural& a, const Natural& b) {
    const Limbs x = a.limbs(), y = b.limbs();
    return std::equal(x.begin(), x.end(), y.begin(), y.end());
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

  void normalize() { limbs_.resize(std::max<size_t>(1, trimmed(limbs_).size())); }

  void append(uint64_t limb) {
    limbs_.resize(limbs_.size() + 1);
    limbs_.data()[limbs_.size() - 1] = limb;
  }

  Natural& scale(uint64_t factor) {
    if (factor == 1) return *this;
    if (factor == 0) return *this = 0;
    Wide carry = 0;
    for (uint64_t& limb : Span<uint64_t>(limbs_.data(), limbs_.size())) {
      carry += Wide(limb) * factor;
      limb = uint64_t(carry);
      carry >>= 64;
    }
    if (carry) append(uint64_t(carry));
    return *this;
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

  static LimbBuffer add(Limbs x, Limbs y) {
    LimbBuffer sum(std::max(x.size(), y.size()) + 1);
    std::copy(x.begin(), x.end(), sum.data());
    add_to(sum.data(), y);
    return sum;
  }

  // Karatsuba's method above a few limbs. It recurses only to the logarithm of the length.
  static LimbBuffer multiply(Limbs x, Limbs y) {
    if (x.size() < y.size()) std::swap(x, y);
    LimbBuffer product(x.size() + y.size());
    uint64_t* const result = product.data();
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
      add_to(result, trimmed(multiply(x.first(half), y)));
      add_to(result + half, trimmed(multiply(x.from(half), y)));
    } else {
      const auto low = multiply(x.first(half), y.first(half));
      const auto high = multiply(x.from(half), y.from(half));
      auto middle = multiply(add(x.first(half), x.from(half)), add(y.first(half), y.from(half)));
      subtract_from(middle.data(), trimmed(low));
      subtract_from(middle.data(), trimmed(high));
      add_to(result, trimmed(low));
      add_to(result + half, trimmed(middle));
      add_to(result + 2 * half, trimmed(high));
    }
    return product;
  }

  LimbBuffer limbs_;
};

}  // namespace cofactor
