#include "search/planning/trial.hpp"

#include <algorithm>

namespace cofactor {
namespace {

Settings for_trial(Settings settings) {
  settings.count_only = true;
  settings.task_budget = Settings().task_budget;
  settings.cache_file.reset();
  settings.memory /= 4;  // three may run at once
  return settings;
}

// One large cluster of solutions says less than a search that is visibly near its end.
bool outruns(const Trial& trial, const Trial& other) {
  constexpr double kNearItsEnd = 0.05, kLead = 4;
  return !trial.solutions().is_zero() && trial.pace() > std::max(kNearItsEnd, kLead * other.pace());
}

// Every trial has the same solutions to find, so the one with the most is the farthest on. They
// come in clusters, so it takes many, and a clear lead.
Trial* leader_by_solutions(std::list<Trial>& trials, uint64_t lead) {
  constexpr uint64_t kEnough = 256;
  const auto is_behind = [](Trial& a, Trial& b) { return a.solutions() < b.solutions(); };
  Trial& leader = *std::max_element(trials.begin(), trials.end(), is_behind);
  const Natural most = leader.solutions();
  const auto outruns_leader = [&](const Trial& trial) { return outruns(trial, leader); };
  if (most < kEnough || std::any_of(trials.begin(), trials.end(), outruns_leader)) return nullptr;
  trials.remove_if([&](Trial& trial) { return (trial.solutions() *= lead) < most; });
  return &leader;
}

// The estimate flatters a search without learning that has yet to meet the hard part.
Trial& leader_by_pace(std::list<Trial>& trials) {
  constexpr double kLead = 1.5, kPaceWithoutSolutions = 0.01;
  Trial* leader = &trials.front();
  for (Trial& trial : trials) {
    const bool is_credible = !trial.solutions().is_zero() || trial.pace() > kPaceWithoutSolutions;
    if (is_credible && trial.pace() > kLead * leader->pace()) leader = &trial;
  }
  return *leader;
}

}  // namespace

Trial::Trial(Plan plan, const Settings& settings) : search_(std::move(plan), for_trial(settings)) {
  search_.start("");
}

bool Trial::finishes_within(uint64_t ticks) {
  if (search_.ticks() >= ticks) return finished();
  const double before = share_done_;
  // A retreat sets the estimate back for a while, so it is read often.
  while (!finished() && search_.ticks() < ticks) {
    search_.run(std::min(ticks, search_.ticks() + kTrialTicks / 4));
    share_done_ = std::max(share_done_, search_.share_done());
  }
  pace_ = share_done_ - before;
  return finished();
}

const Trial& race(std::list<Trial>& trials, const ShouldStop& should_stop) {
  const Trial* leader = nullptr;
  for (uint64_t length : {2, 4, 8}) {
    for (Trial& trial : trials) {
      if (should_stop()) return trials.front();
      if (trial.finishes_within(length * kTrialTicks)) return trial;
    }
    leader = leader_by_solutions(trials, length == 2 ? 4 : 2);
    if (trials.size() == 1) break;
  }
  return leader ? *leader : leader_by_pace(trials);
}

}  // namespace cofactor
