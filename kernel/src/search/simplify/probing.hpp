// Steps that try assignments to see what follows. They keep the formula equivalent, so they serve
// listing as well as counting (Lagniez and Marquis, Preprocessing for propositional model
// counting).
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// Fixes the backbone: the literals that hold in every solution.
void fix_backbone(WorkingFormula& formula, Effort& effort);

// Adds the two binary clauses of each equivalence that propagation shows, as a gate for elimination
// to find, and fixes what both values of a variable imply.
void find_equivalences(WorkingFormula& formula, Effort& effort);

// Shortens each clause to the literals that propagation needs (Piette, Hamadi and Saïs).
void vivify(WorkingFormula& formula, Effort& effort);

}  // namespace cofactor
