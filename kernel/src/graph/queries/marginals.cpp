#include "graph/queries/marginals.hpp"

#include "graph/core/division.hpp"

namespace cofactor {

std::vector<Natural> marginals(const Graph& graph, NodeId root, const Counts& counts,
                               Column columns) {
  std::vector<Natural> totals(columns);
  if (root == kFalse) return totals;
  const Reach reach(graph, root);
  Array<Natural> flows(reach.size(), graph.room());  // how many solutions pass through each node
  flows[0] = counts[root];
  Pulse pulse;
  const auto add = [&](Natural& total, const Natural& more) {
    total += more;
    pulse(more.limbs().size());
  };

  for (size_t i = 0; i < reach.size(); ++i, pulse()) {
    const NodeId node = reach[i];
    Natural flow = std::exchange(flows[i], 0);
    if (graph.kind(node) == Kind::kAnd) {
      const Term term = graph.term(node);
      for (NodeId child : graph.children(node)) add(flows[reach.index(child)], flow);
      for (Column column : term.ones) add(totals[column], flow);
      if (!term.free.empty()) divide(flow, 2);
      for (Column column : term.free) add(totals[column], flow);
      continue;
    }
    divide(flow, counts[node]);  // now the flow of each of the node's own solutions
    for (NodeId child : graph.children(node)) add(flows[reach.index(child)], counts[child] *= flow);
    if (graph.kind(node) != Kind::kLeaf) continue;
    const Leaf leaf = graph.leaf(node);
    for (size_t variable = 0; variable < leaf.columns().size(); ++variable) {
      uint64_t rows = 0;
      for (size_t w = 0; w < leaf.words(); ++w) {
        rows += __builtin_popcountll(leaf.word(w).bits & setting(leaf.word(w), variable));
      }
      add(totals[leaf.columns()[variable]], Natural(rows) *= flow);
    }
  }
  return totals;
}

}  // namespace cofactor
