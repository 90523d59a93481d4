// Writes a graph as the .nnf text of d4 (Lagniez and Marquis), which other tools read.
#pragma once

#include <functional>
#include <string_view>

#include "graph/core/graph.hpp"

namespace cofactor {

using Write = std::function<void(std::string_view)>;

// The text has `declared` nodes already, and if it has any, the graph becomes more branches of its
// root. Returns how many it has then.
uint64_t export_d4(const Graph& graph, NodeId root, const Columns& columns, uint64_t declared,
                   const Write& write);

}  // namespace cofactor
