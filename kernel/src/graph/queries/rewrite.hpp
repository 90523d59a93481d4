// Passes that copy the nodes below a root into another graph, changing them on the way. Each takes
// time in step with those nodes, and returns the new root.
#pragma once

#include "base/literal.hpp"
#include "graph/core/graph.hpp"

namespace cofactor {

// Keeps the solutions that have all these literals, which are over columns.
NodeId condition(const Graph& from, NodeId root, Column columns, Span<const Lit> literals,
                 Graph& to);

// These two need a graph with no recipes.

// Turns each leaf into decisions, and drops the free variables: the result is not smooth.
NodeId literals_only(const Graph& from, NodeId root, Graph& to);

// A graph whose rows are disjoint cubes that cover the solutions. Bit `open + column` of a row
// says that the cube leaves the column open. It is not smooth, and is only good for listing.
NodeId cubes(const Graph& from, NodeId root, Column open, Graph& to);

}  // namespace cofactor
