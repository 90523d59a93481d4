#include "graph/queries/rewrite.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "base/assert.hpp"
#include "graph/core/reach.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {
namespace {

template <class Conjoin, class CopyLeaf>
NodeId rewrite(const Graph& from, NodeId root, Graph& to, Conjoin conjoin, CopyLeaf copy_leaf) {
  const Reach reach(from, root);
  Array<NodeId> copies(reach.size(), from.arena());
  std::vector<NodeId> children;
  Pulse pulse;
  for (size_t i = reach.size(); i-- > 0; pulse()) {
    const NodeId node = reach[i];
    children.clear();
    for (NodeId child : from.children(node)) children.push_back(copies[reach.index(child)]);
    if (from.kind(node) == Kind::kOr) {
      copies[i] = to.disjunction(children);
    } else if (from.kind(node) == Kind::kAnd) {
      copies[i] = conjoin(from.term(node), children);
    } else {
      copies[i] = copy_leaf(node);
      pulse(from.kind(node) == Kind::kLeaf ? from.leaf(node).words() : 0);
    }
  }
  return copies[0];
}

// Shannon's expansion of one leaf from its last variable down, so it recurses 30 deep at most.
template <class Conjoin>
class Expansion {
 public:
  Expansion(Ids columns, Graph& to, Conjoin& conjoin)
      : columns_(columns), to_(to), conjoin_(conjoin) {}

  // The table is over the first `variables` columns; higher bits of its indices do not count.
  NodeId expand(Span<const TableWord> table, size_t variables) {
    if (table.empty()) return kFalse;
    if (variables <= 6) return expand(table[0].bits, variables);
    const uint32_t top = uint32_t(1) << (variables - 7);
    const auto is_low = [&](TableWord word) { return !(word.index & top); };
    const size_t size = std::partition_point(table.begin(), table.end(), is_low) - table.begin();
    const auto low = table.first(size), high = table.from(size);
    const auto same = [&](TableWord a, TableWord b) {
      return (a.index | top) == b.index && a.bits == b.bits;
    };
    if (std::equal(low.begin(), low.end(), high.begin(), high.end(), same)) {
      return leave_free(variables - 1, expand(low, variables - 1));
    }
    return decide(variables - 1, expand(low, variables - 1), expand(high, variables - 1));
  }

 private:
  NodeId expand(uint64_t bits, size_t variables) {
    if (bits == 0 || variables == 0) return bits ? kTrue : kFalse;
    NodeId& known = words_[{bits, variables}];
    if (known != kFalse) return known;
    const unsigned half = 1 << --variables;
    const uint64_t high = bits >> half, low = bits ^ high << half;
    if (low == high) return known = leave_free(variables, expand(low, variables));
    return known = decide(variables, expand(low, variables), expand(high, variables));
  }

  NodeId leave_free(size_t variable, NodeId rest) {
    return conjoin_({{}, {}, {&columns_[variable], 1}}, {&rest, 1});
  }

  NodeId decide(size_t variable, NodeId low, NodeId high) {
    const Ids column(&columns_[variable], 1);
    const NodeId without = conjoin_({{}, column, {}}, {&low, 1});
    return to_.either(without, conjoin_({column, {}, {}}, {&high, 1}));
  }

  Ids columns_;
  Graph& to_;
  Conjoin& conjoin_;
  std::map<std::pair<uint64_t, size_t>, NodeId> words_;
};

template <class Conjoin>
NodeId rewrite_without_leaves(const Graph& from, NodeId root, Graph& to, Conjoin conjoin) {
  return rewrite(from, root, to, conjoin, [&](NodeId node) {
    ASSERT(from.kind(node) == Kind::kLeaf);
    const Leaf leaf = from.leaf(node);
    return Expansion(leaf.columns(), to, conjoin).expand(leaf.table(), leaf.columns().size());
  });
}

}  // namespace

NodeId condition(const Graph& from, NodeId root, Column columns, Span<const Lit> literals,
                 Graph& to) {
  std::vector<std::optional<bool>> wanted(columns);
  for (Lit lit : literals) {
    if (wanted[var_of(lit)] == is_negative(lit)) return kFalse;
    wanted[var_of(lit)] = !is_negative(lit);
  }

  std::vector<Column> ones, zeros, free;
  const auto conjoin = [&](Term term, Ids parts) {
    for (Column column : term.ones) {
      if (wanted[column] == false) return kFalse;
    }
    for (Column column : term.zeros) {
      if (wanted[column] == true) return kFalse;
    }
    ones.assign(term.ones.begin(), term.ones.end());
    zeros.assign(term.zeros.begin(), term.zeros.end());
    free.clear();
    for (Column column : term.free) {
      (!wanted[column] ? free : *wanted[column] ? ones : zeros).push_back(column);
    }
    return to.conjunction({ones, zeros, free}, parts);
  };
  return rewrite(from, root, to, conjoin, [&](NodeId node) {
    if (from.kind(node) == Kind::kRecipe) {
      return restrict_recipe(from, node, [&](Column column) { return wanted[column]; }, to);
    }
    const Leaf leaf = from.leaf(node);
    std::vector<TableWord> table = leaf.table();
    for (size_t i = 0; i < leaf.columns().size(); ++i) {
      const std::optional<bool> value = wanted[leaf.columns()[i]];
      if (!value) continue;
      for (TableWord& word : table) word.bits &= *value ? setting(word, i) : ~setting(word, i);
    }
    return to.leaf(leaf.columns(), table);
  });
}

NodeId literals_only(const Graph& from, NodeId root, Graph& to) {
  return rewrite_without_leaves(from, root, to, [&](Term term, Ids parts) {
    return to.conjunction({term.ones, term.zeros, {}}, parts);
  });
}

NodeId cubes(const Graph& from, NodeId root, Column open, Graph& to) {
  std::vector<Column> ones;
  return rewrite_without_leaves(from, root, to, [&](Term term, Ids parts) {
    ones.assign(term.ones.begin(), term.ones.end());
    for (Column column : term.free) ones.push_back(open + column);
    return to.conjunction({ones, {}, {}}, parts);
  });
}

}  // namespace cofactor
