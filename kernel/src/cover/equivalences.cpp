#include "cover/equivalences.hpp"

#include <algorithm>

namespace cofactor::cover {

std::vector<std::vector<Var>> equivalence_classes(Span<const Var> shown, Solver& solver,
                                                  Clock& clock) {
  if (!solver.solve({})) return {};
  // The first `proved` of a class are known to be equal: to its constant, or else to one another.
  std::vector<std::vector<Var>> classes(2);
  std::vector<size_t> proved(2);
  for (Var v : shown) classes[solver.row[v]].push_back(v);

  const auto split = [&](size_t from) {
    for (size_t i = from, size = classes.size(); i < size; ++i) {
      std::vector<Var>& members = classes[i];
      const size_t value = i < 2 ? i : solver.row[members[0]];
      const auto stays = [&](Var v) { return solver.row[v] == value; };
      const auto end = std::stable_partition(members.begin() + proved[i], members.end(), stays);
      clock.spend(4 * members.size());
      if (end == members.end()) continue;
      std::vector<Var> others(end, members.end());
      members.erase(end, members.end());
      classes.push_back(std::move(others));
      proved.push_back(1);
    }
  };

  Random random(0);
  std::vector<Lit> wishes;
  const auto refute = [&](size_t i, std::vector<Lit> needed) {
    const auto push = [&](Lit lit) { return solver.push(lit); };
    const bool may_hold = std::all_of(needed.begin(), needed.end(), push);
    solver.undo(0);
    clock.look();
    if (!may_hold) return true;
    // One solution should tell many apart, so the others are wished to differ from the last one.
    wishes.clear();
    for (size_t k = i; k < classes.size(); ++k) {
      for (size_t m = proved[k]; m < classes[k].size(); ++m) {
        if (k < 2 || random.below(2)) {
          wishes.push_back(make_lit(classes[k][m], k < 2 ? !k : random.below(4) == 0));
        }
      }
    }
    if (*solver.search(needed, wishes, 1, 10, kNever)) {
      solver.undo(0);
      split(i);
      return false;
    }
    solver.undo(0);
    for (Lit& lit : needed) lit = negated(lit);
    solver.add(needed);
    return true;
  };

  for (size_t i = 0; i < classes.size(); ++i) {
    while (proved[i] < classes[i].size()) {
      const Lit lit = make_lit(classes[i][proved[i]], false),
                first = make_lit(classes[i][0], false);
      const bool is_equal =
          i < 2 ? refute(i, {i ? lit : negated(lit)})
                : refute(i, {lit, negated(first)}) && refute(i, {first, negated(lit)});
      proved[i] += is_equal;
    }
  }
  return classes;
}

}  // namespace cofactor::cover
