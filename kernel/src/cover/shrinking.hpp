// Makes a complete cover smaller by local search: drop a row, and move what only it held into the
// others (Zhao and others, CAmpactor). Weights on the combinations keep it from going in circles.
#pragma once

#include "base/lists.hpp"
#include "cover/losses.hpp"

namespace cofactor::cover {

// Replaces `best` by each smaller cover that it finds. `clauses` are those that the solver has.
// The first `kept` rows stay as they are.
void shrink(std::vector<Row>& best, size_t kept, const std::vector<Var>& shown, size_t strength,
            const Lists<Lit>& clauses, Solver& solver, Random& random, Clock& clock);

}  // namespace cofactor::cover
