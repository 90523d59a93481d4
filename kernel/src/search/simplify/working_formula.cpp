#include "search/simplify/working_formula.hpp"

#include <algorithm>

#include "base/bytes.hpp"
#include "search/sat/propagator.hpp"

namespace cofactor {
namespace {

constexpr Var kUnused = ~Var(0);

}  // namespace

WorkingFormula::WorkingFormula(Var declared, Span<const int32_t> literals,
                               const std::vector<bool>& shown) {
  require(literals.empty() || literals[literals.size() - 1] == 0, "the last clause is not closed");
  std::vector<Var> internal(size_t(declared) + 1, kUnused);
  for (int32_t literal : literals) {
    require(std::abs(int64_t(literal)) <= declared, "a literal is out of range");
    internal[std::abs(literal)] = 0;
  }
  for (Var v = 1; v <= declared; ++v) {
    if (internal[v] != kUnused) {
      internal[v] = size();
      external.push_back(v);
      roles.push_back(shown[v] ? Role::kShown : Role::kHidden);
    } else if (shown[v]) {
      free.push_back(v);
    }
  }
  pinned.resize(size());

  std::vector<Lit> clause;
  for (int32_t literal : literals) {
    if (literal != 0) {
      clause.push_back(make_lit(internal[std::abs(literal)], literal < 0));
      continue;
    }
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    const auto opposite = [](Lit a, Lit b) { return a == negated(b); };
    if (std::adjacent_find(clause.begin(), clause.end(), opposite) == clause.end()) {
      clauses.add(clause);
    }
    clause.clear();
  }
}

std::vector<Var> WorkingFormula::used_variables() const {
  std::vector<bool> is_used(size());
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    for (Lit lit : clauses[i]) is_used[var_of(lit)] = true;
  }
  std::vector<Var> used;
  for (Var v = 0; v < size(); ++v) {
    if (is_used[v]) used.push_back(v);
  }
  return used;
}

void WorkingFormula::weigh(Weights given) {
  for (Var v = 0; v < size(); ++v) pinned[v] = pinned[v] || given.pairs.count(external[v]);
  weights = std::move(given);
}

void WorkingFormula::pass_on(Var v, Lit twin) {
  pinned[var_of(twin)] = true;
  if (!weights || !weights->pairs.count(external[v])) return;
  weights->merge(make_lit(external[v], false), make_lit(external[var_of(twin)], is_negative(twin)));
}

void WorkingFormula::note_removed(Lit witness, Span<const Lit> clause) {
  if (!removed) return;
  std::vector<Lit> step(clause.begin(), clause.end());
  std::iter_swap(step.begin(), std::find(step.begin(), step.end(), witness));
  removed->add(step);
}

void WorkingFormula::propagate_units() {
  bool has_units = false;
  for (uint32_t i = 0; i < clauses.size(); ++i) has_units |= clauses[i].size() <= 1;
  if (!has_units) return;

  const Propagator assignment(size(), clauses);
  const Clauses before = std::exchange(clauses, {});
  if (!assignment.consistent()) return clauses.add(Span<const Lit>());
  for (Lit lit : assignment.trail()) {
    note_removed(lit, {&lit, 1});
    if (std::exchange(roles[var_of(lit)], Role::kHidden) == Role::kShown) {
      fixed.push_back(make_lit(external[var_of(lit)], is_negative(lit)));
    }
  }
  std::vector<Lit> clause;
  for (uint32_t i = 0; i < before.size(); ++i) {
    clause.clear();
    bool satisfied = false;
    for (Lit lit : before[i]) {
      satisfied |= assignment.value(lit) > 0;
      if (assignment.value(lit) == 0) clause.push_back(lit);
    }
    if (!satisfied) clauses.add(clause);
  }
}

Plan WorkingFormula::to_plan() const {
  Plan plan;
  plan.fixed = fixed;
  plan.free = free;
  plan.weights = weights;
  plan.removed = removed ? removed->size() : 0;
  std::vector<Var> renamed(size(), kUnused);
  for (Var v : used_variables()) renamed[v] = 0;
  for (Var v = 0; v < size(); ++v) {
    if (renamed[v] != kUnused) {
      renamed[v] = plan.size();
      plan.variables.push_back({roles[v], external[v], 0});
    } else if (roles[v] == Role::kShown) {
      plan.free.push_back(external[v]);
    }
  }
  std::vector<Lit> clause;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    clause.clear();
    for (Lit lit : clauses[i]) clause.push_back(make_lit(renamed[var_of(lit)], is_negative(lit)));
    plan.clauses.add(clause);
  }
  return plan;
}

}  // namespace cofactor
