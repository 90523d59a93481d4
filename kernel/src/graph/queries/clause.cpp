#include "graph/queries/clause.hpp"

#include <algorithm>
#include <optional>

#include "graph/core/reach.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {
namespace {

class ClauseSplitter {
 public:
  ClauseSplitter(const Graph& from, Column columns, Span<const Lit> clause, Graph& to)
      : from_(from), to_(to), is_in_(2 * size_t(columns)) {
    for (Lit lit : clause) is_in_[lit] = true, is_always_true_ |= is_in_[negated(lit)];
    if (is_always_true_) is_in_.assign(is_in_.size(), false);
  }

  NodeId run(NodeId root) {
    const Reach reach(from_, root);
    Array<Split> splits(reach.size(), from_.arena());
    Pulse pulse;
    for (size_t i = reach.size(); i-- > 0; pulse()) {
      parts_.clear();
      for (NodeId child : from_.children(reach[i])) parts_.push_back(splits[reach.index(child)]);
      splits[i] = split(reach[i]);
    }
    return is_always_true_ ? splits[0].all : splits[0].some;
  }

 private:
  struct Split {
    NodeId all, some, none;
  };

  bool has(Column column, bool value) const { return is_in_[make_lit(column, !value)]; }
  bool mentions(Column column) const { return has(column, true) || has(column, false); }
  bool mentions_any(Ids columns) const {
    return std::any_of(columns.begin(), columns.end(), [&](Column c) { return mentions(c); });
  }

  Ids of_parts(NodeId Split::* side) {
    ids_.clear();
    for (const Split& part : parts_) ids_.push_back(part.*side);
    return ids_;
  }

  Split split(NodeId node) {
    const NodeId all = to_.copy(from_, node, of_parts(&Split::all));
    if (from_.kind(node) == Kind::kAnd) return split_product(from_.term(node), all);
    if (from_.kind(node) == Kind::kLeaf) return split_leaf(from_.leaf(node), all);
    if (from_.kind(node) == Kind::kRecipe) return split_recipe(node, all);
    const auto is_whole = [](const Split& part) { return part.none == kFalse; };
    if (std::all_of(parts_.begin(), parts_.end(), is_whole)) return {all, all, kFalse};
    const NodeId some = to_.disjunction(of_parts(&Split::some));
    return {all, some, some == kFalse ? all : to_.disjunction(of_parts(&Split::none))};
  }

  Split split_product(Term term, NodeId all) {
    bool is_satisfied = false;
    for (Column column : term.ones) is_satisfied |= has(column, true);
    for (Column column : term.zeros) is_satisfied |= has(column, false);
    for (const Split& part : parts_) is_satisfied |= part.none == kFalse;
    if (is_satisfied) return {all, all, kFalse};

    free_.clear();
    for (const Column& column : term.free) {
      if (!mentions(column)) {
        free_.push_back(column);
        continue;
      }
      const Ids one(&column, 1);
      NodeId some = to_.conjunction({one, {}, {}}, {}), none = to_.conjunction({{}, one, {}}, {});
      if (!has(column, true)) std::swap(some, none);
      parts_.push_back({to_.conjunction({{}, {}, one}, {}), some, none});
    }
    // The parts that matter are multiplied apart: the first that has a literal decides.
    Split own{kFalse, kFalse, kTrue};
    ids_.clear();
    for (const Split& part : parts_) {
      if (part.some == kFalse) {
        ids_.push_back(part.all);
        continue;
      }
      own.some = to_.either(to_.both(own.some, part.all), to_.both(own.none, part.some));
      own.none = to_.both(own.none, part.none);
    }
    if (own.some == kFalse) return {all, kFalse, all};
    const Term rest{term.ones, term.zeros, free_};
    ids_.push_back(own.some);
    const NodeId some = to_.conjunction(rest, ids_);
    ids_.back() = own.none;
    return {all, some, to_.conjunction(rest, ids_)};
  }

  Split split_leaf(Leaf leaf, NodeId all) {
    const Ids columns = leaf.columns();
    if (!mentions_any(columns)) return {all, kFalse, all};
    std::vector<TableWord> some = leaf.table(), none = some;
    for (size_t w = 0; w < some.size(); ++w) {
      for (size_t i = 0; i < columns.size(); ++i) {
        if (has(columns[i], true)) none[w].bits &= ~setting(none[w], i);
        if (has(columns[i], false)) none[w].bits &= setting(none[w], i);
      }
      some[w].bits ^= none[w].bits;
    }
    return {all, to_.leaf(columns, some), to_.leaf(columns, none)};
  }

  // Only the solutions with none of the literals are counted anew. The others are the rest.
  Split split_recipe(NodeId node, NodeId all) {
    const RecipeNode whole = from_.recipe(node);
    const Wanted denied = [&](Column column) {
      return mentions(column) ? std::optional(!has(column, true)) : std::nullopt;
    };
    if (!mentions_any(whole.columns)) return {all, kFalse, all};
    const NodeId none = restrict_recipe(from_, node, denied, to_);
    if (none == kFalse) return {all, all, kFalse};
    Recipe recipe = Recipe::decode(whole.bytes);
    std::vector<Lit> clause;
    for (size_t i = 0; i < whole.columns.size(); ++i) {
      const std::optional<bool> value = denied(whole.columns[i]);
      if (value) clause.push_back(make_lit(recipe.shown[i], *value));
    }
    recipe.clauses.add(clause);
    const Natural count = whole.count() -= to_.recipe(none).count();
    return {all, to_.recipe(whole.columns, count, recipe.encode()), none};
  }

  const Graph& from_;
  Graph& to_;
  std::vector<uint8_t> is_in_;
  bool is_always_true_ = false;
  std::vector<Split> parts_;
  std::vector<NodeId> ids_;
  std::vector<Column> free_;
};

}  // namespace

NodeId satisfying(const Graph& from, NodeId root, Column columns, Span<const Lit> clause,
                  Graph& to) {
  return root == kFalse ? kFalse : ClauseSplitter(from, columns, clause, to).run(root);
}

}  // namespace cofactor
