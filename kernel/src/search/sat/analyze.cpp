// Learns a clause from a conflict: the first unique implication point (Zhang et al., Chaff), less
// the literals that the others imply (Sörensson and Biere).
#include <algorithm>
#include <utility>

#include "search/sat/solver.hpp"

namespace cofactor {

bool Solver::are_false(Span<const Lit> lits) const {
  return std::all_of(lits.begin(), lits.end(), [&](Lit lit) { return value(lit) < 0; });
}

// Needs a clause that is false, above level 0. Gives in learnt_ a false clause that the formula
// implies, whose first literal is its only one of the top level. Fails if the top level has no
// single implication point, which happens only at the floor: late literals and a task's context
// have no cause on their own level.
bool Solver::analyze(ClauseRef conflict) {
  ASSERT(level() > 0 && are_false(literals(conflict)) && marked_.empty());
  ++conflicts_;
  learnt_.assign(1, kNoLit);
  uint32_t open_paths = 0;
  size_t at = trail().size();
  for (ClauseRef clause = conflict; clause != kNoClause;) {
    mark_used(clause);
    ticks += 4 * literals(clause).size();
    for (Lit lit : literals(clause)) {
      const Var v = var_of(lit);
      if (seen_[v] || origins_[v].level == 0) continue;
      seen_[v] = true;
      marked_.push_back(v);
      activity_.bump(v);
      if (origins_[v].level == level()) {
        ++open_paths;
      } else {
        learnt_.push_back(lit);
      }
    }
    if (open_paths == 0) break;
    while (!seen_[var_of(trail()[--at])]) continue;
    if (--open_paths == 0) {
      learnt_[0] = negated(trail()[at]);
      minimize();
      break;
    }
    clause = origins_[var_of(trail()[at])].reason;
  }
  for (Var v : marked_) seen_[v] = false;
  marked_.clear();
  activity_.decay();
  return learnt_[0] != kNoLit;
}

void Solver::minimize() {
  uint32_t levels = 0;  // a filter: a literal from any other level cannot be implied
  for (Lit lit : Span<const Lit>(learnt_).from(1)) levels |= 1u << origins_[var_of(lit)].level % 32;
  const auto redundant = [&](Lit lit) { return is_redundant(lit, levels); };
  learnt_.erase(std::remove_if(learnt_.begin() + 1, learnt_.end(), redundant), learnt_.end());
}

bool Solver::is_redundant(Lit lit, uint32_t levels) {
  if (origins_[var_of(lit)].reason == kNoClause) return false;
  const size_t known = marked_.size();
  pending_.assign(1, var_of(lit));
  while (!pending_.empty()) {
    const Span<Lit> reason = literals(origins_[pending_.back()].reason);
    pending_.pop_back();
    ticks += 2 * reason.size();
    for (Lit cause : reason) {
      const Var v = var_of(cause);
      const Origin origin = origins_[v];
      if (seen_[v] || origin.level == 0) continue;
      if (origin.reason == kNoClause || !(levels >> origin.level % 32 & 1)) {
        for (; marked_.size() > known; marked_.pop_back()) seen_[marked_.back()] = false;
        return false;
      }
      seen_[v] = true;
      marked_.push_back(v);
      pending_.push_back(v);
    }
  }
  return true;
}

// Stores learnt_, and returns what it implies once the top level is undone.
Solver::Late Solver::learn() {
  ASSERT(learnt_[0] != kNoLit && are_false(learnt_));
  ASSERT(origins_[var_of(learnt_[0])].level == level());
  if (learnt_.size() == 1) {
    units_.push_back(learnt_[0]);
    return {learnt_[0], kNoClause, 0, 0};
  }
  const auto level_of = [&](Lit lit) { return origins_[var_of(lit)].level; };
  if (level_stamps_.size() <= level()) level_stamps_.resize(level() + 1);
  uint32_t glue = 0;
  for (size_t i = 1; i < learnt_.size(); ++i) {
    ASSERT(level_of(learnt_[i]) < level());
    glue += std::exchange(level_stamps_[level_of(learnt_[i])], conflicts_) != conflicts_;
    if (level_of(learnt_[i]) > level_of(learnt_[1])) std::swap(learnt_[1], learnt_[i]);
  }
  return {learnt_[0], add_learned(learnt_, glue), level_of(learnt_[1]), 0};
}

}  // namespace cofactor
