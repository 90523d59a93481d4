#include "graph/queries/encode.hpp"

#include "graph/core/reach.hpp"

namespace cofactor {

NodeId encode(const Graph& graph, NodeId root, const Columns& columns, std::string_view completion,
              size_t bytes, const WriteNodes& write) {
  const Reach reach(graph, root, [](NodeId node) { return node >= kFirstNode; });
  const NodeId end = NodeId(kFirstNode + reach.size());
  const auto number_of = [&](NodeId node) {
    return node < kFirstNode ? node : NodeId(end - 1 - reach.index(node));
  };
  const auto name = [&](Writer& out, Ids list) {
    out.number(list.size());
    for (Column column : list) out.number(columns.variable(column));
  };

  Writer nodes, leaves;
  if (!completion.empty()) nodes.number(uint64_t(Kind::kCompletion)), nodes.text(completion);
  Pulse pulse;
  for (size_t i = reach.size(); i-- > 0; pulse()) {
    const NodeId node = reach[i];
    if (nodes.size() + leaves.size() >= bytes) write(nodes.take(), leaves.take(), number_of(node));
    nodes.number(uint64_t(graph.kind(node)));
    if (graph.kind(node) == Kind::kLeaf) {
      const Leaf leaf = graph.leaf(node);
      name(leaves, leaf.columns());
      leaves.number(leaf.words());
      for (size_t w = 0; w < leaf.words(); ++w) {
        leaves.number(leaf.word(w).index);
        leaves.word(leaf.word(w).bits);
      }
      continue;
    }
    if (graph.kind(node) == Kind::kRecipe) {
      name(leaves, graph.recipe(node).columns);
      leaves.natural(graph.recipe(node).count());
      leaves.text(graph.recipe(node).bytes);
      continue;
    }
    if (graph.kind(node) == Kind::kAnd) {
      const Term term = graph.term(node);
      nodes.number(term.ones.size() + term.zeros.size());
      for (Column column : term.ones) nodes.number(make_lit(columns.variable(column), false));
      for (Column column : term.zeros) nodes.number(make_lit(columns.variable(column), true));
      name(nodes, term.free);
    }
    nodes.number(graph.children(node).size());
    for (NodeId child : graph.children(node)) nodes.number(number_of(child));
  }
  write(nodes.take(), leaves.take(), end);
  return number_of(root);
}

}  // namespace cofactor
