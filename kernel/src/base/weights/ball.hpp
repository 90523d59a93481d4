// A number of either sign and any precision, with a bound on its error: a midpoint and a radius, as
// in Johansson's Arb. With no limit on the precision it is an exact integer.
#pragma once

#include "base/bytes.hpp"

namespace cofactor {

// The limbs that a number keeps, or one of the first four here. Two are for base/weights/score.hpp.
using Precision = uint32_t;
constexpr Precision kExact = 0, kFast = 1, kBestProduct = 2, kBestSum = 3;
constexpr Precision kFewestLimbs = 4, kMostLimbs = 1 << 20;

// Takes numbers off the front of a packed count (see packed.hpp), which may be damaged.
inline Natural::Limbs take(Natural::Limbs& limbs, uint64_t size) {
  require(size < limbs.size(), "a weight is cut off");
  return std::exchange(limbs, limbs.from(size)).first(size);
}

class Ball {
 public:
  Ball(Natural magnitude = 0, bool negative = false)
      : middle_(std::move(magnitude)), negative_(negative) {}
  Ball(const Ball& integer, Precision precision) : Ball(integer) {
    precision_ = precision;
    round();
  }

  // The value is within radius * 2^exponent of middle * 2^exponent.
  const Natural& middle() const { return middle_; }
  const Natural& radius() const { return radius_; }
  int64_t exponent() const { return int64_t(64 * dropped_); }
  bool is_negative() const { return negative_; }

  bool is_zero() const { return middle_.is_zero() && radius_.is_zero(); }
  size_t length() const { return std::max(middle_.limbs().size(), radius_.limbs().size()); }

  Ball& operator*=(const Ball& other) {
    if (!radius_.is_zero()) radius_ *= Natural(other.middle_) += other.radius_;
    if (!other.radius_.is_zero()) radius_ += Natural(middle_) *= other.radius_;
    middle_ *= other.middle_;
    negative_ ^= other.negative_;
    dropped_ += other.dropped_;
    precision_ = std::max(precision_, other.precision_);
    return round();
  }

  Ball& operator+=(Ball other) {
    if (other.is_zero()) return *this;
    if (is_zero()) return *this = std::move(other);
    precision_ = std::max(precision_, other.precision_);
    const uint64_t top = std::max(dropped_ + length(), other.dropped_ + other.length());
    const uint64_t lowest = top - std::min<uint64_t>(top, precision_ + 1);
    const uint64_t unit = std::max(std::min(dropped_, other.dropped_), precision_ ? lowest : 0);
    require(precision_ != kExact || (dropped_ | other.dropped_) == 0, "an exact weight is rounded");
    rescale(unit);
    other.rescale(unit);
    radius_ += other.radius_;
    if (negative_ == other.negative_) {
      middle_ += other.middle_;
    } else {
      if (middle_ < other.middle_) std::swap(middle_, other.middle_), negative_ = other.negative_;
      middle_ -= other.middle_;
    }
    return round();
  }

  void pack(std::vector<uint64_t>& out) const {
    out.insert(out.end(), {uint64_t(precision_) << 1 | negative_, dropped_});
    for (const Natural* part : {&middle_, &radius_}) {
      out.push_back(part->limbs().size());
      out.insert(out.end(), part->limbs().begin(), part->limbs().end());
    }
  }

  static Ball unpack(Natural::Limbs& limbs) {
    const Natural::Limbs head = take(limbs, 2);
    require(head[0] >> 1 <= kMostLimbs && head[1] >> 48 == 0, "a weight is out of range");
    Ball ball(Natural(take(limbs, take(limbs, 1)[0])), head[0] & 1);
    ball.radius_ = Natural(take(limbs, take(limbs, 1)[0]));
    ball.precision_ = Precision(head[0] >> 1);
    ball.dropped_ = head[1];
    return ball;
  }

 private:
  Ball& round() {
    if (precision_ != kExact && length() > precision_) rescale(dropped_ + length() - precision_);
    return *this;
  }

  void rescale(uint64_t dropped) {
    for (Natural* part : {&middle_, &radius_}) {
      if (dropped < dropped_) *part <<= 64 * (dropped_ - dropped);
      if (dropped <= dropped_) continue;
      const Natural::Limbs limbs = part->limbs();
      *part = Natural(limbs.from(std::min<uint64_t>(dropped - dropped_, limbs.size())));
    }
    if (dropped > dropped_) radius_ += 2;  // Each of the two has lost less than 1.
    dropped_ = dropped;
  }

  Natural middle_, radius_;
  uint64_t dropped_ = 0;  // limbs
  Precision precision_ = kExact;
  bool negative_;
};

}  // namespace cofactor
