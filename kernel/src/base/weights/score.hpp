// The number by which solutions are ranked, an exact integer. Of two alternatives the higher
// counts. Parts multiply their scores, or else add them.
#pragma once

#include "base/weights/ball.hpp"

namespace cofactor {

template <bool kAdds>
struct Score {
  static constexpr Precision kPrecision = kAdds ? kBestSum : kBestProduct;

  Natural value;

  Score() = default;
  Score(const Natural& rows) : value(!kAdds && !rows.is_zero()) {}
  Score(const Ball& weight, Precision) : value(weight.middle()) {}

  size_t length() const { return value.length(); }
  Score& operator*=(const Score& other) {
    kAdds ? value += other.value : value *= other.value;
    return *this;
  }
  Score& operator+=(const Score& other) { return value < other.value ? *this = other : *this; }

  void pack(std::vector<uint64_t>& out) const {
    out.push_back(value.length());
    out.insert(out.end(), value.limbs().begin(), value.limbs().end());
  }

  static Score unpack(Natural::Limbs& limbs) {
    Score score;
    score.value = Natural(take(limbs, take(limbs, 1)[0]));
    return score;
  }
};

}  // namespace cofactor
