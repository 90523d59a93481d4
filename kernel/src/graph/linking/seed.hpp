// A seed is one solution of a task that was known before the task ran. These keep it from being
// listed a second time when the task finds it again.
#pragma once

#include <vector>

#include "graph/core/graph.hpp"

namespace cofactor {

class Seeds {
 public:
  explicit Seeds(Graph& graph) : graph_(graph) {}
  void resize(Column columns) { value_.resize(columns); }

  // A seed is an and-node of literals alone, over the same variables as `node`.
  bool contains(NodeId node, NodeId seed) { return !satisfied(node, seed).empty(); }
  NodeId without(NodeId node, NodeId seed);

 private:
  // A set of solutions, cut into the seed's part of it and all the others.
  struct Cut {
    NodeId seed, others;
  };

  std::vector<NodeId> satisfied(NodeId root, NodeId seed);
  bool agrees(NodeId node) const;
  uint64_t seed_bit(Leaf leaf, uint32_t index) const;
  Cut cut_leaf(Leaf leaf);
  Cut times(Cut cut, Cut factor, NodeId whole_factor);

  Graph& graph_;
  std::vector<bool> value_;  // of each column, in the seed
};

}  // namespace cofactor
