#include "cover/solver.hpp"

#include <algorithm>
#include <utility>

namespace cofactor::cover {
namespace {

constexpr uint64_t kTicksPerWatch = 4;
constexpr uint64_t kConflictsPerRestart = 100;
// A search that meets conflicts takes the most active of the first few variables in the order.
constexpr uint64_t kMostChoices = 256;
constexpr double kActivityDecay = 0.95;
// Wishes are a poor order for a hard search, so they are dropped at the first restart.
constexpr uint64_t kConflictsForWishes = 2000;

}  // namespace

Solver::Solver(Var variables, Clock& clock)
    : row(size_t(variables) + 1, 1),
      clock_(clock),
      watches_(2 * row.size()),
      values_(2 * row.size()),
      variables_(row.size()),
      seen_(row.size()) {
  for (Var v = variables; v > 0; --v) bump(v);
}

Var Solver::add_variable() {
  const Var v = Var(row.size());
  row.push_back(1);
  watches_.resize(2 * row.size());
  values_.resize(2 * row.size());
  variables_.emplace_back();
  seen_.push_back(false);
  bump(v);
  return v;
}

void Solver::add(Lits clause, bool may_forget) {
  clock_.spend(20 * clause.size());
  learnt_.assign(clause.begin(), clause.end());
  std::sort(learnt_.begin(), learnt_.end());
  size_t size = 0;
  for (Lit lit : learnt_) {
    if (is_true(lit) || (size && learnt_[size - 1] == negated(lit))) return;
    if (!is_false(lit) && !(size && learnt_[size - 1] == lit)) learnt_[size++] = lit;
  }
  if (size > 1) store({learnt_.data(), size}, may_forget ? uint32_t(size) : 0);
  if (size == 1) assign(learnt_[0], kNone);
  if (size == 0 || propagate() != kNone) is_refuted_ = true;
}

Solver::ClauseRef Solver::store(Lits clause, uint32_t glue) {
  if (arena_.size() + clause.size() + 2 >= kNone) throw std::bad_alloc();
  const auto ref = ClauseRef(arena_.size());
  arena_.insert(arena_.end(), {uint32_t(clause.size()), glue});
  arena_.insert(arena_.end(), clause.begin(), clause.end());
  watches_[clause[0]].push_back({clause[1], ref});
  watches_[clause[1]].push_back({clause[0], ref});
  learned_ += glue > 2;
  return ref;
}

void Solver::assign(Lit lit, ClauseRef reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  variables_[var_of(lit)].level = level();
  variables_[var_of(lit)].reason = reason;
  trail_.push_back(lit);
}

void Solver::decide(Lit lit) {
  levels_.push_back({trail_.size(), wish_});
  if (!is_true(lit)) assign(lit, kNone);
}

bool Solver::push(Lit lit) {
  if (is_false(lit)) return false;
  decide(lit);
  if (propagate() == kNone) return true;
  undo(level() - 1);
  return false;
}

void Solver::undo(uint32_t target) {
  if (target >= level()) return;
  propagated_ = levels_[target].start;
  wish_ = levels_[target].wish;
  for (; trail_.size() > propagated_; trail_.pop_back()) {
    const Lit lit = trail_.back();
    values_[lit] = values_[negated(lit)] = 0;
    if (variables_[var_of(lit)].stamp > variables_[next_].stamp) next_ = var_of(lit);
  }
  levels_.resize(target);
}

Solver::ClauseRef Solver::propagate() {
  ClauseRef conflict = kNone;
  while (conflict == kNone && propagated_ < trail_.size()) {
    const Lit lost = negated(trail_[propagated_++]);
    std::vector<Watch>& watches = watches_[lost];
    clock_.spend(kTicksPerWatch * (3 + watches.size()));
    size_t kept = 0;
    for (Watch watch : watches) {
      if (conflict == kNone && !is_true(watch.blocker)) {
        const Span<Lit> lits = literals(watch.clause);
        if (lits[0] == lost) std::swap(lits[0], lits[1]);
        watch.blocker = lits[0];
        if (!is_true(lits[0])) {
          Lit* other =
              std::find_if(lits.begin() + 2, lits.end(), [&](Lit l) { return !is_false(l); });
          if (other != lits.end()) {
            std::swap(lits[1], *other);
            watches_[lits[1]].push_back(watch);
            continue;
          }
          if (is_false(lits[0])) {
            conflict = watch.clause;
          } else {
            assign(lits[0], watch.clause);
          }
        }
      }
      watches[kept++] = watch;
    }
    watches.resize(kept);
  }
  return conflict;
}

// Learns the clause of the first unique implication point, and jumps back to assert it.
void Solver::learn(ClauseRef conflict) {
  learnt_.assign(1, kNoLit);
  size_t open = 0, at = trail_.size();
  do {
    for (Lit lit : literals(conflict)) {
      const Var v = var_of(lit);
      if (seen_[v] || variables_[v].level == 0) continue;
      seen_[v] = true;
      analyzed_.push_back(v);
      variables_[v].level == level() ? void(++open) : learnt_.push_back(lit);
    }
    while (!seen_[var_of(trail_[--at])]) continue;
    conflict = variables_[var_of(trail_[at])].reason;
  } while (--open > 0);
  learnt_[0] = negated(trail_[at]);

  const auto level_of = [&](Lit lit) { return variables_[var_of(lit)].level; };
  const auto is_implied = [&](Lit lit) {
    const ClauseRef reason = variables_[var_of(lit)].reason;
    return reason != kNone && std::all_of(literals(reason).begin(), literals(reason).end(),
                                          [&](Lit l) { return seen_[var_of(l)] || !level_of(l); });
  };
  learnt_.erase(std::remove_if(learnt_.begin() + 1, learnt_.end(), is_implied), learnt_.end());
  std::sort(learnt_.begin() + 1, learnt_.end(),
            [&](Lit a, Lit b) { return std::pair(level_of(a), a) > std::pair(level_of(b), b); });
  uint32_t glue = 1;
  for (size_t i = 1; i < learnt_.size(); ++i)
    glue += level_of(learnt_[i]) != level_of(learnt_[i - 1]);

  std::sort(analyzed_.begin(), analyzed_.end(),
            [&](Var a, Var b) { return variables_[a].stamp < variables_[b].stamp; });
  for (Var v : analyzed_) seen_[v] = false, bump(v), variables_[v].activity += activity_step_;
  if ((activity_step_ /= kActivityDecay) > 1e100) {
    for (Variable& variable : variables_) variable.activity /= activity_step_;
    activity_step_ = 1;
  }
  clock_.spend(50 * analyzed_.size());
  analyzed_.clear();

  for (Lit lit : trail()) row[var_of(lit)] = is_negative(lit);
  undo(learnt_.size() > 1 ? level_of(learnt_[1]) : 0);
  assign(learnt_[0], learnt_.size() > 1 ? store(learnt_, glue) : kNone);
}

// At level 0, where no reason is read again. Of the learned clauses the longer half goes, and the
// oldest of the others.
void Solver::reduce() {
  most_learned_ += 50;
  for (auto& watches : watches_) watches.clear();
  const std::vector<uint32_t> old = std::exchange(arena_, {});
  std::vector<uint32_t> sizes;
  for (size_t at = 0; at < old.size(); at += 2 + old[at]) {
    if (old[at + 1] > 2) sizes.push_back(old[at]);
  }
  const auto median = sizes.begin() + sizes.size() / 2;
  std::nth_element(sizes.begin(), median, sizes.end());
  size_t oldest = std::exchange(learned_, 0) / 8;
  for (size_t at = 0; at < old.size(); at += 2 + old[at]) {
    if (old[at + 1] > 2 && (old[at] > *median || (oldest > 0 && oldest--))) continue;
    store({&old[at + 2], old[at]}, old[at + 1]);
  }
}

void Solver::bump(Var v) {
  Variable& moved = variables_[v];
  if (v != newest_) {
    variables_[moved.older].newer = moved.newer;
    variables_[moved.newer].older = moved.older;
    moved.older = std::exchange(newest_, v);
    moved.newer = 0;
    variables_[moved.older].newer = v;
  }
  moved.stamp = ++stamps_;
  next_ = v;
}

void Solver::shuffle(Random& random) {
  for (size_t i = 1; i < row.size(); ++i) {
    row[i] = uint8_t(random.below(2));
    bump(Var(1 + random.below(row.size() - 1)));
  }
  clock_.spend(20 * row.size());
}

Lit Solver::next_wish(Lits wishes, size_t width) {
  for (; wish_ < wishes.size() && trail_.size() + 1 < row.size(); wish_ += width) {
    const Lits wish = wishes.from(wishes.size() - wish_ - width).first(width);
    clock_.spend(4);
    if (std::any_of(wish.begin(), wish.end(), [&](Lit lit) { return is_false(lit); })) continue;
    for (Lit lit : wish) {
      if (!is_true(lit)) return lit;
    }
  }
  return kNoLit;
}

Lit Solver::next_variable(size_t choices) {
  while (next_ && values_[make_lit(next_, false)]) next_ = variables_[next_].older;
  Var best = next_;
  clock_.spend(2 * choices);
  for (Var v = next_; v && choices > 0; v = variables_[v].older, --choices) {
    if (!values_[make_lit(v, false)] && activity(v) > activity(best)) best = v;
  }
  return best ? make_lit(best, row[best]) : kNoLit;
}

bool Solver::solve(Lits needed, Lits wishes, size_t width) {
  undo(0);
  const bool is_found = *search(needed, wishes, width, kConflictsForWishes, kNever);
  undo(0);
  return is_found;
}

std::optional<bool> Solver::search(Lits needed, Lits wishes, size_t width, uint64_t wish_conflicts,
                                   uint64_t most_conflicts) {
  wish_ = 0;
  uint64_t conflicts = 0, restarts = 1;
  uint64_t restart_at =
      wishes.empty() || wish_conflicts == kNever ? kConflictsPerRestart : wish_conflicts;
  while (!is_refuted_) {
    if (const ClauseRef conflict = propagate(); conflict != kNone) {
      is_refuted_ = level() == 0;
      if (!is_refuted_) learn(conflict);
      ++conflicts;
      continue;
    }
    clock_.look();
    if (conflicts >= restart_at) {
      ++restarts;
      restart_at = conflicts + kConflictsPerRestart * (restarts & -restarts);
      if (conflicts >= wish_conflicts) wishes = {};
      for (Lit lit : trail()) row[var_of(lit)] = is_negative(lit);
      undo(0);
      if (conflicts >= most_conflicts) return std::nullopt;
    }
    if (learned_ > most_learned_ + arena_.size() / 1000 && (level() == 0 || conflicts == 0)) {
      undo(0);
      reduce();
    }
    Lit lit = level() < needed.size() ? needed[level()] : next_wish(wishes, width);
    if (lit == kNoLit) lit = next_variable(std::min(conflicts, kMostChoices));
    if (lit == kNoLit || is_false(lit)) {
      for (size_t i = 0; lit == kNoLit && i < trail_.size(); ++i) {
        row[var_of(trail_[i])] = is_negative(trail_[i]);
      }
      undo(uint32_t(needed.size()));
      return lit == kNoLit;
    }
    decide(lit);
  }
  return false;
}

}  // namespace cofactor::cover
