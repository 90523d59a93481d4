// Where k clauses with no literal in common draw on k groups of literals that exclude each other,
// each clause has one true literal and each group one of theirs; with more clauses there is no
// solution. Resolution needs exponential time to see either (Haken), and encoders often leave it
// unsaid.
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// Adds those clauses, which keeps the formula equivalent. Returns how many.
size_t fill_pigeonholes(WorkingFormula& formula);

}  // namespace cofactor
