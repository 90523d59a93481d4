// A formula while it is being prepared. Its solutions over the shown variables always match those
// of the given formula one to one.
#pragma once

#include <vector>

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

struct WorkingFormula {
  // `literals` holds DIMACS clauses, each closed by 0. Only variables in a clause are kept.
  WorkingFormula(Var declared, Span<const int32_t> literals, const std::vector<bool>& shown);

  Var size() const { return Var(roles.size()); }
  std::vector<Var> used_variables() const;
  // Pins the variables that have weights.
  void weigh(Weights given);
  // For a variable that goes, and is always equal to this literal.
  void pass_on(Var v, Lit twin);
  // For a clause that goes, and that `witness` can always satisfy.
  void note_removed(Lit witness, Span<const Lit> clause);

  // Propagates the unit clauses, and takes their variables out.
  void propagate_units();
  // Without priorities, and without a completion.
  Plan to_plan() const;

  // A variable that was taken out is hidden and in no clause.
  std::vector<Role> roles;
  std::vector<Var> external;
  Clauses clauses;
  std::vector<Lit> fixed;
  std::vector<Var> free;
  std::optional<Weights> weights;
  // Such a variable must stay shown, unless one that is equal to it takes its place.
  std::vector<bool> pinned;
  // What the steps have removed, each clause with its witness first. A count keeps none.
  std::optional<Clauses> removed;
  // Where the last rounds of probing and of vivification stopped.
  uint32_t next_variable = 0, next_clause = 0;
};

}  // namespace cofactor
