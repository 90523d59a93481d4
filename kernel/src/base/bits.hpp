// Sets of small numbers as the bits of a word.
#pragma once

#include <cstdint>

// For code that must take its caller's instruction set.
#define COFACTOR_INLINE [[gnu::always_inline]] inline

namespace cofactor {

using Words = uint64_t __attribute__((vector_size(32)));

constexpr uint64_t one_bit(unsigned i) { return uint64_t(1) << i; }
constexpr uint64_t lowest_bits(unsigned count) { return count < 64 ? one_bit(count) - 1 : ~0ull; }
constexpr unsigned count_bits(uint64_t bits) { return __builtin_popcountll(bits); }
// Both need a bit that is set.
constexpr unsigned lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
constexpr unsigned highest_bit(uint64_t bits) { return 63 - __builtin_clzll(bits); }

template <class Visit>
[[gnu::always_inline]] inline void for_each_bit(uint64_t bits, Visit visit) {
  for (; bits; bits &= bits - 1) visit(lowest_bit(bits));
}

}  // namespace cofactor
