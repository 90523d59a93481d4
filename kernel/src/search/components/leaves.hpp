// Components that need no splitting: a leaf of at most n0 variables, a single clause, or one
// that is narrow.
#pragma once

#include <optional>

#include "search/components/components.hpp"
#include "search/components/narrow_weights.hpp"
#include "search/components/table.hpp"
#include "search/records/builder.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

class Leaves {
 public:
  Leaves(const Plan& plan, const Propagator& assignment, const Components& components,
         Builder& builder, const Settings& settings);

  // Uses the given clauses alone, so the value is exact whatever the other components hold.
  std::optional<Value> solve(const Component& component);

  unsigned n0() const { return n0_; }
  uint64_t ticks() const { return table_.ticks + narrow_.ticks; }
  uint64_t solved = 0, solved_narrow = 0, recipes = 0;

 private:
  Value by_table(const Component& component);
  std::optional<Value> as_narrow(const Component& component);
  std::optional<Value> narrow_count(const Component& component);
  Value narrow_recipe(const NarrowTable::Problem& problem, Span<const Var> variables,
                      uint64_t count);
  std::optional<Value> narrow_rows(const Component& component);
  NarrowTable::Problem narrow_problem(const Component& component, Role last_hidden);
  template <class Clause>
  void gather(const Component& component, std::vector<Clause>& clauses);
  std::optional<Value> as_clause(const Component& component);
  Value clause_over(Span<const Lit> literals);

  const Plan& plan_;
  const Propagator& assignment_;
  const Components& components_;
  Builder& builder_;
  const Tuning& tuning_;
  const unsigned n0_;
  const bool tries_narrow_;
  TruthTable table_;
  NarrowTable narrow_;
  std::optional<NarrowWeights> narrow_weights_;
  std::vector<uint64_t> bits_;  // a variable's bit in the present table
  std::vector<TruthTable::Clause> clauses_;
  std::vector<NarrowTable::Clause> narrow_clauses_;
  // Components in a row that were too wide, for a count and for rows, by their size.
  uint32_t misses_[2][NarrowTable::kMaxVariables + 1] = {};
};

}  // namespace cofactor
