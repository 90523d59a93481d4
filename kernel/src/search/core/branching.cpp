// The paper leaves the choice of X1 open. The plan names one of four rules.
#include "search/core/search.hpp"

namespace cofactor {
namespace {

template <class Score>
Var best_of(const Plan& plan, Span<const Var> variables, bool hidden_too, Score score_of) {
  Var best = 0;
  float best_score = -1;
  for (Var v : variables) {
    if (plan.variables[v].role == Role::kHidden && !hidden_too) continue;
    const float score = score_of(v);
    // Ties go by number: equal choices in like components lead to equal sub-formulas.
    if (score > best_score || (score == best_score && v < best)) best = v, best_score = score;
  }
  return best;
}

}  // namespace

// Returns the literal of the first branch, if there is no witness to follow.
Lit Search::choose(const Component& component, bool looked_ahead) {
  const Span<const Var> variables = components_.variables(component.variables);
  if (plan_.branching == Branching::kSweep) {
    if (!is_sweeping()) sweep_.begin(component);
    return make_lit(variables[0], false);
  }
  const bool hidden_too = component.shown == 0;
  components_.ticks += 2 * variables.size();
  const auto weight = [&](Var v, bool negative) {
    return float(components_.weight(make_lit(v, negative)));
  };

  if (looked_ahead) {
    const auto score = [&](Var v) { return lookahead_.score(v); };
    return lookahead_.likelier(best_of(plan_, variables, hidden_too, score));
  }
  Var best;
  if (plan_.branching == Branching::kFailFirst) {
    // Short clauses on both sides, so that both branches propagate (Jeroslow and Wang; Freeman).
    best = best_of(plan_, variables, hidden_too,
                   [&](Var v) { return (weight(v, false) + 1) * (weight(v, true) + 1); });
  } else {
    // Clauses and recent conflicts (VSADS; Sang, Beame and Kautz), and the tree (sharpSAT-TD).
    const float per_conflict = conflict_weight_.next(solver_.conflicts());
    best = best_of(plan_, variables, hidden_too, [&](Var v) {
      return weight(v, false) + weight(v, true) + per_conflict * float(solver_.activity(v)) +
             float(plan_.variables[v].priority) / Plan::kPriorityPerClause;
    });
  }
  // The value that propagates more has the smaller branch, and comes to solutions sooner.
  return make_lit(best, weight(best, false) > weight(best, true));
}

}  // namespace cofactor
