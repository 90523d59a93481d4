#include "graph/queries/sampler.hpp"

#include "graph/core/random.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {

Sampler::Sampler(const Graph& graph, NodeId root, const Counts& counts, size_t words,
                 const std::vector<uint32_t>& seed)
    : Rows(words, 1), graph_(graph), root_(root), counts_(counts) {
  std::seed_seq sequence(seed.begin(), seed.end());
  random_.seed(sequence);
}

size_t Sampler::refill(Word* row) {
  if (root_ == kFalse) return 0;
  std::fill_n(row, words(), 0);
  for (waiting_ = {root_}; !waiting_.empty();) {
    const NodeId node = waiting_.back();
    const Ids children = graph_.children(node);
    waiting_.pop_back();
    if (graph_.kind(node) == Kind::kAnd) {
      for (Column column : graph_.term(node).ones) flip(row, column);
      for (Column column : graph_.term(node).free) {
        if (random_() >> 63) flip(row, column);
      }
      waiting_.insert(waiting_.end(), children.begin(), children.end());
      continue;
    }
    Natural rank = random_below(counts_[node], random_);
    if (graph_.kind(node) == Kind::kOr) {
      waiting_.push_back(children[counts_.branch_of(node, rank)]);
      continue;
    }
    if (graph_.kind(node) == Kind::kRecipe) {
      RecipeCursor(graph_, node, rank).for_each_one([&](Column column) { flip(row, column); });
      continue;
    }
    const Leaf leaf = graph_.leaf(node);
    const auto [place, bits] = leaf.find(rank.small());
    for (uint32_t set = lowest_row({leaf.word(place).index, bits}); set; set &= set - 1) {
      flip(row, leaf.columns()[__builtin_ctz(set)]);
    }
  }
  return 1;
}

}  // namespace cofactor
