// Gives each variable its priority from a tree decomposition of the formula, so that the search
// assigns small separators first and the formula falls apart (Huang and Darwiche; Korhonen and
// Järvisalo, sharpSAT-TD).
#pragma once

#include <cmath>

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

struct Shape {
  uint32_t width = 0;
  double cost = INFINITY;        // a bound on the number of splits
  std::vector<Var> elimination;  // from the leaves of the tree to its root
};

// Tries up to `tries` decompositions, and returns the shape of the best. One follows `path`, or
// if that is empty the numbers.
Shape order_variables(Plan& plan, unsigned tries, Span<const Var> path, Effort& effort);

}  // namespace cofactor
