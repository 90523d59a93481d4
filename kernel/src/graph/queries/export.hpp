// Writes a graph as the .nnf text of d4 (Lagniez and Marquis), which other tools read.
#pragma once

#include <functional>
#include <string_view>

#include "graph/core/graph.hpp"

namespace cofactor {

using Write = std::function<void(std::string_view)>;

void export_d4(const Graph& graph, NodeId root, const Columns& columns, const Write& write);

}  // namespace cofactor
