// A leaf's truth table as a decision diagram (Bryant), in which equal parts are one node. Weighing
// it takes two products for each node, where the table would take many for each row.
#pragma once

#include "base/node.hpp"
#include "base/weights/weights.hpp"

namespace cofactor {

class TableDiagram {
 public:
  using Id = uint32_t;
  static constexpr Id kEmpty = 0;
  static constexpr uint32_t kRows = ~uint32_t(0);

  // It splits on the table's variable `level`. Or else that is kRows, and `sides[0]` their number.
  struct Node {
    uint32_t level;
    Id sides[2];  // false, then true
  };

  // Nodes come after their sides, and the root is the last. The `plain` lowest variables are not
  // split on. `word_at(i)` gives the table's words, of which there is one at least.
  template <class WordAt>
  void build(uint32_t variables, uint32_t plain, size_t words, WordAt word_at) {
    nodes_.assign(1, {kRows, {0, 0}});
    ++build_;
    plain_ = plain;
    row_.clear();
    for (size_t i = 0; i < words; ++i) {
      const TableWord word = word_at(i);
      row_.push_back({word.index, of_bits(std::min(variables, 6u), word.bits)});
    }
    for (uint32_t level = 6; level < variables; ++level) {
      size_t kept = 0;
      for (size_t i = 0; i < row_.size();) {
        const uint32_t index = row_[i].first / 2;
        Id sides[2] = {kEmpty, kEmpty};
        for (; i < row_.size() && row_[i].first / 2 == index; ++i) {
          sides[row_[i].first % 2] = row_[i].second;
        }
        const auto make = [&] { return Node{level, {sides[0], sides[1]}}; };
        row_[kept++] = {index, shared(level + 1, uint64_t(sides[0]) << 32 | sides[1], make)};
      }
      row_.resize(kept);
    }
  }

  size_t size() const { return nodes_.size(); }
  Id root() const { return Id(size() - 1); }
  const Node& operator[](Id id) const { return nodes_[id]; }

  // Gives each node's weight, and returns the root's.
  template <class Number>
  const Number& weigh(const WeightTable<Number>& table, Span<const Var> variables,
                      std::vector<Number>& weights) const {
    weights.assign(1, Number());
    for (const auto& [level, sides] : Span<const Node>(nodes_).from(1)) {
      if (level == kRows) {
        weights.push_back(Number(Natural(sides[0])));
        continue;
      }
      const Var v = variables[level];
      const bool first = sides[0] == kEmpty;
      Number weight = weights[sides[first]];
      weight *= sides[0] == sides[1] ? table.of_free(v) : table.of(v, first);
      if (sides[0] != sides[1] && sides[!first] != kEmpty) {
        weight += Number(weights[sides[1]]) *= table.of(v, true);
      }
      weights.push_back(std::move(weight));
    }
    return weights.back();
  }

 private:
  static constexpr unsigned kMemoBits = 10;

  struct Memo {
    uint64_t key, stamp;
    Id id;
  };

  Id of_bits(uint32_t variables, uint64_t bits) {
    if (bits == 0) return kEmpty;
    if (variables <= plain_) {
      const uint32_t rows = __builtin_popcountll(bits);
      return shared(0, rows, [&] { return Node{kRows, {rows, 0}}; });
    }
    return shared(variables, bits, [&] {
      const uint32_t level = variables - 1, half = 1u << level;
      const uint64_t low = bits & ((uint64_t(1) << half) - 1);
      return Node{level, {of_bits(level, low), of_bits(level, bits >> half)}};
    });
  }

  // A node that the memo has lost is made again, which costs only time.
  template <class Make>
  Id shared(uint32_t variables, uint64_t key, Make make) {
    const uint64_t stamp = 32 * build_ + variables;
    Memo& memo =
        memos_[(key + (uint64_t(variables) << 27)) * 0x9e3779b97f4a7c15 >> (64 - kMemoBits)];
    if (memo.key == key && memo.stamp == stamp) return memo.id;
    const Node node = make();
    nodes_.push_back(node);
    memo = {key, stamp, root()};
    return root();
  }

  std::vector<Node> nodes_;
  std::vector<std::pair<uint32_t, Id>> row_;  // the nodes of one level, by their places
  std::vector<Memo> memos_ = std::vector<Memo>(1 << kMemoBits);
  uint64_t build_ = 0;
  uint32_t plain_ = 0;
};

}  // namespace cofactor
