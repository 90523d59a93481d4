// Writes the rows of a small node whose solutions share little, so that it is nearly a tree.
//
// There each row costs several nodes, and most of a node's time goes to mispredicted branches. So
// this walk keeps the row in registers, and sets literals without a branch on their number.
#pragma once

#include <functional>
#include <memory>

#include "graph/core/graph.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

class TreeWalk {
 public:
  // Turns the one row at the pointer into a row for each solution of the node.
  using Write = std::function<void(NodeId, Word*)>;

  // Null if the rows are too wide for registers.
  static std::unique_ptr<TreeWalk> make(const Graph& graph, size_t words, size_t most_rows);

  virtual ~TreeWalk() = default;

  // A `Write` for a node of at most `most_rows`. It leaves products and large leaves to `other`,
  // which must not call it.
  virtual void write(NodeId node, Word* out, const Write& other) = 0;
};

}  // namespace cofactor
