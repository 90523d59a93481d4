// Uniform numbers of any size.
#pragma once

#include <functional>
#include <random>

#include "base/natural.hpp"

namespace cofactor {

// By rejection: a remainder would favour the low numbers.
inline Natural random_below(const Natural& limit, std::mt19937_64& random) {
  const size_t size = limit.limbs().size();
  const int spare = __builtin_clzll(limit.limbs()[size - 1]);
  while (true) {
    Natural drawn = random() >> spare;
    if (size > 1) {
      std::vector<uint64_t> limbs(size, drawn.small());
      std::generate(limbs.begin(), limbs.end() - 1, std::ref(random));
      drawn = Natural(limbs);
    }
    if (drawn < limit) return drawn;
  }
}

}  // namespace cofactor
