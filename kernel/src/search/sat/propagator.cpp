#include "search/sat/propagator.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>

namespace cofactor {

Propagator::Propagator(Var variables, const Clauses& clauses)
    : origins_(variables),
      values_(2 * size_t(variables)),
      trail_(variables),
      watches_(values_.size()),
      learned_watches_(values_.size()) {
  std::vector<ClauseRef> stored;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    const Span<const Lit> clause = clauses[i];
    if (clause.size() >= 2) {
      stored.push_back(store(clause, 0));
      if (clause.size() > 3) watch(watches_, stored.back());
    } else if (clause.empty() || value(clause[0]) < 0) {
      consistent_ = false;
    } else if (value(clause[0]) == 0) {
      assign(clause[0]);
    }
  }
  first_learned_ = ClauseRef(arena_.size());

  binaries_ = Lists<Binary>::gather(values_.size(), [&](auto add) {
    for (ClauseRef clause : stored) {
      const Span<Lit> lits = literals(clause);
      if (lits.size() != 2) continue;
      for (int i : {0, 1}) add(lits[i], {lits[1 - i], clause});
    }
  });
  ternaries_ = Lists<Ternary>::gather(values_.size(), [&](auto add) {
    for (ClauseRef clause : stored) {
      const Span<Lit> lits = literals(clause);
      if (lits.size() != 3) continue;
      for (int i : {0, 1, 2}) add(lits[i], {lits[(i + 1) % 3], lits[(i + 2) % 3], clause});
    }
  });
  long_occurrences_ = Lists<ClauseRef>::gather(values_.size(), [&](auto add) {
    for (ClauseRef clause : stored) {
      if (literals(clause).size() <= 3) continue;
      for (Lit lit : literals(clause)) add(lit, clause);
    }
  });
  consistent_ = consistent_ && propagate() == kNoClause;
}

ClauseRef Propagator::store(Span<const Lit> clause, uint32_t glue) {
  const size_t at = arena_.size();
  if (at + kHeader + clause.size() >= kNoClause) throw std::length_error("too many clauses");
  arena_.push_back(uint32_t(clause.size()));
  arena_.push_back(glue);
  arena_.insert(arena_.end(), clause.begin(), clause.end());
  return ClauseRef(at);
}

void Propagator::watch(Watches& watches, ClauseRef clause) {
  const Span<Lit> lits = literals(clause);
  watches[lits[0]].push_back({lits[1], clause});
  watches[lits[1]].push_back({lits[0], clause});
}

ClauseRef Propagator::add_learned(Span<const Lit> clause, uint32_t glue) {
  learned_.push_back(store(clause, glue | kUsed));
  watch(learned_watches_, learned_.back());
  return learned_.back();
}

inline ClauseRef Propagator::visit(Watches& watches, Lit falsified) {
  std::vector<Watch>& list = watches[falsified];
  if (list.empty()) return kNoClause;
  const int8_t* const values = values_.data();
  Watch *kept = list.data(), *next = kept, *const end = kept + list.size();
  uint64_t work = list.size();
  ClauseRef conflict = kNoClause;
  while (next != end) {
    const Watch current = *kept++ = *next++;
    if (values[current.blocker] > 0) continue;
    work += 3;
    const Span<Lit> lits = literals(current.clause);
    const Lit other = lits[0] ^ lits[1] ^ falsified;
    kept[-1].blocker = other;
    if (values[other] > 0) continue;

    Lit* replacement = lits.begin() + 2;
    while (replacement != lits.end() && values[*replacement] < 0) ++replacement;
    work += (replacement - lits.begin()) / 4;
    if (replacement != lits.end()) {
      lits[0] = other;
      lits[1] = *replacement;
      *replacement = falsified;
      watches[lits[1]].push_back({other, current.clause});
      --kept;
    } else if (values[other] == 0) {
      assign(other, current.clause);
    } else {
      conflict = current.clause;
      kept = std::copy(next, end, kept);
      break;
    }
  }
  list.resize(kept - list.data());
  ticks += work;
  return conflict;
}

ClauseRef Propagator::propagate() {
  const int8_t* const values = values_.data();
  while (propagated_ < assigned_) {
    const Lit falsified = negated(trail_[propagated_++]);
    ticks += 4 + (binaries_[falsified].size() + ternaries_[falsified].size()) / 2;
    for (const Binary& binary : binaries_[falsified]) {
      if (values[binary.other] > 0) continue;
      if (values[binary.other] < 0) return binary.clause;
      assign(binary.other, binary.clause);
    }
    for (const Ternary& ternary : ternaries_[falsified]) {
      const int sum = values[ternary.first] + values[ternary.second];
      if (sum >= 0) continue;
      if (sum == -2) return ternary.clause;
      assign(values[ternary.first] == 0 ? ternary.first : ternary.second, ternary.clause);
    }
    ClauseRef conflict = visit(watches_, falsified);
    if (conflict == kNoClause && use_learned_) conflict = visit(learned_watches_, falsified);
    if (conflict != kNoClause) return conflict;
  }
  return kNoClause;
}

void Propagator::backtrack(uint32_t target) {
  if (target >= level()) return;
  const uint32_t keep = level_starts_[target];
  for (Lit lit : trail().from(keep)) values_[lit] = values_[negated(lit)] = 0;
  propagated_ = assigned_ = keep;
  level_starts_.resize(target);
}

// Clauses of low glue are the useful ones (Audemard and Simon, Glucose); of the rest, those that
// took part in a conflict lately.
void Propagator::reduce_learned(uint32_t core_glue) {
  const auto badness = [&](ClauseRef clause) {
    const uint32_t glue = arena_[clause + 1] & ~kUsed;
    const bool idle = glue > core_glue && !(arena_[clause + 1] & kUsed);
    return std::make_tuple(idle, glue, arena_[clause], ~clause);
  };
  std::vector<ClauseRef> ranked = learned_;
  const auto middle = ranked.begin() + ranked.size() / 2;
  std::nth_element(ranked.begin(), middle, ranked.end(),
                   [&](ClauseRef a, ClauseRef b) { return badness(a) < badness(b); });
  std::for_each(middle, ranked.end(), [&](ClauseRef clause) { arena_[clause + 1] |= kDoomed; });

  for (ClauseRef clause : learned_) {
    for (int i : {0, 1}) learned_watches_[literals(clause)[i]].clear();
  }
  ClauseRef to = first_learned_;
  size_t kept = 0;
  for (ClauseRef from : learned_) {
    const Span<Lit> lits = literals(from);
    bool is_reason = false;
    for (int i : {0, 1}) {
      Origin& origin = origins_[var_of(lits[i])];
      if (value(lits[i]) > 0 && origin.reason == from) origin.reason = to, is_reason = true;
    }
    if (arena_[from + 1] & kDoomed && !is_reason) continue;
    arena_[from + 1] &= ~(kUsed | kDoomed);
    if (to != from) std::copy(&arena_[from], lits.end(), &arena_[to]);
    watch(learned_watches_, to);
    learned_[kept++] = to;
    to += kHeader + ClauseRef(lits.size());
  }
  ticks += arena_.size() - first_learned_;
  learned_.resize(kept);
  arena_.resize(to);
}

}  // namespace cofactor
