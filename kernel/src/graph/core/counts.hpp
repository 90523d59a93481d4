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
        limbs_(graph.arena()),
        ends_(large_.size() + 1, graph.arena()) {
    Pulse pulse;
    for (size_t i = large_.size(); i-- > 0;) {
      const Natural count = from_children(large_[i]);
      limbs_.insert(limbs_.end(), count.limbs().begin(), count.limbs().end());
      ends_[i] = limbs_.size();
      pulse(count.length());
    }
  }

  Natural operator[](NodeId node) const {
    if (graph_.count(node) != kMany) return graph_.count(node);
    const size_t i = large_.index(node);
    return Natural(Natural::Limbs(&limbs_[ends_[i + 1]], ends_[i] - ends_[i + 1]));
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
  Natural from_children(NodeId node) const {
    if (graph_.kind(node) == Kind::kRecipe) return graph_.recipe(node).count();
    if (graph_.kind(node) == Kind::kOr) {
      Natural sum;
      for (NodeId child : graph_.children(node)) sum += (*this)[child];
      return sum;
    }
    std::vector<Natural> factors;
    for (NodeId child : graph_.children(node)) factors.push_back((*this)[child]);
    Natural product = Natural::product(std::move(factors));
    product <<= graph_.term(node).free.size();
    return product;
  }

  const Graph& graph_;
  Reach large_;
  // One count after another, since a Natural would keep its limbs outside the arena.
  Array<uint64_t> limbs_;
  Array<size_t> ends_;
};

}  // namespace cofactor
