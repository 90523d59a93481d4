// The kinds of entry that a narrow table can have. Each is a vector, whose lanes are the values of
// the last few variables. All of it is inlined, so that it takes the caller's instruction set.
#pragma once

#include "base/bits.hpp"

namespace cofactor {

using Doubles = double __attribute__((vector_size(32)));

// Whether there is a solution.
struct alignas(32) BitEntry {
  static constexpr unsigned kLanes = 8;
  Words bits = ~Words{};

  COFACTOR_INLINE void multiply(const BitEntry& other) { bits &= other.bits; }
  COFACTOR_INLINE void keep(const Words& lanes) { bits &= lanes; }
  COFACTOR_INLINE void join(const BitEntry& other) { bits |= other.bits; }
};

// How many. Every processor has vector products of doubles. These are whole numbers that never
// shrink except to 0, so a count below 2^53 cannot have been rounded.
struct alignas(32) CountEntry {
  static constexpr unsigned kLanes = 2;
  Doubles count = {1, 1, 1, 1};

  COFACTOR_INLINE void multiply(const CountEntry& other) { count *= other.count; }
  COFACTOR_INLINE void keep(const Words& lanes) { count = Doubles(Words(count) & lanes); }
  // Needs 0 or 1, as all entries are until a shown variable is taken out.
  COFACTOR_INLINE void join(const CountEntry& other) {
    count = Doubles(Words(count) | Words(other.count));
  }
  COFACTOR_INLINE void add(const CountEntry& other) { count += other.count; }
};

// With one rounding. The loop is left whole so that it becomes one instruction.
COFACTOR_INLINE void add_product(Doubles& sum, const Doubles& a, const Doubles& b) {
  Doubles result;
#pragma GCC unroll 1
  for (int i = 0; i < 4; ++i) result[i] = __builtin_fma(a[i], b[i], sum[i]);
  sum = result;
}

// Their weight, which is not negative, as the sum of two doubles (Dekker). A sum leaves `low` below
// 2^-52 of `high`, and j products in a row then err by less than 8j^2 / 2^106.
struct alignas(32) WeightEntry {
  static constexpr unsigned kLanes = 2;
  Doubles high = {1, 1, 1, 1}, low = {};

  COFACTOR_INLINE void multiply(const WeightEntry& other) {
    // A plain product might be fused with a later sum, and lose its known rounding.
    Doubles rounded = {};
    add_product(rounded, high, other.high);
    Doubles rest = -rounded;
    add_product(rest, high, other.high);
    add_product(rest, low, other.high);
    add_product(rest, high, other.low);
    high = rounded, low = rest;
  }
  COFACTOR_INLINE void keep(const Words& lanes) {
    high = Doubles(Words(high) & lanes);
    low = Doubles(Words(low) & lanes);
  }
  // As for a count.
  COFACTOR_INLINE void join(const WeightEntry& other) {
    high = Doubles(Words(high) | Words(other.high));
  }
  // Knuth's two-sum.
  COFACTOR_INLINE void add(const WeightEntry& other) {
    const Doubles sum = high + other.high, from_other = sum - high;
    const Doubles lost = (high - (sum - from_other)) + (other.high - from_other);
    const Doubles rest = lost + (low + other.low);
    high = sum + rest;
    low = rest - (high - sum);
  }
};

}  // namespace cofactor
