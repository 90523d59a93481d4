// The weight of every node below a root, in one pass from the leaves up. Any semiring will do for
// the numbers (Kimmig, Van den Broeck and De Raedt's algebraic model counting).
#pragma once

#include "base/weights/packed.hpp"
#include "base/weights/product.hpp"
#include "base/weights/table_diagram.hpp"
#include "graph/core/reach.hpp"
#include "graph/core/recipes.hpp"

namespace cofactor {

// The weights are by column.
template <class Number>
class Weighing {
 public:
  Weighing(const Graph& graph, NodeId root, const Weights& weights)
      : graph(graph),
        reach(graph, root),
        table(weights),
        given_(weights),
        weights_(reach.size(), graph.arena()) {
    Pulse pulse;
    for (size_t i = reach.size(); i-- > 0; pulse(weights_[i].length())) {
      weights_[i] = weigh(reach[i]);
    }
  }

  const Number& operator[](NodeId node) const { return weights_[reach.index(node)]; }

  // Of the literals that an and-node sets.
  Number of_literals(const Term& term) const {
    Product<Number> product;
    for (const bool value : {false, true}) {
      for (Column column : value ? term.ones : term.zeros) {
        if (table.has(column)) product *= table.of(column, value);
      }
    }
    return product.take();
  }

  // Sets `diagram` and `diagram_weights` to the leaf's, and returns its weight.
  const Number& open_leaf(NodeId node) {
    const Leaf leaf = graph.leaf(node);
    diagram.build(uint32_t(leaf.columns().size()), 0, leaf.words(),
                  [&](size_t i) { return leaf.word(i); });
    return diagram.weigh(table, leaf.columns(), diagram_weights);
  }

  Unfoldings::Shared open_recipe(NodeId node) { return unfold(graph, node, given_, unfoldings_); }
  std::vector<Sides> marginals_of_recipe(NodeId node) const {
    return recipe_marginals(graph, node, given_);
  }

  // Of a number that the recipe has given.
  Number unpacked(NodeId node, const Natural& number) const {
    const Ids columns = graph.recipe(node).columns;
    const auto has_weights = [&](Column column) { return table.has(column); };
    if (std::none_of(columns.begin(), columns.end(), has_weights)) return number;
    return Weighed<Number>::unpack(number).weight;
  }

  const Graph& graph;
  const Reach reach;
  const WeightTable<Number> table;
  TableDiagram diagram;
  std::vector<Number> diagram_weights;

 private:
  Number weigh(NodeId node) {
    if (graph.kind(node) == Kind::kLeaf) return open_leaf(node);
    if (graph.kind(node) == Kind::kRecipe) return unpacked(node, weigh_recipe(graph, node, given_));
    if (graph.kind(node) == Kind::kOr) {
      Number sum;
      for (NodeId child : graph.children(node)) sum += (*this)[child];
      return sum;
    }
    Product<Number> product;
    product *= of_literals(graph.term(node));
    for (Column column : graph.term(node).free) product *= table.of_free(column);
    for (NodeId child : graph.children(node)) product *= (*this)[child];
    return product.take();
  }

  const Weights given_;
  Unfoldings unfoldings_;
  Array<Number> weights_;
};

}  // namespace cofactor
