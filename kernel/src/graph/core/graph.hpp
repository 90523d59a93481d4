// A smooth d-DNNF (Darwiche) of and, or, leaf and recipe nodes, in flat arrays. Nodes never change,
// refer only to lower numbers, and are never false below the root.
//
// The graph fixes the order of its solutions: an or-node lists its children in turn, and an
// and-node counts like an odometer whose digits are its children and then its free variables.
#pragma once

#include <cstring>
#include <limits>
#include <memory>
#include <vector>

#include "base/node.hpp"
#include "base/span.hpp"
#include "graph/core/arena.hpp"
#include "graph/core/columns.hpp"
#include "graph/core/unfoldings.hpp"

namespace cofactor {

using Ids = Span<const uint32_t>;  // of nodes or of columns

// Stands for every count that does not fit a word. Listing needs no more; counts.hpp has the rest.
constexpr uint64_t kMany = std::numeric_limits<uint64_t>::max();

inline uint64_t saturating_product(uint64_t a, uint64_t b) {
  uint64_t product;
  return __builtin_mul_overflow(a, b, &product) ? kMany : product;
}

// The variables under a node, as their number and a sum of hashes. If the branches of every
// or-node agree and the root has all columns, the graph is smooth and decomposable.
struct Scope {
  uint64_t size = 0;
  uint32_t hash = 0;

  static constexpr uint32_t kHashMask = (1 << 23) - 1;

  void add(Column column) {
    const uint64_t mixed = (column + uint64_t(1)) * 0x9e3779b97f4a7c15;
    add({1, uint32_t((mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9 >> 41)});
  }
  void add(Scope other) { *this = {size + other.size, (hash + other.hash) & kHashMask}; }
  bool operator==(Scope other) const { return size == other.size && hash == other.hash; }
};

// What an and-node says of its own variables.
struct Term {
  Ids ones, zeros, free;
};

class Leaf {
 public:
  explicit Leaf(const uint32_t* data) : data_(data) {}

  Ids columns() const { return {data_ + 2, data_[0]}; }
  size_t words() const { return data_[1]; }
  TableWord word(size_t i) const {
    const uint32_t* at = columns().end() + 3 * i;
    TableWord word{at[0], 0};
    std::memcpy(&word.bits, at + 1, sizeof word.bits);
    return word;
  }
  std::vector<TableWord> table() const;

  // The place of the word that holds row number `rank`, and its bits from that row on.
  std::pair<uint32_t, uint64_t> find(uint64_t rank) const;

 private:
  const uint32_t* data_;
};

inline uint32_t lowest_row(TableWord word) { return 64 * word.index + __builtin_ctzll(word.bits); }

// The bits of a word whose rows set the leaf's variable i.
inline uint64_t setting(TableWord word, size_t i) {
  return i < 6 ? kRowsSetting[i] : -uint64_t(word.index >> (i - 6) & 1);
}

struct RecipeNode {
  Ids columns, halves;  // of the count's limbs
  std::string_view bytes;

  Natural count() const {
    return Natural(halves.size() / 2,
                   [&](size_t i) { return uint64_t(halves[2 * i + 1]) << 32 | halves[2 * i]; });
  }
};

class Graph {
 public:
  static constexpr unsigned kTall = 63;  // heights saturate here, and a recipe is as tall
  static constexpr NodeId kMaxNodes = NodeId(1) << 31;

  explicit Graph(std::shared_ptr<Arena> arena);
  Graph(const Graph&) = delete;
  ~Graph();

  const std::shared_ptr<Arena>& arena() const { return arena_; }
  size_t size() const { return nodes_.size(); }
  size_t bytes() const { return sizeof(Node) * nodes_.size() + sizeof(uint32_t) * numbers_; }

  // These fold constants away. The spans that the graph hands out stay valid as it grows.
  NodeId conjunction(Term term, Ids parts);
  NodeId disjunction(Ids branches);
  NodeId leaf(Ids columns, Span<const TableWord> table);
  NodeId recipe(Ids columns, const Natural& count, std::string_view bytes);
  NodeId both(NodeId a, NodeId b);
  NodeId either(NodeId a, NodeId b);
  // A node of another graph, over children that are in this one.
  NodeId copy(const Graph& from, NodeId node, Ids children);

  Kind kind(NodeId node) const { return Kind(nodes_[node].kind); }
  uint64_t count(NodeId node) const { return nodes_[node].count; }
  unsigned height(NodeId node) const { return nodes_[node].height; }
  Scope scope(NodeId node) const { return {nodes_[node].variables, nodes_[node].hash}; }
  Ids children(NodeId node) const { return {nodes_[node].data + 1, nodes_[node].data[0]}; }
  Leaf leaf(NodeId node) const { return Leaf(children(node).end()); }
  Term term(NodeId node) const {
    const uint32_t* sizes = children(node).end();
    const Ids ones(sizes + 3, sizes[0]), zeros(ones.end(), sizes[1]);
    return {ones, zeros, {zeros.end(), sizes[2]}};
  }
  RecipeNode recipe(NodeId node) const {
    const uint32_t* sizes = children(node).end();
    const Ids columns(sizes + 3, sizes[0]), halves(columns.end(), sizes[1]);
    return {columns, halves, {reinterpret_cast<const char*>(halves.end()), sizes[2]}};
  }
  bool has_recipes() const { return has_recipes_; }

  mutable Unfoldings unfoldings;  // without weights

 private:
  struct Node {
    const uint32_t* data;  // the children after their number, then a term, a leaf or a recipe
    uint64_t count;
    uint32_t variables;
    uint32_t hash : 23, kind : 3, height : 6;
  };

  // Returns the node's place for `extra` numbers after its children.
  uint32_t* append(Kind kind, uint64_t count, Scope scope, Ids children, size_t extra);
  NodeId last() const { return NodeId(nodes_.size() - 1); }

  const std::shared_ptr<Arena> arena_;
  Array<Node> nodes_;
  std::vector<Span<uint32_t>> chunks_;
  Span<uint32_t> spare_;  // the end of the last chunk
  size_t numbers_ = 0;    // in all chunks
  std::vector<NodeId> kept_;
  bool has_recipes_ = false;
};

}  // namespace cofactor
