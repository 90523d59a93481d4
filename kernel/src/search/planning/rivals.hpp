// While one worker makes a job's plan, idle ones count by plans that it would pass over (a
// portfolio, as in ManySAT). Only a finished count is of use, so no task belongs to such a plan.
#pragma once

#include "search/settings/settings.hpp"
#include "search/simplify/working_formula.hpp"

namespace cofactor {

inline constexpr uint32_t kRivals = 2;

// Gives a plan that holds only the count, unless the time is up first. The rivals are numbered from
// 1, the most useful first.
Plan count_as_rival(WorkingFormula formula, uint32_t number, Settings settings,
                    const Caller& caller);

}  // namespace cofactor
