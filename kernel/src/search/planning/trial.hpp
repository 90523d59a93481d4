// Short searches that show what kind of formula this is, and a race between them.
#pragma once

#include <list>

#include "search/core/search.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

// It only counts, and can be continued.
class Trial {
 public:
  // `most_splits` is what the structure of the formula says of the whole search.
  Trial(Plan plan, const Settings& settings, double most_splits);

  // Runs until it has had so many ticks in all.
  bool finishes_within(uint64_t ticks, const Caller& caller);
  bool finished() const { return search_.finished(); }
  const Plan& plan() const { return search_.plan(); }
  uint64_t ticks() const { return search_.ticks(); }

  // Of the job's formula, so that trials of different plans can be compared.
  Natural solutions() const;
  Plan solved() { return search_.solved(); }
  // The estimated share of the search that the last run did.
  double pace() const { return pace_; }
  // An estimate, which may be infinite.
  double ticks_left() const;
  std::map<std::string, uint64_t> statistics() const { return search_.statistics(); }
  bool is_mostly_checks() const {
    return counter("check_ticks") > tuning_.checking_share * ticks();
  }
  bool lives_on_cache() const {
    return counter("cache_hits") > tuning_.cached_share * counter("cache_lookups");
  }
  bool falls_apart() const {
    return counter("decompositions") > tuning_.falling_share * counter("splits");
  }
  bool lives_on_narrow_leaves() const {
    return counter("narrow_leaves") >
               tuning_.narrow_share * counter("splits") + counter("cache_hits") &&
           counter("check_ticks") < tuning_.narrow_checking_share * ticks();
  }
  // Looking for components has cost much, and found neither parts nor equal sub-formulas.
  bool splits_in_vain() const {
    return counter("decompositions") + counter("cache_hits") <
               tuning_.vain_share * counter("splits") &&
           counter("check_ticks") < tuning_.vain_checking_share * ticks();
  }
  // Forward checking neither learns nor caches, so its pace counts before any solution.
  bool has_steady_pace() const { return plan().forward && plan().lazy; }

 private:
  uint64_t counter(const char* name) const { return statistics().at(name); }

  Search search_;
  const double most_splits_;
  const Tuning& tuning_;
  double share_done_ = 0, pace_ = 0;
  uint64_t last_run_ = 0;
};

// In doubt, the first of its trials leads.
class Race {
 public:
  Race(const Tuning& tuning, const Caller& caller) : tuning_(tuning), caller_(caller) {}

  // Brings every trial to so many ticks, or one to its end. Drops those that have found less than
  // one in `lead` of the leader's solutions.
  void run_to(uint64_t ticks, uint64_t lead);
  // A few short rounds, which mostly decide it.
  void sprint();
  Trial& leader();
  // Drops a trial that does not lead, if one more would be too many for the memory.
  void make_room();

  std::list<Trial> trials;

 private:
  Natural standing(const Trial& trial) const;
  Trial* leader_by_solutions();
  Trial& leader_by_pace();

  const Tuning& tuning_;
  const Caller& caller_;
};

}  // namespace cofactor
