// Work is counted in ticks, not seconds, so that a seed always gives the same rows.
#pragma once

#include <cstdint>
#include <functional>

namespace cofactor::cover {

class Clock {
 public:
  // Called now and then. It may throw, to end the work.
  std::function<void()> pulse;

  uint64_t ticks() const { return ticks_; }
  void spend(uint64_t ticks) { ticks_ += ticks; }
  // For places where the work may end.
  void look() {
    if (ticks_ < next_ || !pulse) return;
    next_ = ticks_ + kTicksBetweenPulses;
    pulse();
  }

 private:
  static constexpr uint64_t kTicksBetweenPulses = 4'000'000;

  uint64_t ticks_ = 0, next_ = kTicksBetweenPulses;
};

}  // namespace cofactor::cover
