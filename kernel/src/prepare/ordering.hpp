// Gives each variable its priority from a tree decomposition of the formula, so that the search
// assigns small separators first and the formula falls apart (Huang and Darwiche; Korhonen and
// Järvisalo, sharpSAT-TD).
#pragma once

#include "prepare/effort.hpp"
#include "prepare/plan.hpp"

namespace cofactor {

// Tries up to `tries` decompositions, and returns the width of the best.
uint32_t order_variables(Plan& plan, unsigned tries, Effort effort);

}  // namespace cofactor
