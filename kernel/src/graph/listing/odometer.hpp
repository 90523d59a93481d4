// Lists the solutions of a graph in its order, from any place in it, in memory that follows the
// graph's depth.
#pragma once

#include <memory>

#include "graph/core/counts.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

std::unique_ptr<Rows> list_rows(const Graph& graph, NodeId root, size_t words);

// From solution number `offset`, which is below the root's count.
std::unique_ptr<Rows> list_rows(const Graph& graph, NodeId root, size_t words, const Counts& counts,
                                Natural offset);

}  // namespace cofactor
