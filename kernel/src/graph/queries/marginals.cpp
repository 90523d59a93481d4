#include "graph/queries/marginals.hpp"

#include "graph/core/division.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {

std::vector<Natural> marginals(const Graph& graph, NodeId root, const Counts& counts,
                               Column columns) {
  std::vector<Natural> totals(columns);
  if (root == kFalse) return totals;
  const Reach reach(graph, root);
  Array<Natural> flows(reach.size(), graph.arena());  // how many solutions pass through each node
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
    if (graph.kind(node) == Kind::kRecipe) {
      std::vector<Sides> own = recipe_marginals(graph, node, {});
      for (size_t k = 0; k < own.size(); ++k) {
        add(totals[graph.recipe(node).columns[k]], own[k][true] *= flow);
      }
    }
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

// Each byte of a sum counts one column, until it might overflow.
size_t count_ones(Rows& rows, size_t most, std::vector<uint64_t>& totals) {
  constexpr Word kLowBits = 0x0101010101010101;
  const size_t words = rows.words();
  totals.resize(64 * words);
  size_t done = 0;
  for (Batch batch; done < most && (batch = rows.next(std::min<size_t>(most - done, 255))).size > 0;
       done += batch.size) {
    for (size_t w = 0; w < words; ++w) {
      Word sums[8] = {};
      for (size_t row = 0; row < batch.size; ++row) {
        for (unsigned bit = 0; bit < 8; ++bit)
          sums[bit] += batch.data[row * words + w] >> bit & kLowBits;
      }
      for (unsigned i = 0; i < 64; ++i) totals[64 * w + i] += sums[i % 8] >> 8 * (i / 8) & 0xff;
    }
  }
  return done;
}

}  // namespace cofactor
