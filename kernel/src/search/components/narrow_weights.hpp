// Carries weights between the fast numbers of a weighted count and the doubles of a narrow table.
#pragma once

#include <optional>

#include "search/components/narrow_table.hpp"
#include "search/records/plan.hpp"

namespace cofactor {

class NarrowWeights {
 public:
  // Needs a plan with weights of the fast precision.
  explicit NarrowWeights(const Plan& plan);

  // Whether no product of these variables' weights can be too small for a double.
  bool are_in_range(Span<const Var> variables) const;
  // The packed count and weight, of a problem over these variables that `table` has just counted.
  Natural weigh(NarrowTable& table, const NarrowTable::Problem& problem, Span<const Var> variables,
                uint64_t count);

 private:
  // A variable's weights are these times 2^exponent. None that is not 0 is below 2^-range.
  struct Scaled {
    NarrowTable::Weight sides[2] = {{1, 0}, {1, 0}};  // if false, and if true
    int64_t exponent = 0, range = 0;
  };

  std::vector<Scaled> scaled_;
  std::vector<uint64_t> words_;
};

}  // namespace cofactor
