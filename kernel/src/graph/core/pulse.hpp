// Long passes run without the GIL, so they report their work here, and Ctrl-C gets its chance.
#pragma once

#include <cstddef>
#include <utility>

#include "graph/core/arena.hpp"

namespace cofactor {

// Throws if the caller has been interrupted. The bindings set it.
inline void (*check_interrupt)() = nullptr;

class Pulse {
 public:
  // A unit of work is about one node, or one limb of a count.
  void operator()(size_t work = 1) {
    if ((done_ += work) < kBeat) return;
    Arena::relieve();
    if ((unchecked_ += std::exchange(done_, 0)) < kPeriod) return;
    unchecked_ = 0;
    if (check_interrupt) check_interrupt();
  }

 private:
  static constexpr size_t kBeat = 1 << 8, kPeriod = 1 << 18;
  size_t done_ = 0, unchecked_ = 0;
};

}  // namespace cofactor
