// How much recent conflicts count when a variable is chosen. VSADS (Sang, Beame and Kautz) fixes
// that weight. But where conflicts are rare they are stale, and pull the search off its separators;
// where they are frequent, they show what makes the formula hard. So it follows their rate.
#pragma once

#include <algorithm>
#include <cstdint>

#include "search/settings/tuning.hpp"

namespace cofactor {

class ConflictWeight {
 public:
  explicit ConflictWeight(const Tuning& tuning) : tuning_(tuning) {}

  // To be called once a split, with the number of conflicts so far.
  float next(uint64_t conflicts) {
    // One hard check says little about the formula.
    const double fresh = double(std::min(conflicts - seen_, kMostForOneSplit));
    seen_ = conflicts;
    rate_ += (fresh - rate_) / tuning_.conflict_weight_splits;
    return float(std::min(1 + tuning_.conflict_weight_slope * rate_, tuning_.conflict_weight_most));
  }

 private:
  static constexpr uint64_t kMostForOneSplit = 4;

  const Tuning& tuning_;
  uint64_t seen_ = 0;
  double rate_ = 0;
};

}  // namespace cofactor
