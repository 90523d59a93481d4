#include "cover/component.hpp"

namespace cofactor::cover {
namespace {

// Each clause has its variables once.
Clauses open_clauses(const Clauses& clauses, const Solver& solver) {
  Clauses open;
  std::vector<Lit> lits;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    lits.clear();
    for (Lit lit : clauses[i]) {
      if (!solver.is_false(lit)) lits.push_back(lit);
    }
    std::sort(lits.begin(), lits.end());
    lits.erase(std::unique(lits.begin(), lits.end()), lits.end());
    const auto are_opposite = [](Lit a, Lit b) { return a == negated(b); };
    if (std::adjacent_find(lits.begin(), lits.end(), are_opposite) == lits.end() &&
        std::none_of(lits.begin(), lits.end(), [&](Lit lit) { return solver.is_true(lit); })) {
      open.add(lits);
    }
  }
  return open;
}

}  // namespace

Lists<uint32_t> Component::occurrences() const {
  return Lists<uint32_t>::gather(2 * external.size(), [&](auto add) {
    for (uint32_t i = 0; i < clauses.size(); ++i) {
      for (Lit lit : clauses[i]) add(lit, i);
    }
  });
}

void Component::load_into(Solver& solver) const {
  for (uint32_t i = 0; i < clauses.size(); ++i) solver.add(clauses[i]);
}

std::vector<Component> components_of(Var variables, const Clauses& clauses, Lits shown,
                                     Clock& clock) {
  Solver solver(variables, clock);
  for (uint32_t i = 0; i < clauses.size(); ++i, clock.look()) solver.add(clauses[i]);
  if (solver.is_refuted()) return {};
  const Clauses open = open_clauses(clauses, solver);

  std::vector<Var> parent(variables + 1);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Lit lit) {
    Var v = var_of(lit);
    while (parent[v] != v) v = parent[v] = parent[parent[v]];
    return v;
  };
  for (uint32_t i = 0; i < open.size(); ++i) {
    for (Lit lit : open[i]) parent[root(lit)] = root(open[i][0]);
  }

  std::vector<Component> components;
  std::vector<size_t> number(variables + 1);  // of a root's component, from 1
  std::vector<Lit> local(2 * parent.size());
  const auto enter = [&](Component& component, Lit lit) {
    local[lit] = make_lit(Var(component.external.size()), false);
    local[negated(lit)] = negated(local[lit]);
    component.external.push_back(lit);
  };
  for (Lit lit : shown) {
    if (solver.is_true(lit) || solver.is_false(lit)) continue;
    if (!number[root(lit)]) components.emplace_back(), number[root(lit)] = components.size();
    Component& component = components[number[root(lit)] - 1];
    enter(component, lit);
    ++component.shown;
  }
  std::vector<Lit> lits;
  for (uint32_t i = 0; i < open.size(); ++i) {
    if (!number[root(open[i][0])]) continue;
    Component& component = components[number[root(open[i][0])] - 1];
    lits.clear();
    for (Lit lit : open[i]) {
      if (!local[lit]) enter(component, lit);
      lits.push_back(local[lit]);
    }
    component.clauses.add(lits);
  }
  return components;
}

}  // namespace cofactor::cover
