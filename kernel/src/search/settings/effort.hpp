// Bounds a step of preparation. The bound is in ticks, so that a formula gets the same plan every
// time; the caller's clock can only cut a step short.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>

#include "search/settings/tuning.hpp"

namespace cofactor {

// Says that the caller has run out of time. It throws on an interrupt.
using ShouldStop = std::function<bool()>;

class Effort {
 public:
  Effort(uint64_t ticks, const Tuning& tuning, const ShouldStop& should_stop)
      : tuning(tuning), limit_(std::min(ticks, kMostTicks)), should_stop_(should_stop) {}

  const Tuning& tuning;

  void spend(uint64_t ticks) { spent_ += ticks; }
  // For a step that is paying off.
  void extend(uint64_t ticks) { limit_ = limit_ ? std::min(limit_ + ticks, kMostTicks) : 0; }
  uint64_t spent() const { return spent_; }

  bool is_left() {
    constexpr uint64_t kTicksBetweenLooks = 1'000'000;
    if (spent_ >= next_look_) {
      next_look_ = spent_ + kTicksBetweenLooks;
      if (should_stop_()) limit_ = 0;
    }
    return spent_ < limit_;
  }

 private:
  static constexpr uint64_t kMostTicks = 300'000'000;

  uint64_t limit_, spent_ = 0, next_look_ = 0;
  const ShouldStop& should_stop_;
};

}  // namespace cofactor
