// A sub-formula is known by its open variables and its unsatisfied long clauses (Thurley,
// sharpSAT). Its key is the sum of a random 128-bit number for each (after Zobrist), so nothing
// has to be sorted or stored, and the keys of components add up to the key of their union. Among a
// trillion sub-formulas, the chance that any two share a key is below 10^-14.
#pragma once

#include <cstdint>
#include <string>

#include "base/natural.hpp"

namespace cofactor {

using Key = Wide;

// The finalizer of SplitMix64 (Steele, Lea and Flood).
inline uint64_t mix(uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

// Task ids are keys, so these numbers are part of the record format.
inline Key nth_key(uint64_t n) {
  constexpr uint64_t kGolden = 0x9e3779b97f4a7c15;
  return Key(mix((2 * n + 1) * kGolden)) << 64 | mix((2 * n + 2) * kGolden);
}

// Added to a sub-formula's key, it names that sub-formula with the literal true.
inline Key key_of_assigning(uint32_t lit) { return nth_key((uint64_t(1) << 40) + lit); }

inline std::string bytes_of(Key key) { return {reinterpret_cast<const char*>(&key), sizeof key}; }

}  // namespace cofactor
