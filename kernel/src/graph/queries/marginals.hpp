// How many solutions set each column, for all columns in one pass from the root down. This is
// Darwiche's differentiation of a d-DNNF, in exact integers.
#pragma once

#include <vector>

#include "graph/core/counts.hpp"

namespace cofactor {

std::vector<Natural> marginals(const Graph& graph, NodeId root, const Counts& counts,
                               Column columns);

}  // namespace cofactor
