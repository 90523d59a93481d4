// The paper leaves the choice of X1 open. Here a variable scores for its clauses and its recent
// conflicts (VSADS; Sang, Beame and Kautz) and for its place in a tree decomposition (Korhonen and
// Järvisalo, sharpSAT-TD): once a small separator is assigned, C3 falls away.
#include "base/tune.hpp"
#include "search/search.hpp"

namespace cofactor {

Var Search::choose(const Component& component) {
  const double activity_weight = TUNE(ACT, 1.0);
  Var best = 0;
  double best_score = -1;
  for (Var v : components_.variables(component.variables)) {
    const Plan::Variable& variable = plan_.variables[v];
    if (variable.role == Role::kHidden && component.shown > 0) continue;
    const double score =
        components_.weight(v) + activity_weight * solver_.activity(v) + variable.priority / 16.0;
    // Ties go by number: equal choices in like components lead to equal sub-formulas.
    if (score > best_score || (score == best_score && v < best)) best = v, best_score = score;
  }
  components_.ticks += 2 * component.variables.size();
  return best;
}

}  // namespace cofactor
