#include "graph/queries/marginals.hpp"

#include "graph/core/division.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {
namespace {

// How many solutions pass through each node. None exceeds the root's count, so they lie in slots of
// one width in the arena. A node has a slot only from its first parent's turn to its own.
class Flows {
 public:
  Flows(size_t nodes, size_t width, const std::shared_ptr<Arena>& arena)
      : width_(width), slots_(nodes, kNone, arena), spare_(arena), limbs_(arena) {}

  void add(size_t node, const Natural& more) {
    if (slots_[node] == kNone) slots_[node] = empty_slot();
    uint64_t* const sum = &limbs_[slots_[node] * width_];
    Wide carry = 0;
    for (size_t i = 0; i < width_; ++i, carry >>= 64) {
      carry += Wide(sum[i]) + (i < more.length() ? more.limbs()[i] : 0);
      sum[i] = uint64_t(carry);
    }
    require(!carry && more.length() <= width_, "parts of the graph share variables");
    pulse_(width_);
  }

  Natural take(size_t node) {
    spare_.push_back(slots_[node]);
    uint64_t* const sum = &limbs_[slots_[node] * width_];
    return Natural(width_, [&](size_t i) { return std::exchange(sum[i], 0); });
  }

 private:
  static constexpr uint32_t kNone = ~uint32_t(0);

  uint32_t empty_slot() {
    if (spare_.empty()) {
      limbs_.resize(limbs_.size() + width_);
      return uint32_t(limbs_.size() / width_ - 1);
    }
    const uint32_t slot = spare_.back();
    spare_.pop_back();
    return slot;
  }

  const size_t width_;
  Array<uint32_t> slots_, spare_;
  Array<uint64_t> limbs_;
  Pulse pulse_;
};

}  // namespace

std::vector<Natural> marginals(const Graph& graph, NodeId root, const Counts& counts,
                               Column columns) {
  std::vector<Natural> totals(columns);
  if (root == kFalse) return totals;
  const Reach reach(graph, root);
  Flows flows(reach.size(), counts[root].length(), graph.arena());
  flows.add(0, counts[root]);
  Pulse pulse;
  const auto add = [&](Natural& total, const Natural& more) {
    total += more;
    pulse(more.limbs().size());
  };

  for (size_t i = 0; i < reach.size(); ++i, pulse()) {
    const NodeId node = reach[i];
    Natural flow = flows.take(i);
    if (graph.kind(node) == Kind::kAnd) {
      const Term term = graph.term(node);
      for (NodeId child : graph.children(node)) flows.add(reach.index(child), flow);
      for (Column column : term.ones) add(totals[column], flow);
      if (!term.free.empty()) divide(flow, 2);
      for (Column column : term.free) add(totals[column], flow);
      continue;
    }
    divide(flow, counts[node]);  // now the flow of each of the node's own solutions
    for (NodeId child : graph.children(node)) flows.add(reach.index(child), counts[child] *= flow);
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
