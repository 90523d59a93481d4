// Components that need no splitting: a leaf of at most n0 variables, or a single clause.
#pragma once

#include <optional>

#include "search/components/components.hpp"
#include "search/components/table.hpp"
#include "search/records/builder.hpp"

namespace cofactor {

class Leaves {
 public:
  Leaves(const Plan& plan, const Propagator& assignment, const Components& components,
         Builder& builder, unsigned n0, bool vectors);

  // Uses the given clauses alone, so the value is exact whatever the other components hold.
  std::optional<Value> solve(const Component& component);

  unsigned n0() const { return n0_; }
  uint64_t ticks() const { return table_.ticks; }
  uint64_t solved = 0;

 private:
  Value by_table(const Component& component);
  std::optional<Value> as_clause(const Component& component);
  Value clause_over(Span<const Lit> literals);

  const Plan& plan_;
  const Propagator& assignment_;
  const Components& components_;
  Builder& builder_;
  const unsigned n0_;
  TruthTable table_;
  std::vector<uint32_t> bits_;  // a variable's bit in the present table
  std::vector<TruthTable::Clause> clauses_;
};

}  // namespace cofactor
