// The weight of the solutions that have each literal, in one pass from the root down (Darwiche's
// differential approach). It never divides, so a weight of 0 needs no care.
#pragma once

#include "graph/weights/weighing.hpp"

namespace cofactor {

template <class Number>
class Marginals {
 public:
  Marginals(const Graph& graph, NodeId root, const Weights& weights, Column columns)
      : totals(columns), up_(graph, root, weights), outside_(up_.reach.size(), graph.arena()) {
    outside_[0] = Number(Natural(1));
    for (size_t i = 0; i < outside_.size(); ++i) {
      const NodeId node = up_.reach[i];
      const Number outside = std::exchange(outside_[i], Number());
      pulse_(outside.length());
      if (graph.kind(node) == Kind::kAnd) {
        through_and(node, outside);
      } else if (graph.kind(node) == Kind::kLeaf) {
        through_leaf(node, outside);
      } else if (graph.kind(node) == Kind::kRecipe) {
        through_recipe(node, outside);
      } else {
        for (NodeId child : graph.children(node)) outside_[up_.reach.index(child)] += outside;
      }
    }
  }

  std::vector<std::array<Number, 2>> totals;  // by column: false, then true

 private:
  void through_and(NodeId node, Number before) {
    const Term term = up_.graph.term(node);
    const Ids children = up_.graph.children(node);
    const size_t size = children.size() + term.free.size();
    const auto factor = [&](size_t i) -> const Number& {
      return i < children.size() ? up_[children[i]]
                                 : up_.table.of_free(term.free[i - children.size()]);
    };
    work_.assign(size + 1, up_.of_literals(term));  // the product of the factors from each on
    for (size_t i = size; i-- > 0; pulse_(work_[i].length())) {
      work_[i] = Number(work_[i + 1]) *= factor(i);
    }

    const Number all = Number(before) *= work_[0];
    for (const bool value : {false, true}) {
      for (Column column : value ? term.ones : term.zeros) {
        totals[column][value] += all;
        pulse_(all.length());
      }
    }
    for (size_t i = 0; i < size; ++i, pulse_(all.length())) {
      const Number others = Number(before) *= work_[i + 1];
      before *= factor(i);
      if (i < children.size()) {
        outside_[up_.reach.index(children[i])] += others;
        continue;
      }
      const Column column = term.free[i - children.size()];
      for (const bool value : {false, true}) {
        totals[column][value] += Number(others) *= up_.table.of(column, value);
      }
    }
  }

  void through_leaf(NodeId node, const Number& outside) {
    up_.open_leaf(node);
    work_.assign(up_.diagram.size(), Number());
    work_.back() = outside;
    for (TableDiagram::Id id = up_.diagram.root(); id > 0; --id, pulse_(outside.length())) {
      const auto& [level, sides] = up_.diagram[id];
      if (level == TableDiagram::kRows) continue;
      const Column column = up_.graph.leaf(node).columns()[level];
      for (const bool value : {false, true}) {
        if (sides[value] == TableDiagram::kEmpty) continue;
        Number above = Number(work_[id]) *= up_.table.of(column, value);
        work_[sides[value]] += above;
        totals[column][value] += above *= up_.diagram_weights[sides[value]];
      }
    }
  }

  void through_recipe(NodeId node, const Number& outside) {
    const std::vector<Sides> own = up_.marginals_of_recipe(node);
    for (size_t i = 0; i < own.size(); ++i, pulse_(outside.length())) {
      for (const bool value : {false, true}) {
        totals[up_.graph.recipe(node).columns[i]][value] += up_.unpacked(node, own[i][value]) *=
            outside;
      }
    }
  }

  Weighing<Number> up_;
  Array<Number> outside_;  // the weight of all that completes a node's solutions
  std::vector<Number> work_;
  Pulse pulse_;
};

}  // namespace cofactor
