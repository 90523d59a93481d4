// Makes a job's plan, and with it chooses the strategy of the search.
//
// Each strategy is tens of times faster than the others somewhere: checked branches on circuits and
// planning, lookahead on random formulas, fail-first on puzzles, a sweep on grids and permutations.
// Short trial searches show which kind a formula is. They are measured in ticks, so they repeat.
#pragma once

#include "search/settings/settings.hpp"
#include "search/simplify/working_formula.hpp"

namespace cofactor {

Plan prepare(WorkingFormula formula, const Settings& settings, const ShouldStop& should_stop);

}  // namespace cofactor
