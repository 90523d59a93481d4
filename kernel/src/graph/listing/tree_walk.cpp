#include "graph/listing/tree_walk.hpp"

#include <utility>
#include <vector>

namespace cofactor {
namespace {

constexpr size_t kMostWords = 8;
constexpr size_t kFewRows = 8;  // of a leaf that is quicker to set bit by bit than to tabulate

template <size_t kWords>
class Walk : public TreeWalk {
 public:
  Walk(const Graph& graph, size_t most_rows)
      : graph_(graph), units_(kNoColumn + 1), stack_(most_rows) {
    for (Column column = 0; column < kNoColumn; ++column) {
      units_[column].pairs[column / 128][column / 64 % 2] = Word(1) << column % 64;
    }
  }

  // The last row comes first: the search made the nodes in the order of the list, children before
  // parents, so this reads their memory straight down.
  void write(NodeId node, Word* const begin, const Write& other) override {
    const Graph& graph = graph_;
    const Row* const units = units_.data();
    Word* out = begin + graph.count(node) * kWords;
    Row row{};
    for (size_t w = 0; w < kWords; ++w) row.pairs[w / 2][w % 2] = begin[w];
    for (Branch* top = stack_.data();;) {
      const Kind kind = graph.kind(node);
      const Ids children = graph.children(node);
      if (kind == Kind::kOr) {
        size_t i = 0;
        do {
          *top++ = {row, children[i]};
        } while (++i + 1 < children.size());
        node = children[i];
        continue;
      }
      if (kind == Kind::kAnd && children.size() <= 1 && graph.term(node).free.empty()) {
        set(graph.term(node).ones, units, row);
        if (!children.empty()) {
          node = children[0];
          continue;
        }
        row.store(out -= kWords);
      } else if (kind == Kind::kLeaf && graph.count(node) <= kFewRows) {
        leaf_rows(graph.leaf(node), units, row, out -= graph.count(node) * kWords);
      } else {
        row.store(out -= graph.count(node) * kWords);
        other(node, out);
      }
      if (out == begin) return;
      --top;
      row = top->row;
      node = top->node;
    }
  }

 private:
  static constexpr Column kNoColumn = 64 * kWords;
  static constexpr size_t kPairs = (kWords + 1) / 2;

  struct Row {
    using Pair = Word __attribute__((vector_size(16)));  // as every x86-64 and arm64 has
    Pair pairs[kPairs];

    void operator|=(const Row& other) {
      for (size_t i = 0; i < kPairs; ++i) pairs[i] |= other.pairs[i];
    }
    void store(Word* out) const {
      for (size_t w = 0; w < kWords; ++w) out[w] = pairs[w / 2][w % 2];
    }
  };

  struct Branch {
    Row row;
    NodeId node;
  };

  // Four at a time, since setting the last one again does no harm.
  static void set(Ids ones, const Row* units, Row& row) {
    const Column* const choices[] = {ones.begin(), &kNoColumn};
    const Column* const columns = choices[ones.empty()];
    const size_t last = ones.size() - !ones.empty();
    for (size_t done = 0; done <= last; done += 4) {
      for (size_t i = 0; i < 4; ++i) row |= units[columns[std::min(done + i, last)]];
    }
  }

  static void leaf_rows(Leaf leaf, const Row* units, Row above, Word* out) {
    const Ids columns = leaf.columns();
    for (size_t place = 0, words = leaf.words(); place < words; ++place) {
      for (TableWord word = leaf.word(place); word.bits; word.bits &= word.bits - 1) {
        Row row = above;
        for (uint32_t ones = lowest_row(word); ones; ones &= ones - 1) {
          row |= units[columns[__builtin_ctz(ones)]];
        }
        row.store(std::exchange(out, out + kWords));
      }
    }
  }

  const Graph& graph_;
  std::vector<Row> units_;     // for each column, the row with only that one set
  std::vector<Branch> stack_;  // each has a row of its own, so there are at most `most_rows`
};

template <size_t kWords>
std::unique_ptr<TreeWalk> make_walk(const Graph& graph, size_t words, size_t most_rows) {
  if (words == kWords) return std::make_unique<Walk<kWords>>(graph, most_rows);
  if constexpr (kWords < kMostWords) return make_walk<kWords + 1>(graph, words, most_rows);
  return nullptr;
}

}  // namespace

std::unique_ptr<TreeWalk> TreeWalk::make(const Graph& graph, size_t words, size_t most_rows) {
  return make_walk<1>(graph, words, most_rows);
}

}  // namespace cofactor
