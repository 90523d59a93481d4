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
  std::vector<Var> middle;       // the bag that the search assigns first
  bool is_narrowed = false;      // it is narrower than the orders that it began with
};

enum class Care {
  kLeast,  // one run of min-fill, and the given orders
  kUsual,  // a few runs, and narrowing, unless the formula is wide
  kMost,   // narrowing in any case, and with more effort while it gains
};

// Returns the shape of the best decomposition that it finds. It also tries to eliminate in each of
// the `orders`; an empty one is that of the numbers.
Shape order_variables(Plan& plan, Care care, const std::vector<std::vector<Var>>& orders,
                      Effort& effort);

// The plan's variables, in the order that a list of external numbers gives them.
std::vector<Var> order_by_names(const Plan& plan, Span<const Var> externals);

}  // namespace cofactor
