// Replaces a variable's clauses by their resolvents, where these are no more (Davis and
// Putnam; Eén and Biere, SatELite). That leaves the solutions over the other variables as they
// were. Their number also stays the same if the variable is a function of others that are counted
// (Lagniez, Lonca and Marquis, B+E), so whole circuits go that nothing constrains.
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// Eliminates variables that are not shown. With `shown_gates`, also shown ones that a gate defines
// by shown ones; then no variable may have the role kDefined.
// Each variable may leave `growth` more clauses than it had. One that is hidden and stays loses
// its blocked clauses. Returns how many those were.
size_t eliminate(WorkingFormula& formula, bool shown_gates, uint32_t growth, Effort& effort);

// The same for those variables alone that leave no clause: gates that nothing depends on. Once
// other steps have merged a gate with its neighbours, it is hard to find.
void eliminate_dangling(WorkingFormula& formula, bool shown_gates, Effort& effort);

}  // namespace cofactor
