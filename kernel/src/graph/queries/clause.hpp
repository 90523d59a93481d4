// The solutions that satisfy a clause, in one pass. A node is split into its solutions that have
// some of the clause's literals, and those that have none.
#pragma once

#include "base/literal.hpp"
#include "graph/core/graph.hpp"

namespace cofactor {

// The clause is over columns. Returns the root in `to`.
NodeId satisfying(const Graph& from, NodeId root, Column columns, Span<const Lit> clause,
                  Graph& to);

}  // namespace cofactor
