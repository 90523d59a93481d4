// Puts the variables in a row so that little has to be remembered at any place in it: a narrow path
// decomposition, from the structure alone. A grid is taken line by line however it is numbered.
#pragma once

#include <cmath>

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

struct Path {
  std::vector<Var> order;
  double cost = INFINITY;  // an estimate of the sub-formulas that a sweep in this order meets
  bool is_given = true;    // it is the order of the variables' numbers
};

// The best path of each kind that was tried, the narrowest first. The order of the numbers counts
// as that unless another is clearly narrower.
std::vector<Path> narrow_paths(const Plan& plan, Effort& effort);

// The same formula, with `order[i]` as its variable i.
Plan renumbered(const Plan& plan, Span<const Var> order);

}  // namespace cofactor
