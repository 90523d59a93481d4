// Finds the variables that are equal in every solution, by partition refinement: each solution
// splits the classes, and the solver is asked for one that tells a member from its class's first.
#pragma once

#include "cover/solver.hpp"

namespace cofactor::cover {

// The first class has those that are always true, and the second those that are always false.
// There are no classes if there is no solution.
std::vector<std::vector<Var>> equivalence_classes(Span<const Var> shown, Solver& solver,
                                                  Clock& clock);

}  // namespace cofactor::cover
