// Short searches that show what kind of formula this is, and a race between them.
#pragma once

#include <list>

#include "search/core/search.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

constexpr uint64_t kTrialTicks = 3'000'000;  // about a hundredth of a second

// It only counts, and can be continued.
class Trial {
 public:
  Trial(Plan plan, const Settings& settings);

  bool finishes_within(uint64_t ticks);
  bool finished() const { return search_.finished(); }
  const Plan& plan() const { return search_.plan(); }

  Natural solutions() const { return search_.solutions_so_far(); }
  // The estimated share of the search that the last run did.
  double pace() const { return pace_; }
  bool is_mostly_checks() const { return 2 * counter("check_ticks") > counter("ticks"); }
  bool falls_apart() const { return 4 * counter("decompositions") > counter("splits"); }

 private:
  uint64_t counter(const char* name) const { return search_.statistics().at(name); }

  Search search_;
  double share_done_ = 0, pace_ = 0;
};

// Returns the trial that finishes, or else promises most. In doubt that is the first.
const Trial& race(std::list<Trial>& trials, const ShouldStop& should_stop);

}  // namespace cofactor
