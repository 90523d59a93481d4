#include "graph/core/recipes.hpp"

#include "graph/core/division.hpp"
#include "graph/core/pulse.hpp"

namespace cofactor {
namespace {

Recipe recipe_at(const Graph& graph, NodeId node) {
  Recipe recipe = Recipe::decode(graph.recipe(node).bytes);
  require(recipe.shown.size() == graph.recipe(node).columns.size(), "a recipe has other variables");
  return recipe;
}

Recipe restricted(const Graph& graph, NodeId node, const Wanted& wanted) {
  Recipe recipe = recipe_at(graph, node);
  for (size_t i = 0; i < recipe.shown.size(); ++i) {
    const std::optional<bool> value = wanted(graph.recipe(node).columns[i]);
    if (value) recipe.clauses.add({make_lit(recipe.shown[i], !*value)});
  }
  return recipe;
}

std::optional<Weights> own_weights(const Graph& graph, NodeId node, const Weights& weights) {
  Weights own{{}, weights.precision};
  const Ids columns = graph.recipe(node).columns;
  for (uint32_t i = 0; i < columns.size(); ++i) {
    const auto found = weights.pairs.find(columns[i]);
    if (found != weights.pairs.end()) own.pairs.emplace_hint(own.pairs.end(), i, found->second);
  }
  return own.pairs.empty() ? std::nullopt : std::optional(std::move(own));
}

}  // namespace

Natural weigh_recipe(const Graph& graph, NodeId node, const Weights& weights) {
  const std::optional<Weights> own = own_weights(graph, node, weights);
  if (!own) return graph.recipe(node).count();
  return reasoner->count(recipe_at(graph, node), own, check_interrupt);
}

std::vector<Sides> recipe_marginals(const Graph& graph, NodeId node, const Weights& weights) {
  return reasoner->marginals(recipe_at(graph, node), own_weights(graph, node, weights),
                             check_interrupt);
}

Unfoldings::Shared unfold(const Graph& graph, NodeId node, const Weights& weights,
                          Unfoldings& known) {
  return known.of(node, [&] {
    return reasoner->unfold(recipe_at(graph, node), own_weights(graph, node, weights),
                            check_interrupt);
  });
}

Unfoldings::Shared unfold(const Graph& graph, NodeId node) {
  const Unfoldings::Shared unfolding = unfold(graph, node, {}, graph.unfoldings);
  require(unfolding->total == graph.recipe(node).count(), "a recipe does not have its count");
  return unfolding;
}

Natural count_recipe(const Graph& graph, NodeId node, const Wanted& wanted) {
  return reasoner->count(restricted(graph, node, wanted), {}, check_interrupt);
}

NodeId restrict_recipe(const Graph& from, NodeId node, const Wanted& wanted, Graph& to) {
  const Ids columns = from.recipe(node).columns;
  const auto is_wanted = [&](Column column) { return wanted(column).has_value(); };
  if (std::none_of(columns.begin(), columns.end(), is_wanted)) return to.copy(from, node, {});
  const Recipe recipe = restricted(from, node, wanted);
  return to.recipe(columns, reasoner->count(recipe, {}, check_interrupt), recipe.encode());
}

NodeId recipe_without(Graph& graph, NodeId node, const std::vector<bool>& solution) {
  const Ids columns = graph.recipe(node).columns;
  Recipe recipe = recipe_at(graph, node);
  std::vector<Lit> other;
  for (size_t i = 0; i < columns.size(); ++i) {
    other.push_back(make_lit(recipe.shown[i], solution[columns[i]]));
  }
  recipe.clauses.add(other);
  return graph.recipe(columns, graph.recipe(node).count() -= 1, recipe.encode());
}

RecipeCursor::RecipeCursor(const Graph& graph, NodeId node, Natural rank)
    : unfolding_(unfold(graph, node)),
      columns_(graph.recipe(node).columns),
      values_(unfolding_->size) {
  Natural left = unfolding_->total;  // solutions that go on from the decisions so far
  size_t step = 0;
  for (; !rank.is_zero(); ++step) {
    const auto [no, yes] = unfolding_->odds(step, values_);
    if (no.is_zero() || yes.is_zero()) {
      decide(step, no.is_zero(), false);
      continue;
    }
    Natural early = left;
    divide(early, Natural(no) += yes);
    early *= no;
    const bool value = !(rank < early);
    decide(step, value, true);
    if (value) rank -= early;
    left = value ? left -= early : early;
  }
  descend(step);
}

bool RecipeCursor::advance() {
  if (open_.empty()) return false;
  const uint32_t step = open_.back();
  open_.pop_back();
  while (!ones_.empty() && ones_.back().first > step) ones_.pop_back();
  decide(step, true, false);
  descend(step + 1);
  return true;
}

inline void RecipeCursor::decide(size_t step, bool value, bool may_be_true) {
  const auto [variable, shown] = unfolding_->steps[step];
  values_[variable] = value;
  if (!value && may_be_true) open_.push_back(uint32_t(step));
  if (value && shown != Unfolding::kNotShown) ones_.emplace_back(step, columns_[shown]);
}

void RecipeCursor::descend(size_t step) {
  for (; step < unfolding_->steps.size(); ++step) {
    const bool value = !unfolding_->allows(step, false, values_);
    decide(step, value, !value && unfolding_->allows(step, true, values_));
  }
}

}  // namespace cofactor
