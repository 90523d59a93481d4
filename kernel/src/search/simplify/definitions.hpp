// Finds variables that are functions of the shown ones. By Padoa's theorem, x is one if two copies
// of the formula that agree on the shown variables cannot differ on x (Lagniez, Lonca and Marquis,
// B+E; Soos and Meel, Arjun).
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// Gives the role kDefined to such hidden variables, so that the search may split on them.
void define_hidden(WorkingFormula& formula, Effort& effort);

// Gives it to shown variables that the other shown ones define, so that they may be eliminated. No
// variable may have the role before. The shown ones that are left are an independent support.
void define_shown(WorkingFormula& formula, Effort& effort);

}  // namespace cofactor
