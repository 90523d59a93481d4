// A formula while it is being prepared. Every step keeps its solutions over the shown variables,
// or in a count-only job their number.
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
  // Such a variable must stay shown, unless its weights go to another.
  bool is_weighted(Var v) const { return weights && weights->pairs.count(external[v]); }

  // Propagates the unit clauses, and takes their variables out.
  void propagate_units();
  // Without priorities.
  Plan to_plan() const;

  // A variable that was taken out is hidden and in no clause.
  std::vector<Role> roles;
  std::vector<Var> external;
  Clauses clauses;
  std::vector<Lit> fixed;
  std::vector<Var> free;
  std::optional<Weights> weights;
  // Where the last rounds of probing and of vivification stopped.
  uint32_t next_variable = 0, next_clause = 0;
};

}  // namespace cofactor
