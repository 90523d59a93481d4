// The nodes below a root, numbered densely, so that a pass over them can keep its values in an
// array and needs no recursion.
#pragma once

#include <vector>

#include "graph/core/graph.hpp"
#include "graph/core/pulse.hpp"

namespace cofactor {

class Reach {
 public:
  Reach(const Graph& graph, Ids roots) : Reach(graph, roots, [](NodeId) { return true; }) {}
  Reach(const Graph& graph, NodeId root) : Reach(graph, Ids(&root, 1)) {}
  template <class Wanted>
  Reach(const Graph& graph, NodeId root, Wanted wanted)
      : Reach(graph, Ids(&root, wanted(root)), wanted) {}

  // Goes only through the nodes that are wanted.
  template <class Wanted>
  Reach(const Graph& graph, Ids roots, Wanted wanted) : nodes_(graph.arena()) {
    if (roots.empty()) return;
    marks_.resize(*std::max_element(roots.begin(), roots.end()) / 64 + 1);
    before_.resize(marks_.size());
    for (NodeId root : roots) mark(root);
    Pulse pulse;
    for (size_t word = marks_.size(); word-- > 0;) {
      before_[word] = uint32_t(nodes_.size());
      for (uint64_t seen = 0; marks_[word] != seen; pulse()) {
        const int bit = 63 - __builtin_clzll(marks_[word] & ~seen);
        seen |= uint64_t(1) << bit;
        nodes_.push_back(NodeId(64 * word + bit));
        for (NodeId child : graph.children(nodes_.back())) {
          if (wanted(child)) mark(child);
        }
      }
    }
  }

  // The highest root is number 0, and a node comes before its children.
  size_t size() const { return nodes_.size(); }
  NodeId operator[](size_t i) const { return nodes_[i]; }
  size_t index(NodeId node) const {
    return before_[node / 64] + __builtin_popcountll(marks_[node / 64] >> node % 64 >> 1);
  }

 private:
  void mark(NodeId node) { marks_[node / 64] |= uint64_t(1) << node % 64; }

  std::vector<uint64_t> marks_;
  std::vector<uint32_t> before_;  // for each word of marks, how many nodes the higher words hold
  Array<NodeId> nodes_;
};

}  // namespace cofactor
