// SplitMix64 (Steele, Lea and Flood). The standard's distributions differ between libraries.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cofactor::cover {

constexpr uint64_t mixed(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  size_t below(size_t bound) { return mixed(state_ += 0x9e3779b97f4a7c15) % bound; }

 private:
  uint64_t state_;
};

}  // namespace cofactor::cover
