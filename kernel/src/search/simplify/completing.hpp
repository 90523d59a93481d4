// Works out how the rows of a plan's graph are completed.
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// Gives the plan its completion, unless it shows just the `wanted` variables. The plan must have
// been made from this formula, now or earlier. Each of the `parities` defines its first variable,
// which the formula has only fixed. The lists are by the file's numbers.
void add_completion(Plan& plan, const WorkingFormula& formula, const std::vector<Var>& wanted,
                    const Clauses& parities);

}  // namespace cofactor
