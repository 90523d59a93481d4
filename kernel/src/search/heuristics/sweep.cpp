#include "search/heuristics/sweep.hpp"

#include <algorithm>

namespace cofactor {

Sweep::Sweep(const Plan& plan, const Propagator& assignment, Components& components)
    : plan_(plan), assignment_(assignment), components_(components) {
  if (plan.branching != Branching::kSweep) return;
  sweep_of_.resize(plan.size());
  if (!plan.lazy) return;
  is_new_.resize(plan.size());
  occurrences_ = Lists<uint32_t>::gather(2 * size_t(plan.size()), [&](auto add) {
    for (uint32_t id = 0; id < components.long_clauses().size(); ++id) {
      for (Lit lit : components.long_clauses()[id]) add(lit, id);
    }
  });
}

void Sweep::begin(const Component& component) {
  ++sweeps_;
  const auto place = [&](Var v) { return std::pair(plan_.variables[v].role == Role::kHidden, v); };
  const Span<Var> variables = components_.variables_to_reorder(component);
  std::sort(variables.begin(), variables.end(), [&](Var a, Var b) { return place(a) < place(b); });
  for (Var v : variables) sweep_of_[v] = sweeps_;
}

Component Sweep::step(const Component& parent, uint64_t sweep) {
  Component rest = parent;
  const Span<const Lit> assigned = assignment_.top_level();
  for (Lit lit : assigned) {
    if (!covers(var_of(lit), sweep)) continue;
    rest.shown -= plan_.variables[var_of(lit)].role == Role::kShown;
    rest.key += plan_.lazy ? -components_.key_of_variable(var_of(lit)) : key_of_assigning(lit);
  }
  if (plan_.lazy) rest.key -= key_of_satisfied(assigned, sweep);
  while (rest.variables.size() > 0 &&
         !assignment_.is_open(components_.variables(rest.variables)[0])) {
    ++rest.variables.begin;
  }
  components_.ticks += 60 + 2 * assigned.size();  // mostly the wait for the cache's memory
  return rest;
}

// A clause leaves with the first of its true literals to be met, unless one was true before.
Key Sweep::key_of_satisfied(Span<const Lit> assigned, uint64_t sweep) {
  Key key = 0;
  uint64_t work = 0;
  for (Lit lit : assigned) is_new_[var_of(lit)] = true;
  for (Lit lit : assigned) {
    if (!covers(var_of(lit), sweep)) continue;
    is_new_[var_of(lit)] = false;
    const auto was_true = [&](Lit other) {
      return assignment_.value(other) > 0 && other != lit && !is_new_[var_of(other)];
    };
    for (uint32_t id : occurrences_[lit]) {
      const Span<const Lit> clause = components_.long_clauses()[id];
      if (std::none_of(clause.begin(), clause.end(), was_true))
        key += components_.key_of_clause(id);
      work += 2 + clause.size() / 2;
    }
  }
  for (Lit lit : assigned) is_new_[var_of(lit)] = false;
  components_.ticks += work;
  return key;
}

}  // namespace cofactor
