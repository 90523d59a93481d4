// What a plan is made for.
#pragma once

#include "search/simplify/working_formula.hpp"

namespace cofactor {

// The numbers are those of the file.
struct Problem {
  WorkingFormula formula;
  std::vector<Var> shown;  // rising
  std::optional<Weights> weights;
  // The variables above this one are hidden, and known to be functions of the shown ones.
  Var last_undefined = kVariableLimit;
  // Each defines its first variable, which the formula only fixes.
  Clauses parities;
};

}  // namespace cofactor
