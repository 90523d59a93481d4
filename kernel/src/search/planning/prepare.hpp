// Makes a job's plan, and with it chooses the strategy of the search.
//
// Each strategy is tens of times faster than the others somewhere: checked branches on circuits and
// planning, lookahead on random formulas, fail-first on puzzles, a sweep on grids and permutations.
// Short trial searches show which kind a formula is. They are measured in ticks, so they repeat.
//
// While the job still looks long, planning goes on in rounds of doubling length: it simplifies more
// deeply, orders the variables again, tries to count from the bottom up, and lets the new plans
// race the old. All that comes before the first task, since tasks and rows belong to their plan.
#pragma once

#include "search/settings/settings.hpp"
#include "search/simplify/working_formula.hpp"

namespace cofactor {

Plan prepare(WorkingFormula formula, const Settings& settings, const Caller& caller);

}  // namespace cofactor
