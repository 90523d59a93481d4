// Writes out all rows of a small node at once. Products are made by copying rows, so a node is
// visited once however many solutions it takes part in.
#pragma once

#include <vector>

#include "graph/core/graph.hpp"
#include "graph/core/rows.hpp"
#include "graph/listing/row_memo.hpp"
#include "graph/listing/tree_walk.hpp"

namespace cofactor {

// A place in a leaf's table: a word, and those of its bits that are still to come.
struct LeafCursor {
  uint32_t place;
  uint64_t bits;
};

// `Width` is size_t, or a constant for the narrow rows whose loops are worth unrolling.
template <class Width>
class Tables {
 public:
  Tables(const Graph& graph, Width words, size_t most_rows)
      : graph_(graph),
        words_(words),
        most_rows_(most_rows),
        scratch_((most_rows + kLeafScratch) * words) {}

  void copy(const Word* from, Word* to) const {
    for (size_t w = 0; w < words_; ++w) to[w] = from[w];
  }

  // Each outer row joined with each inner row, which turn faster. Only `out` itself may be `inner`.
  void product(Batch outer, Batch inner, Word* out) const {
    for (size_t j = outer.size; j-- > 1;)
      join(outer.data + j * words_, inner, out + j * inner.size * words_);
    for (size_t i = 0; i < inner.size; ++i) {
      for (size_t w = 0; w < words_; ++w)
        out[i * words_ + w] = outer.data[w] | inner.data[i * words_ + w];
    }
  }

  // The functions below turn the one row at `out` into a row for each solution, and return how
  // many. The node is below Graph::kTall, which bounds the recursion.
  size_t node_rows(NodeId node, Word* out) { return node_rows(node, out, scratch_.data()); }

  size_t free_rows(Ids free, Word* out) const {
    size_t size = 1;
    for (size_t i = free.size(); i-- > 0; size *= 2) {
      Word* half = out + size * words_;
      const Word bit = Word(1) << free[i] % 64;
      for (size_t r = 0; r < size; ++r) {
        copy(out + r * words_, half + r * words_);
        half[r * words_ + (words_ == 1 ? 0 : free[i] / 64)] |= bit;
      }
    }
    return size;
  }

  // Goes on from the cursor for `most` rows at most, and leaves it after the last of them.
  size_t leaf_rows(Leaf leaf, LeafCursor& cursor, size_t most, Word* out) {
    return leaf_rows(leaf, cursor, most, out, scratch_.data());
  }

 private:
  static constexpr size_t kLeafScratch = 17;
  static constexpr size_t kLeastTreeRows = 16;
  static constexpr size_t kTrialRows = 1 << 12;  // enough to warm the memo
  static constexpr size_t kTreeRows = 64 * kTrialRows;
  static constexpr double kTreeVisits = 1.5;  // for a row, at which the two walks are level

  void join(const Word* __restrict row, Batch inner, Word* __restrict out) const {
    const Word* __restrict from = inner.data;
    for (size_t i = 0; i < inner.size; ++i) {
      for (size_t w = 0; w < words_; ++w) out[i * words_ + w] = row[w] | from[i * words_ + w];
    }
  }

  size_t node_rows(NodeId node, Word* out, Word* scratch) {
    const size_t count = graph_.count(node);
    if (!RowMemo::suits(count, count * words_)) return walk(node, out, scratch);
    const Word* rows = memo_.find(node);
    if (!rows && !memo_.has_met(node)) return walk(node, out, scratch);
    Word outer[RowMemo::kMostNodeWords];
    copy(out, outer);
    if (!rows) {
      std::fill_n(out, size_t(words_), 0);
      walk(node, out, scratch);
      Word* const kept = memo_.keep(node, count * words_);
      std::copy_n(out, count * words_, kept);
      rows = kept;
    }
    join(outer, {rows, count}, out);
    return count;
  }

