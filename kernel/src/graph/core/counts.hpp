// The exact count of every node below a root. The graph knows those that fit a word.
#pragma once

#include <vector>

#include "base/natural.hpp"
#include "graph/core/reach.hpp"

namespace cofactor {

class Counts {
 public:
  Counts(const Graph& graph, NodeId root)
      : graph_(graph),
        large_(graph, root, [&](NodeId node) { return graph.count(node) == kMany; }),
        counts_(large_.size(), graph.arena()) {
    Pulse pulse;
    for (size_t i = large_.size(); i-- > 0; pulse(counts_[i].limbs().size())) {
      const NodeId node = large_[i];
      if (graph.kind(node) == Kind::kOr) {
        for (NodeId child : graph.children(node)) counts_[i] += (*this)[child];
      } else if (graph.kind(node) == Kind::kRecipe) {
        counts_[i] = graph.recipe(node).count();
      } else {
        std::vector<Natural> factors;
        for (NodeId child : graph.children(node)) factors.push_back((*this)[child]);
        counts_[i] = Natural::product(std::move(factors));
        counts_[i] <<= graph.term(node).free.size();
      }
    }
  }

  Natural operator[](NodeId node) const {
    return graph_.count(node) == kMany ? counts_[large_.index(node)] : graph_.count(node);
  }

  // The branch of an or-node that holds its solution number `rank`, which becomes the number
  // within that branch.
  uint32_t branch_of(NodeId node, Natural& rank) const {
    const Ids branches = graph_.children(node);
    uint32_t i = 0;
    for (; i + 1 < branches.size(); ++i) {
      const Natural count = (*this)[branches[i]];
      if (rank < count) break;
      rank -= count;
    }
    return i;
  }

 private:
  const Graph& graph_;
  Reach large_;
  Array<Natural> counts_;
};

}  // namespace cofactor
