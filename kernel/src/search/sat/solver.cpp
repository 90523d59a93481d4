#include "search/sat/solver.hpp"

#include <algorithm>
#include <utility>

namespace cofactor {
namespace {

// 1, 1, 2, 1, 1, 2, 4, ... for i from 1 (Luby, Sinclair and Zuckerman).
uint64_t luby(uint64_t i) {
  for (;;) {
    const uint64_t power = uint64_t(1) << (63 - __builtin_clzll(i));
    if (i == 2 * power - 1) return power;
    i -= power - 1;
  }
}

}  // namespace

Solver::Solver(Var variables, const Clauses& clauses, const Tuning& tuning)
    : Propagator(variables, clauses),
      tuning_(tuning),
      activity_(variables, tuning.activity_decay),
      witness_(variables, 1),
      phases_(variables, 1),
      learned_limit_(tuning.learned_clauses),
      seen_(variables) {}

bool Solver::assume(Span<const Lit> lits) {
  open_level();
  if (!consistent_) return false;
  for (Lit lit : lits) {
    if (value(lit) < 0) return false;
    if (value(lit) == 0) assign(lit);
  }
  // Most overdue literals of long ago are in components that are finished.
  if (overdue_.size() > tuning_.overdue_literals) keep_units(overdue_, tuning_.overdue_literals);
  for (const Late& late : overdue_) {
    if (value(late.lit) < 0) return false;
    if (value(late.lit) == 0) assert_late(late);
  }
  overdue_.clear();
  return propagate_floor();
}

bool Solver::assume_plainly(Lit lit) {
  open_level();
  if (value(lit) == 0) assign(lit);
  return value(lit) > 0 && propagate() == kNoClause;
}

bool Solver::propagate_floor() {
  const ClauseRef conflict = propagate();
  if (conflict == kNoClause) return true;
  if (level() == 0) {
    consistent_ = false;
  } else if (analyze(conflict)) {
    overdue_.push_back(learn());
  }
  return false;
}

void Solver::assert_late(Late late) {
  assign(late.lit, late.reason);
  if (late.reason == kNoClause) origins_[var_of(late.lit)].level = 0;
  late.asserted_at = level();
  if (late.level < level()) late_.push_back(late);
}

void Solver::undo(uint32_t target) {
  backtrack(target);
  for (; !late_.empty() && late_.back().asserted_at > target; late_.pop_back()) {
    overdue_.push_back(late_.back());
  }
  const auto lapsed = [&](const Late& late) { return late.level > target; };
  overdue_.erase(std::remove_if(overdue_.begin(), overdue_.end(), lapsed), overdue_.end());
  if (learned() > learned_limit_) reduce();
}

void Solver::settle_units() {
  ASSERT(level() == 0);
  for (Lit lit : std::exchange(units_, {})) {
    if (value(lit) < 0) consistent_ = false;
    if (value(lit) == 0) assign(lit);
  }
  propagate_floor();
}

void Solver::keep_units(std::vector<Late>& list, size_t from) {
  const auto has_reason = [](const Late& late) { return late.reason != kNoClause; };
  list.erase(std::remove_if(list.begin() + from, list.end(), has_reason), list.end());
}

void Solver::reduce() {
  reduce_learned(tuning_.core_glue);
  keep_units(late_, 0);  // the reasons of the others have moved
  keep_units(overdue_, 0);
  ++reductions_;
  learned_limit_ = std::max(learned_limit_, learned() * 5 / 4) + 1 + learned_limit_ / 64;
}

void Solver::ask(Span<const Var> scope, bool repairable) {
  ASSERT(scope_.empty());  // no other question is open
  asked_ = scope;
  floor_ = level();
  repairing_ = repairable;
  repaired_ = floor_ == 0 ? 0 : level_start(floor_);
  if (!repairing_) begin_full_search();
}

void Solver::begin_full_search() {
  repairing_ = false;
  for (Var v : asked_) {
    if (is_assigned_by(v, floor_)) continue;
    scope_.push_back(v);
    phases_[v] = witness_[v];
  }
  ticks += 2 * asked_.size();
  activity_.enter(scope_);
  restarts_ = 0;
  restart_at_ = conflicts_ + tuning_.restart_conflicts;
}

Verdict Solver::answer(uint64_t limit) {
  while (ticks < limit) {
    if (level() == floor_) {
      if (!consistent_ || !propagate_floor()) {
        return_to_floor();
        return Verdict::kUnsatisfiable;
      }
    } else if (const ClauseRef conflict = propagate(); conflict != kNoClause) {
      resolve_conflict(conflict);
      continue;
    }
    if (!repairing_ && conflicts_ >= restart_at_) {
      restart_at_ = conflicts_ + tuning_.restart_conflicts * luby(++restarts_);
      backjump(floor_);
    }
    if (learned() > learned_limit_) reduce();

    const Lit decision = repairing_ ? next_repair() : next_decision();
    if (decision == kNoLit) {
      for (Lit lit : trail().from(floor_ == 0 ? 0 : level_start(floor_))) set_witness(lit);
      return_to_floor();
      return Verdict::kSatisfiable;
    }
    open_level();
    assign(decision);
  }
  return Verdict::kUnknown;
}

bool Solver::give_up() {
  return_to_floor();
  return propagate_floor();
}

void Solver::return_to_floor() {
  backtrack(floor_);
  activity_.leave(scope_);
  scope_.clear();
}

void Solver::resolve_conflict(ClauseRef conflict) {
  if (repairing_) begin_full_search();
  ASSERT(level() > floor_);
  analyze(conflict);
  const Late implied = learn();
  ASSERT(implied.level < level());
  backjump(std::max(implied.level, floor_));
  assert_late(implied);
}

void Solver::backjump(uint32_t target) {
  if (target >= level()) return;
  for (Lit lit : trail().from(level_start(target + 1))) {
    phases_[var_of(lit)] = is_negative(lit);
    activity_.put_back(var_of(lit));
  }
  backtrack(target);
}

Lit Solver::next_decision() {
  while (!activity_.empty()) {
    const Var v = activity_.pop();
    ticks += 6;
    if (is_open(v)) return make_lit(v, phases_[v]);
  }
  return kNoLit;
}

}  // namespace cofactor
