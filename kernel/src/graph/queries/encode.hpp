// Writes a finished graph in the format of base/node.hpp, so that a linker reads it back with its
// solutions in the same order.
#pragma once

#include <functional>
#include <string>

#include "graph/core/graph.hpp"

namespace cofactor {

// Takes some nodes, their leaves, and the number that the next node will have.
using WriteNodes = std::function<void(std::string nodes, std::string leaves, NodeId end)>;

// Writes at least once, and about `bytes` at a time. Returns the root's new number.
NodeId encode(const Graph& graph, NodeId root, const Columns& columns, std::string_view completion,
              size_t bytes, const WriteNodes& write);

}  // namespace cofactor
