// Finds clauses that make one variable a function of others: an AND or OR of any width, or any
// gate of a few inputs, such as a parity or a multiplexer (Eén and Biere; Lagniez and Marquis).
#pragma once

#include <functional>

#include "search/simplify/clause_set.hpp"

namespace cofactor {

// The gate's clauses, in rising order, or none. All its inputs pass `may_be_input`.
std::vector<ClauseSet::Id> find_gate(ClauseSet& clauses, Var output,
                                     const std::function<bool(Var)>& may_be_input, Effort& effort);

}  // namespace cofactor
