// Bounds a step of preparation. The bound is in ticks, so that a formula gets the same plan every
// time; the caller's clock can only cut a step short.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <sstream>

#include "search/settings/tuning.hpp"

namespace cofactor {

// Whoever waits for the plan.
struct Caller {
  // Says that the time is up. It throws on an interrupt.
  std::function<bool()> should_stop;
  // Takes a line about the step that has just ended, if it is set.
  std::function<void(const std::string&)> log;
  // What planning has done, as numbers for tests and benchmarks.
  mutable std::map<std::string, uint64_t> statistics;

  template <class... Words>
  void note(const Words&... words) const {
    if (!log) return;
    std::ostringstream line;
    line.precision(2);
    (line << ... << words);
    log(line.str());
  }
};

class Effort {
 public:
  Effort(uint64_t ticks, const Tuning& tuning, const Caller& caller)
      : tuning(tuning), limit_(ticks), caller_(caller) {}

  const Tuning& tuning;

  void spend(uint64_t ticks) { spent_ += ticks; }
  uint64_t spent() const { return spent_; }
  // For a step that is paying off.
  void extend(uint64_t ticks) {
    if (limit_ > 0) limit_ = std::max(limit_, std::min(limit_ + ticks, tuning.longest_step));
  }
  // For a step that is taken up again: so many ticks from now.
  void allow(uint64_t ticks) { limit_ = spent_ + ticks, next_look_ = 0; }

  bool is_left() {
    constexpr uint64_t kTicksBetweenLooks = 1'000'000;
    if (spent_ >= next_look_) {
      next_look_ = spent_ + kTicksBetweenLooks;
      if (caller_.should_stop()) limit_ = 0;
    }
    return spent_ < limit_;
  }

 private:
  uint64_t limit_, spent_ = 0, next_look_ = 0;
  const Caller& caller_;
};

}  // namespace cofactor
