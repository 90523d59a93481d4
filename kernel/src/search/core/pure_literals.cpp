// A hidden variable that has only one sign in what is left of the formula can take that value: no
// solution over the shown variables is lost (Davis and Putnam's pure literal). Its clauses go, so
// the rest falls apart sooner and is more often in the cache. It is the cheapest case of Lagniez,
// Marquis and Biere's dynamic blocked clause elimination.
#include "search/core/search.hpp"

namespace cofactor {

// Needs the branch to have just been split. Returns whether it must be split again.
bool Search::assign_pure_literals(const Frame& frame) {
  const size_t before = solver_.trail().size();
  for (const Component& part : Span<const Component>(parts_).from(frame.parts_begin)) {
    const bool is_settled = frame.checked && part.shown == 0;
    if (is_settled || part.variables.size() <= leaves_.n0()) continue;
    components_.ticks += part.variables.size();
    for (Var v : components_.variables(part.variables)) {
      const bool only_negative = components_.weight(make_lit(v, false)) == 0;
      if (!only_negative && components_.weight(make_lit(v, true)) > 0) continue;
      if (plan_.variables[v].role != Role::kHidden) continue;
      solver_.assign(make_lit(v, only_negative));
      if (frame.checked) solver_.set_witness(make_lit(v, only_negative));
    }
  }
  if (solver_.trail().size() == before) return false;
  pure_literals_ += solver_.trail().size() - before;

  // Among the given clauses this only moves watches. Learned ones could find a conflict.
  const bool used_learned = solver_.uses_learned();
  solver_.use_learned(false);
  const ClauseRef conflict = solver_.propagate();
  ASSERT(conflict == kNoClause);
  solver_.use_learned(used_learned);
  return true;
}

}  // namespace cofactor
