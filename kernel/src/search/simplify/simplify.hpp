// Runs the steps that make a formula smaller: in what order, and with how much effort.
#pragma once

#include "search/settings/settings.hpp"
#include "search/simplify/working_formula.hpp"

namespace cofactor {

void simplify(WorkingFormula& formula, const Settings& settings, const ShouldStop& should_stop);

}  // namespace cofactor
