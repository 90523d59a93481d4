// The fast number: not negative, with 128 bits and an exponent that cannot run out. Every operation
// rounds down, by a factor of less than 1 + 2^-124. With nothing to cancel, counting the roundings
// bounds the error (Higham, Accuracy and Stability of Numerical Algorithms, 3.1).
#pragma once

#include <cmath>

#include "base/weights/ball.hpp"

namespace cofactor {

class Float {
 public:
  Float() = default;
  Float(const Natural& value) {
    if (value.is_zero()) return;
    const Natural::Limbs limbs = value.limbs();
    const size_t size = limbs.size();
    const auto from_top = [&](size_t i) { return i < size ? limbs[size - 1 - i] : 0; };
    const int spare = __builtin_clzll(from_top(0));
    bits_ = (Wide(from_top(0)) << 64 | from_top(1)) << spare | Wide(from_top(2)) >> (64 - spare);
    exponent_ = 64 * int64_t(size) - 128 - spare;
    roundings_ = size > 2;
  }
  Float(const Ball& integer, Precision) : Float(integer.middle()) {}

  // For a value that is within so many roundings of bits * 2^exponent, on either side.
  static Float near(Wide bits, int64_t exponent, uint64_t roundings) {
    Float value(Natural(2, [&](size_t i) { return uint64_t(bits >> 64 * i); }));
    value.exponent_ += exponent;
    value.roundings_ = roundings;
    return value;
  }
  Wide bits() const { return bits_; }

  // As for a ball.
  Natural middle() const {
    return Natural(2, [&](size_t i) { return uint64_t(bits_ >> 64 * i); });
  }
  Natural radius() const { return is_zero() ? 0 : Natural(roundings_) *= 32; }
  int64_t exponent() const { return exponent_; }
  bool is_negative() const { return false; }

  bool is_zero() const { return bits_ == 0; }
  size_t length() const { return 2; }

  Float& operator*=(const Float& other) {
    const uint64_t high = uint64_t(bits_ >> 64), other_high = uint64_t(other.bits_ >> 64);
    const Wide product = Wide(high) * other_high + (Wide(high) * uint64_t(other.bits_) >> 64) +
                         (Wide(uint64_t(bits_)) * other_high >> 64);
    const uint64_t is_short = uint64_t(product >> 127) ^ 1;
    const uint64_t mask = -is_short;  // A branch here could not be predicted.
    bits_ = product + (product & (Wide(mask) << 64 | mask));
    exponent_ = int64_t(uint64_t(exponent_) + uint64_t(other.exponent_) + 128 - is_short);
    roundings_ += other.roundings_ + 1;
    return *this;
  }

  Float& operator+=(Float other) {
    if (other.is_zero()) return *this;
    if (is_zero()) return *this = other;
    if (exponent_ < other.exponent_) std::swap(*this, other);
    const uint64_t gap = uint64_t(exponent_) - uint64_t(other.exponent_);
    if (gap < 128 && __builtin_add_overflow(bits_, other.bits_ >> gap, &bits_)) {
      bits_ = bits_ >> 1 | Wide(1) << 127;
      ++exponent_;
    }
    roundings_ = std::max(roundings_, other.roundings_) + 1;
    return *this;
  }

  // To within 2^-50, for a part of a whole that is not 0.
  double share_of(const Float& whole) const {
    const int gap = int(std::clamp<int64_t>(exponent_ - whole.exponent_, -200, 200));
    return std::ldexp(double(uint64_t(bits_ >> 64)) / double(uint64_t(whole.bits_ >> 64)), gap);
  }

  void pack(std::vector<uint64_t>& out) const {
    for (uint64_t word :
         {uint64_t(bits_), uint64_t(bits_ >> 64), uint64_t(exponent_), roundings_}) {
      out.push_back(word);
    }
  }

  static Float unpack(Natural::Limbs& limbs) {
    const Natural::Limbs words = take(limbs, 4);
    Float value;
    value.bits_ = Wide(words[1]) << 64 | words[0];
    value.exponent_ = int64_t(words[2]);
    value.roundings_ = words[3];
    return value;
  }

 private:
  Wide bits_ = 0;  // 0, or with the highest bit set
  int64_t exponent_ = 0;
  uint64_t roundings_ = 0;
};

// Calls `work` with a zero of the type that has this precision.
template <class Work>
auto with_number(Precision precision, Work work) {
  return precision == kFast ? work(Float()) : work(Ball());
}

}  // namespace cofactor
