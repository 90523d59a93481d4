#include "search/simplify/clause_set.hpp"

#include <algorithm>
#include <optional>

namespace cofactor {
namespace {

constexpr Lit kNoClash = ~Lit(0);

uint64_t signature_of(Span<const Lit> clause) {
  uint64_t signature = 0;
  for (Lit lit : clause) signature |= uint64_t(1) << var_of(lit) % 64;
  return signature;
}

// If `large` has all of `small`, with at most one literal negated: that literal or kNoClash.
std::optional<Lit> near_subset(Span<const Lit> small, Span<const Lit> large) {
  Lit clash = kNoClash;
  const Lit* next = large.begin();
  for (Lit lit : small) {
    while (next != large.end() && var_of(*next) < var_of(lit)) ++next;
    if (next == large.end() || var_of(*next) != var_of(lit)) return std::nullopt;
    if (*next == lit) continue;
    if (clash != kNoClash) return std::nullopt;
    clash = *next;
  }
  return clash;
}

}  // namespace

ClauseSet::ClauseSet(Var variables, const Clauses& clauses, Effort& effort)
    : holding_(2 * size_t(variables)), counts_(holding_.size()), effort_(effort) {
  std::vector<Lit> sorted;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    sorted.assign(clauses[i].begin(), clauses[i].end());
    std::sort(sorted.begin(), sorted.end());
    add(sorted);
  }
}

const std::vector<ClauseSet::Id>& ClauseSet::holding(Lit lit) {
  std::vector<Id>& ids = holding_[lit];
  effort_.spend(ids.size());
  if (ids.size() > counts_[lit]) {
    const auto is_removed = [&](Id id) { return entries_[id].removed; };
    ids.erase(std::remove_if(ids.begin(), ids.end(), is_removed), ids.end());
  }
  return ids;
}

void ClauseSet::add(Span<const Lit> sorted) {
  if (sorted.empty()) {
    refuted_ = true;
    return;
  }
  for (Lit lit : sorted) {
    holding_[lit].push_back(Id(entries_.size()));
    ++counts_[lit];
  }
  entries_.push_back({literals_.size(), uint32_t(sorted.size()), false, signature_of(sorted)});
  literals_.insert(literals_.end(), sorted.begin(), sorted.end());
  effort_.spend(5 * sorted.size());
}

void ClauseSet::remove(Id id) {
  entries_[id].removed = true;
  for (Lit lit : (*this)[id]) --counts_[lit];
}

bool ClauseSet::is_subsumed(Span<const Lit> sorted) {
  const uint64_t signature = signature_of(sorted);
  for (Lit lit : sorted) {
    for (Id id : holding(lit)) {
      if (entries_[id].signature & ~signature || (*this)[id][0] != lit) continue;
      if (near_subset((*this)[id], sorted) == kNoClash) return true;
    }
  }
  return false;
}

void ClauseSet::subsume() {
  for (; subsumed_up_to_ < entries_.size() && effort_.is_left(); ++subsumed_up_to_) {
    if (!entries_[subsumed_up_to_].removed) subsume_with(subsumed_up_to_);
  }
}

void ClauseSet::subsume_with(Id id) {
  const auto by_rarity = [&](Lit a, Lit b) {
    return counts_[a] + counts_[negated(a)] < counts_[b] + counts_[negated(b)];
  };
  const Lit rarest = *std::min_element((*this)[id].begin(), (*this)[id].end(), by_rarity);
  Clauses shortened;
  std::vector<Lit> clause;
  for (Lit lit : {rarest, negated(rarest)}) {
    for (Id other : holding(lit)) {
      if (other == id || entries_[id].signature & ~entries_[other].signature) continue;
      effort_.spend(entries_[other].size);
      const std::optional<Lit> clash = near_subset((*this)[id], (*this)[other]);
      if (!clash) continue;
      remove(other);
      if (*clash == kNoClash) continue;
      clause.assign((*this)[other].begin(), (*this)[other].end());
      clause.erase(std::find(clause.begin(), clause.end(), *clash));
      shortened.add(clause);
    }
  }
  for (uint32_t i = 0; i < shortened.size(); ++i) add(shortened[i]);
}

Clauses ClauseSet::to_clauses() const {
  Clauses clauses;
  if (refuted_) clauses.add(Span<const Lit>());
  for (Id id = 0; id < entries_.size() && !refuted_; ++id) {
    if (!entries_[id].removed) clauses.add((*this)[id]);
  }
  return clauses;
}

}  // namespace cofactor
