#include "graph/core/division.hpp"

#include "graph/core/pulse.hpp"

namespace cofactor {
namespace {

using Limbs = std::vector<uint64_t>;

Limbs limbs_of(const Natural& value) { return {value.limbs().begin(), value.limbs().end()}; }

// Adds or subtracts factor * x over x.size() + 1 limbs, and tells whether that wrapped around.
template <bool kSubtract>
bool accumulate(uint64_t* target, const Limbs& x, uint64_t factor) {
  Wide carry = 0;
  for (size_t i = 0; i <= x.size(); ++i) {
    if (i < x.size()) carry += Wide(x[i]) * factor;
    const bool wrapped = kSubtract ? __builtin_sub_overflow(target[i], uint64_t(carry), target + i)
                                   : __builtin_add_overflow(target[i], uint64_t(carry), target + i);
    carry = (carry >> 64) + wrapped;
  }
  return carry != 0;
}

}  // namespace

// Knuth's Algorithm D, without its refinement of the guess, which is at most 2 too high.
Natural divide(Natural& dividend, const Natural& divisor) {
  if (dividend < divisor) return std::exchange(dividend, 0);
  if (dividend.is_small()) {
    return std::exchange(dividend, dividend.small() / divisor.small()).small() % divisor.small();
  }
  const int shift = __builtin_clzll(divisor.limbs()[divisor.limbs().size() - 1]);
  const Limbs by = limbs_of(Natural(divisor) <<= shift);
  Limbs rest = limbs_of(dividend <<= shift);
  rest.push_back(0);
  Limbs quotient(rest.size() - by.size());
  Pulse pulse;
  for (size_t i = quotient.size(); i-- > 0; pulse(by.size() / 16)) {
    const Wide top = Wide(rest[i + by.size()]) << 64 | rest[i + by.size() - 1];
    quotient[i] = uint64_t(std::min<Wide>(top / by.back(), ~uint64_t(0)));
    for (bool negative = accumulate<true>(&rest[i], by, quotient[i]); negative; --quotient[i]) {
      negative = !accumulate<false>(&rest[i], by, 1);
    }
  }
  dividend = Natural(quotient);
  Natural remainder(Limbs(rest.begin(), rest.begin() + by.size()));
  take_low_bits(remainder, shift);
  return remainder;
}

Natural take_low_bits(Natural& dividend, size_t bits) {
  const size_t whole = bits / 64, part = bits % 64;
  if (bits == 0) return 0;
  if (whole >= dividend.limbs().size()) return std::exchange(dividend, 0);
  Limbs low = limbs_of(dividend), high(low.size() - whole);
  low.push_back(0);
  for (size_t i = 0; i < high.size(); ++i) {
    high[i] = uint64_t((Wide(low[whole + i + 1]) << 64 | low[whole + i]) >> part);
  }
  low.resize(whole + 1);
  low.shrink_to_fit();
  low[whole] &= (uint64_t(1) << part) - 1;
  dividend = Natural(high);
  return Natural(low);
}

}  // namespace cofactor
