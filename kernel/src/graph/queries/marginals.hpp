// How many solutions set each column, for all columns in one pass from the root down. This is
// Darwiche's differentiation of a d-DNNF, in exact integers.
#pragma once

#include <vector>

#include "graph/core/counts.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

std::vector<Natural> marginals(const Graph& graph, NodeId root, const Counts& counts,
                               Column columns);

// The same of the next `most` rows at most, one by one. Returns how many those were.
size_t count_ones(Rows& rows, size_t most, std::vector<uint64_t>& totals);

}  // namespace cofactor