  size_t walk(NodeId node, Word* out, Word* scratch) {
    ++trial_.visits;
    const Ids children = graph_.children(node);
    if (graph_.kind(node) == Kind::kLeaf) {
      const Leaf leaf = graph_.leaf(node);
      LeafCursor cursor{0, leaf.word(0).bits};
      return leaf_rows(leaf, cursor, graph_.count(node), out, scratch);
    }
    if (graph_.kind(node) == Kind::kOr) {
      if (has_chosen_ || graph_.count(node) < kLeastTreeRows) {
        walk_branches(node, out, scratch);
      } else {
        choose_walk(node, out, scratch);
      }
      return graph_.count(node);
    }
    const Term term = graph_.term(node);
    for (Column column : term.ones) flip(out, column);
    size_t single = 0;
    for (; single < children.size() && graph_.count(children[single]) == 1; ++single) {
      node_rows(children[single], out, scratch);
    }
    size_t size = free_rows(term.free, out);
    for (size_t i = children.size(); i-- > single;) {
      if (size == 1) {
        size = node_rows(children[i], out, scratch);
        continue;
      }
      // This has at most half the rows of its parent, so all levels fit the scratch together.
      const size_t count = graph_.count(children[i]);
      std::fill_n(scratch, size_t(words_), 0);
      node_rows(children[i], scratch, scratch + count * words_);
      product({scratch, count}, {out, size}, out);
      size *= count;
    }
    return size;
  }

  void walk_branches(NodeId node, Word* out, Word* scratch) {
    const Ids branches = graph_.children(node);
    size_t at = graph_.count(node);
    for (size_t i = branches.size(); i-- > 0;) {
      at -= graph_.count(branches[i]);
      copy(out, out + at * words_);
      node_rows(branches[i], out + at * words_, scratch);
    }
  }

  // The tree walk is quicker at a node, but has no memo. So this walk is tried now and then, and
  // if it visits many nodes for its rows, the tree walk gets the rows that follow.
  void choose_walk(NodeId node, Word* out, Word* scratch) {
    const size_t rows = graph_.count(node);
    has_chosen_ = true;
    if (tree_rows_ >= rows) {
      tree_rows_ -= rows;
      tree_->write(node, out,
                   [this, scratch](NodeId part, Word* at) { node_rows(part, at, scratch); });
      trial_ = {};
    } else {
      walk_branches(node, out, scratch);
      if ((trial_.rows += rows) >= kTrialRows) end_trial();
    }
    has_chosen_ = false;
  }

  void end_trial() {
    if (trial_.visits > kTreeVisits * trial_.rows) {
      if (!tree_) tree_ = TreeWalk::make(graph_, words_, most_rows_);
      if (tree_) tree_rows_ = kTreeRows;
    }
    trial_ = {};
  }

  // A row is looked up in three pieces: its bits 0 to 2, its bits 3 to 5, and its word's index.
  size_t leaf_rows(Leaf leaf, LeafCursor& cursor, size_t most, Word* __restrict out,
                   Word* __restrict scratch) const {
    const Ids columns = leaf.columns();
    Word *low = scratch, *middle = low + 8 * words_, *high = middle + 8 * words_;
    copy(out, high);
    spread(columns, 0, low);
    spread(columns, 3, middle);
    auto [place, bits] = cursor;
    size_t size = 0;
    for (uint32_t index = 0;; bits = leaf.word(++place).bits) {
      const uint32_t next = leaf.word(place).index;
      for (uint32_t changed = std::exchange(index, next) ^ next; changed; changed &= changed - 1) {
        flip(high, columns[6 + __builtin_ctz(changed)]);
      }
      for (; bits && size < most; bits &= bits - 1, ++size) {
        const size_t bit = __builtin_ctzll(bits);
        for (size_t w = 0; w < words_; ++w) {
          out[size * words_ + w] =
              high[w] | middle[bit / 8 * words_ + w] | low[bit % 8 * words_ + w];
        }
      }
      if (bits || place + 1 == leaf.words()) break;
    }
    cursor = {place, bits};
    return size;
  }

  // The rows of all settings of up to three columns, from `first` on.
  void spread(Ids columns, size_t first, Word* out) const {
    std::fill_n(out, size_t(words_), 0);
    for (size_t i = 0; i < 3 && first + i < columns.size(); ++i) {
      for (size_t r = 0, size = size_t(1) << i; r < size; ++r) {
        copy(out + r * words_, out + (size + r) * words_);
        flip(out + (size + r) * words_, columns[first + i]);
      }
    }
  }

  const Graph& graph_;
  const Width words_;
  const size_t most_rows_;
  std::vector<Word> scratch_;
  RowMemo memo_;

  std::unique_ptr<TreeWalk> tree_;
  size_t tree_rows_ = 0;     // that it gets before the next trial
  bool has_chosen_ = false;  // for a node above the current one
  struct {
    size_t rows = 0, visits = 0;
  } trial_;
};

}  // namespace cofactor
