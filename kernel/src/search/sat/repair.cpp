// The second branch of a split mostly has a solution close to the first one's. So the solver
// decides only variables of clauses that the changes to the witness have broken, and a question
// costs as much as the change, not as much as the component.
#include <algorithm>

#include "search/sat/solver.hpp"

namespace cofactor {

// Returns a literal that mends a broken clause, or kNoLit if the assignment, with the witness for
// the open variables, is a solution. Propagation has mended the binary clauses.
Lit Solver::next_repair() {
  const auto holds = [&](Lit lit) { return value(lit) > 0 || (value(lit) == 0 && witness(lit)); };
  for (; repaired_ < trail().size(); ++repaired_) {
    const Lit falsified = negated(trail()[repaired_]);
    if (!witness(falsified)) continue;
    ticks += ternaries(falsified).size() + 4 * long_occurrences_[falsified].size();
    for (const Ternary& ternary : ternaries(falsified)) {
      if (!holds(ternary.first) && !holds(ternary.second)) return ternary.first;
    }
    for (ClauseRef clause : long_occurrences_[falsified]) {
      const Span<Lit> lits = literals(clause);
      // The first literal is watched, so it is open.
      if (std::none_of(lits.begin(), lits.end(), holds)) return lits[0];
    }
  }
  return kNoLit;
}

}  // namespace cofactor
