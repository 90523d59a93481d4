// A weighted count-only job carries a count and a weight wherever another carries a count. The two
// are packed into one Natural, so caches, messages and tallies hold them as they are. It is 0 only
// if there is no solution, whatever the weights add up to.
//
// A Natural of one limb is a count that is also its weight. A longer one has the weight's words,
// and above them the count.
#pragma once

#include "base/weights/float.hpp"

namespace cofactor {

template <class Number>
struct Weighed {
  Natural count;
  Number weight;

  static Weighed unpack(const Natural& packed) {
    if (packed.is_small()) return {packed, packed};
    Natural::Limbs limbs = packed.limbs();
    Number weight = Number::unpack(limbs);
    return {Natural(limbs), std::move(weight)};
  }

  // `words` is only for room.
  Natural pack(std::vector<uint64_t>& words) const {
    if (count.is_zero()) return 0;
    words.clear();
    weight.pack(words);
    for (uint64_t limb : count.limbs()) words.push_back(limb);
    return Natural(words);
  }

  Weighed& operator+=(const Weighed& other) {
    count += other.count;
    weight += other.weight;
    return *this;
  }

  Weighed& operator*=(const Weighed& other) {
    count *= other.count;
    weight *= other.weight;
    return *this;
  }
};

}  // namespace cofactor
