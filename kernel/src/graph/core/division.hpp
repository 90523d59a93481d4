// Long division of counts, which only jumps and marginals need.
#pragma once

#include "base/natural.hpp"

namespace cofactor {

// Leaves the quotient in `dividend` and returns the remainder. The divisor is not 0.
Natural divide(Natural& dividend, const Natural& divisor);

// The same by two to the power of `bits`.
Natural take_low_bits(Natural& dividend, size_t bits);

inline bool bit_of(const Natural& value, size_t bit) {
  return bit / 64 < value.limbs().size() && value.limbs()[bit / 64] >> bit % 64 & 1;
}

}  // namespace cofactor
