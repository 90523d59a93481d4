#include "graph/linking/seed.hpp"

#include <algorithm>
#include <queue>
#include <unordered_map>

#include "graph/core/recipes.hpp"

namespace cofactor {

// The bit of the seed's row, if that row is in the word with this index.
uint64_t Seeds::seed_bit(Leaf leaf, uint32_t index) const {
  uint32_t row = 0;
  for (size_t i = 0; i < leaf.columns().size(); ++i)
    row |= uint32_t(value_[leaf.columns()[i]]) << i;
  return uint64_t(row / 64 == index) << row % 64;
}

// Whether the seed passes the node's own literals, table or recipe.
bool Seeds::agrees(NodeId node) const {
  if (graph_.kind(node) == Kind::kOr) return true;
  if (graph_.kind(node) == Kind::kRecipe) {
    const auto value = [&](Column column) { return std::optional<bool>(value_[column]); };
    return !count_recipe(graph_, node, value).is_zero();
  }
  if (graph_.kind(node) == Kind::kLeaf) {
    const Leaf leaf = graph_.leaf(node);
    for (size_t i = 0; i < leaf.words(); ++i) {
      if (leaf.word(i).bits & seed_bit(leaf, leaf.word(i).index)) return true;
    }
    return false;
  }
  const Term term = graph_.term(node);
  const auto is_set = [&](Column column) { return value_[column]; };
  return std::all_of(term.ones.begin(), term.ones.end(), is_set) &&
         std::none_of(term.zeros.begin(), term.zeros.end(), is_set);
}

// The nodes that the seed satisfies, in rising order; none unless the root is among them. They
// are few, so this takes a heap where a pass over the whole graph would take a Reach.
std::vector<NodeId> Seeds::satisfied(NodeId root, NodeId seed) {
  for (Column column : graph_.term(seed).ones) value_[column] = true;
  for (Column column : graph_.term(seed).zeros) value_[column] = false;

  std::vector<NodeId> agreeing, found;
  std::priority_queue<NodeId> waiting;
  for (waiting.push(root); !waiting.empty();) {
    const NodeId node = waiting.top();
    while (!waiting.empty() && waiting.top() == node) waiting.pop();
    if (!agrees(node)) continue;
    agreeing.push_back(node);
    for (NodeId child : graph_.children(node)) waiting.push(child);
  }
  const auto holds = [&](NodeId n) { return std::binary_search(found.begin(), found.end(), n); };
  for (auto node = agreeing.rbegin(); node != agreeing.rend(); ++node) {
    const Ids children = graph_.children(*node);
    if (graph_.kind(*node) == Kind::kOr ? std::any_of(children.begin(), children.end(), holds)
                                        : std::all_of(children.begin(), children.end(), holds)) {
      found.push_back(*node);
    }
  }
  if (!holds(root)) found.clear();
  return found;
}

Seeds::Cut Seeds::cut_leaf(Leaf leaf) {
  std::vector<TableWord> seed = leaf.table(), others = seed;
  for (size_t i = 0; i < seed.size(); ++i) {
    seed[i].bits &= seed_bit(leaf, seed[i].index);
    others[i].bits ^= seed[i].bits;
  }
  return {graph_.leaf(leaf.columns(), seed), graph_.leaf(leaf.columns(), others)};
}

// A solution of a product is another than the seed if it is so on the left, or else on the right.
Seeds::Cut Seeds::times(Cut cut, Cut factor, NodeId whole_factor) {
  const NodeId early = graph_.both(cut.others, whole_factor);
  const NodeId late = graph_.both(cut.seed, factor.others);
  return {graph_.both(cut.seed, factor.seed), graph_.either(early, late)};
}

NodeId Seeds::without(NodeId root, NodeId seed) {
  std::unordered_map<NodeId, Cut> cuts;
  for (NodeId node : satisfied(root, seed)) {
    Cut cut{kFalse, kFalse};
    if (graph_.kind(node) == Kind::kLeaf) {
      cut = cut_leaf(graph_.leaf(node));
    } else if (graph_.kind(node) == Kind::kRecipe) {
      std::vector<Column> sides[2];
      for (Column column : graph_.recipe(node).columns) sides[value_[column]].push_back(column);
      cut = {graph_.conjunction({sides[true], sides[false], {}}, {}),
             recipe_without(graph_, node, value_)};
    } else if (graph_.kind(node) == Kind::kOr) {
      std::vector<NodeId> others;
      for (NodeId child : graph_.children(node)) {
        const auto found = cuts.find(child);
        if (found != cuts.end()) cut.seed = found->second.seed;
        others.push_back(found == cuts.end() ? child : found->second.others);
      }
      cut.others = graph_.disjunction(others);
    } else {
      const Term term = graph_.term(node);
      cut.seed = graph_.conjunction({term.ones, term.zeros, {}}, {});
      for (NodeId child : graph_.children(node)) cut = times(cut, cuts.at(child), child);
      for (const Column& column : term.free) {
        const Ids it(&column, 1);
        Cut factor{graph_.conjunction({it, {}, {}}, {}), graph_.conjunction({{}, it, {}}, {})};
        if (!value_[column]) std::swap(factor.seed, factor.others);
        cut = times(cut, factor, graph_.conjunction({{}, {}, it}, {}));
      }
    }
    cuts[node] = cut;
  }
  return cuts.empty() ? root : cuts.at(root).others;
}

}  // namespace cofactor
