#include "search/planning/trial.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/assert.hpp"

namespace cofactor {
namespace {

constexpr size_t kMostTrials = 4;

Settings for_trial(Settings settings) {
  // The diagrams have the other half of the memory. An easy formula's rows must come in one order
  // under any memory.
  const bool is_explicit = settings.detail == Detail::kExplicit;
  settings.memory =
      is_explicit ? settings.tuning.listing_trial_bytes : settings.memory / (2 * kMostTrials);
  settings.tuning.narrow_leaves &= !is_explicit;  // few of them have a table
  settings.count_only = true;
  settings.task_budget = Settings().task_budget;
  settings.cache_file.reset();
  return settings;
}

}  // namespace

Trial::Trial(Plan plan, const Settings& settings, double most_splits)
    : search_(std::move(plan), for_trial(settings)),
      most_splits_(most_splits),
      tuning_(settings.tuning) {
  search_.start("");
}

bool Trial::finishes_within(uint64_t limit, const Caller& caller) {
  if (ticks() >= limit) return finished();
  const double before = share_done_;
  last_run_ = limit - ticks();
  // A retreat sets the estimate back for a while, so it is read often.
  while (!finished() && ticks() < limit && !caller.should_stop()) {
    search_.run(std::min(limit, ticks() + 1 + tuning_.trial_ticks / 4));
    share_done_ = std::max(share_done_, search_.share_done());
  }
  pace_ = share_done_ - before;
  return finished();
}

Natural Trial::solutions() const {
  Natural solutions = search_.solutions_so_far();
  return (solutions *= plan().factor) <<= plan().free.size();
}

double Trial::ticks_left() const {
  const double by_structure = most_splits_ * double(ticks()) / double(1 + counter("splits"));
  // Until the first solution, the pace says little.
  if (pace_ == 0 || (solutions().is_zero() && !has_steady_pace())) return by_structure;
  // Where the cache does the work, the two branches of a split are far from equally long.
  const double doubt = lives_on_cache() ? tuning_.cached_pace_doubt : 1;
  return std::min(by_structure, doubt * double(last_run_) * (1 - share_done_) / pace_);
}

void Race::run_to(uint64_t ticks, uint64_t lead) {
  for (Trial& trial : trials) {
    if (trial.finishes_within(ticks, caller_)) return;
  }
  if (const Trial* leader = leader_by_solutions()) {
    const Natural most = standing(*leader);
    // A standing depends on the other trials, so all are judged before any is dropped.
    std::set<const Trial*> behind;
    for (const Trial& trial : trials) {
      if (!((standing(trial) *= lead) < most)) continue;
      behind.insert(&trial);
      caller_.statistics["dropped_cached_trials"] += trial.lives_on_cache();
    }
    ASSERT(!behind.count(leader));
    trials.remove_if([&](const Trial& trial) { return behind.count(&trial); });
  }
}

void Race::sprint() {
  for (uint64_t length : {2, 4, 8}) {
    run_to(length * tuning_.trial_ticks, length == 2 ? 4 : 2);
    if (trials.size() == 1 || leader().finished()) return;
  }
}

void Race::make_room() {
  if (trials.size() < kMostTrials) return;
  auto last = std::prev(trials.end());
  trials.erase(&*last == &leader() ? std::prev(last) : last);
}

Trial& Race::leader() {
  for (Trial& trial : trials) {
    if (trial.finished()) return trial;
  }
  Trial* const leader = leader_by_solutions();
  return leader ? *leader : leader_by_pace();
}

// A search that lives on its cache gathers speed, and one without a cache never will.
Natural Race::standing(const Trial& trial) const {
  const auto lives_on_cache = [](const Trial& other) { return other.lives_on_cache(); };
  const bool gains =
      !trial.has_steady_pace() && std::any_of(trials.begin(), trials.end(), lives_on_cache);
  return trial.solutions() *= gains ? tuning_.race_lead : 1;
}

// Every trial has the same solutions to find, so the one with the most is the farthest on. They
// come in clusters, so it takes many, and says less than a search that is visibly near its end.
Trial* Race::leader_by_solutions() {
  const auto is_behind = [&](Trial& a, Trial& b) { return standing(a) < standing(b); };
  Trial& leader = *std::max_element(trials.begin(), trials.end(), is_behind);
  const auto outruns_leader = [&](const Trial& trial) {
    return !trial.solutions().is_zero() &&
           trial.pace() >
               std::max(tuning_.race_pace_near_end, tuning_.race_pace_outrun * leader.pace());
  };
  const bool is_clear = !(leader.solutions() < tuning_.race_solutions) &&
                        std::none_of(trials.begin(), trials.end(), outruns_leader);
  return is_clear ? &leader : nullptr;
}

// The estimate flatters a search without learning that has yet to meet the hard part.
Trial& Race::leader_by_pace() {
  const auto has_solutions = [](const Trial& trial) { return !trial.solutions().is_zero(); };
  const bool any_has = std::any_of(trials.begin(), trials.end(), has_solutions);
  Trial* leader = &trials.front();
  for (Trial& trial : trials) {
    const bool is_credible = has_solutions(trial) || trial.has_steady_pace() ||
                             (!any_has && trial.pace() > tuning_.race_pace_without_solutions);
    if (is_credible && trial.pace() > tuning_.race_pace_lead * leader->pace()) leader = &trial;
  }
  return *leader;
}

}  // namespace cofactor
