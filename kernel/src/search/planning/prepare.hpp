// Makes a job's plan, and with it chooses the strategy of the search.
//
// Each strategy is tens of times faster than the others somewhere: checked branches on circuits and
// planning, lookahead on random formulas, fail-first on puzzles, a sweep on grids and permutations.
// Short trial searches show which kind a formula is. They are measured in ticks, so they repeat.
//
// While the job still looks long, planning goes on in rounds of doubling length: it simplifies more
// deeply, orders the variables again, tries to count from the bottom up, and lets the new plans
// race the old. All that comes before the first task, since tasks and rows belong to their plan.
//
// A count and a list have the same plan. But a graph is quickest to read if it spells everything
// out, so a list first sees whether its formula is easy enough for that.
#pragma once

#include "search/planning/problem.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

Plan prepare(const Problem& problem, const Settings& settings, const Caller& caller);

}  // namespace cofactor
