// What the passes over a graph do where they meet a recipe.
#pragma once

#include <functional>

#include "base/weights/weights.hpp"
#include "graph/core/graph.hpp"

namespace cofactor {

// The bindings set it.
inline const Reasoner* reasoner = nullptr;

// The weights are by column. Results are packed counts if any variable of the recipe has weights.
Natural weigh_recipe(const Graph& graph, NodeId node, const Weights& weights);
std::vector<Sides> recipe_marginals(const Graph& graph, NodeId node, const Weights& weights);
Unfoldings::Shared unfold(const Graph& graph, NodeId node, const Weights& weights,
                          Unfoldings& known);
Unfoldings::Shared unfold(const Graph& graph, NodeId node);

// The recipe's solutions in which each column has the value that it is to have, if any.
using Wanted = std::function<std::optional<bool>(Column)>;
Natural count_recipe(const Graph& graph, NodeId node, const Wanted& wanted);
NodeId restrict_recipe(const Graph& from, NodeId node, const Wanted& wanted, Graph& to);
// All of its solutions but this one, which is by column.
NodeId recipe_without(Graph& graph, NodeId node, const std::vector<bool>& solution);

// One of a recipe's solutions. Their order is that of the decisions, with false first.
class RecipeCursor {
 public:
  RecipeCursor(const Graph& graph, NodeId node, Natural rank);

  // Returns false after the last.
  bool advance();
  template <class Visit>
  void for_each_one(Visit visit) const {
    for (const auto& [step, column] : ones_) visit(column);
  }

 private:
  void decide(size_t step, bool value, bool may_be_true);
  void descend(size_t first);

  Unfoldings::Shared unfolding_;
  Ids columns_;
  Unfolding::Values values_;
  std::vector<uint32_t> open_;                     // the steps that will yet turn true
  std::vector<std::pair<uint32_t, Column>> ones_;  // by rising step
};

}  // namespace cofactor
