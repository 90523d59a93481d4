#include "search/ordering/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "search/ordering/narrowing.hpp"

namespace cofactor {
namespace {

constexpr uint32_t kUnranked = ~0u;

// A long clause is a vertex of its own: its clique would be large, while all that the search
// remembers of it is whether it is satisfied.
PrimalGraph primal_graph(const Plan& plan, const Tuning& tuning) {
  PrimalGraph graph{plan.size(), {}, {}};
  // The search comes to the hidden variables last.
  for (const Plan::Variable& variable : plan.variables)
    graph.early.push_back(variable.role == Role::kHidden);
  std::vector<Vertex> clique;
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    clique.clear();
    for (Lit lit : plan.clauses[i]) clique.push_back(var_of(lit));
    if (clique.size() <= tuning.longest_clique) {
      graph.cliques.add(clique);
      continue;
    }
    for (Vertex v : clique) graph.cliques.add({v, graph.size});
    ++graph.size;
    graph.early.push_back(false);
  }
  return graph;
}

bool is_worth_a_try(const Triangulation& best, Care care, Effort& effort) {
  const bool is_due = best.width < effort.tuning.width_worth_tries || care == Care::kMost;
  return care != Care::kLeast && is_due && best.width > effort.tuning.narrowest_to_improve &&
         is_worth_more(best.cost, effort);
}

Triangulation best_triangulation(const PrimalGraph& graph, Care care,
                                 const std::vector<std::vector<Var>>& orders, Effort& effort) {
  const uint32_t widest = std::clamp(graph.size / 2, 40u, effort.tuning.widest_bag);
  Triangulation best = by_min_fill(graph, 0, widest, effort);
  const auto consider = [&](Triangulation other) {
    if (other.cost < best.cost) best = std::move(other);
  };
  for (const std::vector<Var>& given : orders) {
    if (!is_worth_a_try(best, Care::kMost, effort)) break;
    std::vector<Vertex> order(graph.size);
    std::iota(order.begin(), order.end(), 0);
    std::copy(given.begin(), given.end(), order.begin());
    std::stable_partition(order.begin(), order.end(), [&](Vertex v) { return graph.early[v]; });
    consider(by_order(graph, order, std::min(best.width, widest), effort));
  }
  for (unsigned seed = 1; seed < effort.tuning.ordering_tries; ++seed) {
    if (care != Care::kUsual || !is_worth_a_try(best, care, effort)) break;
    consider(by_min_fill(graph, seed, best.width, effort));
  }
  return best;
}

// Ranks the vertices by their distance from the middle of the tree of bags.
class Ranking {
 public:
  Ranking(const Triangulation& triangulation, Vertex vertices)
      : ranks(vertices, kUnranked),
        triangulation_(triangulation),
        core_(uint32_t(triangulation.order.size())),
        parents_(core_ + 1),
        sizes_(core_ + 1),
        cut_(core_ + 1) {
    std::vector<uint32_t> node_of(vertices, core_);
    for (uint32_t node = 0; node < core_; ++node) node_of[triangulation.order[node]] = node;
    std::vector<uint32_t> roots{core_};
    tree_ = Lists<uint32_t>::gather(core_ + 1, [&](auto add) {
      roots.resize(1);
      for (uint32_t node = 0; node < core_; ++node) {
        uint32_t parent = core_;
        for (Vertex v : triangulation.bags[node]) parent = std::min(parent, node_of[v]);
        if (triangulation.bags[node].empty()) {
          roots.push_back(node);
        } else {
          add(node, parent);
          add(parent, node);
        }
      }
    });
    for (uint32_t root : roots) pending_.push_back({root, 0, true});
    while (!pending_.empty()) {
      const Subtree subtree = pending_.back();
      pending_.pop_back();
      rank_subtree(subtree);
    }
  }

  std::vector<uint32_t> ranks;

 private:
  struct Subtree {
    uint32_t entry, rank;
    bool is_whole;
  };

  // Cutting again keeps the search shallow, but makes it remember a second separator. That pays
  // only where the subtree is very long for its width.
  void rank_subtree(const Subtree& subtree) {
    walk_from(subtree.entry);
    const uint32_t middle = centroid();
    const size_t width = bag(middle).size();
    const bool is_long = width < 20 && visited_.size() > size_t(16) << width;
    if (!subtree.is_whole && !is_long) {
      for (uint32_t node : visited_) {
        const uint32_t above = node == subtree.entry ? subtree.rank : sizes_[parents_[node]];
        sizes_[node] = rank_bag(node, above);
      }
      return;
    }
    const uint32_t below = rank_bag(middle, subtree.rank);
    cut_[middle] = true;
    for (uint32_t next : tree_[middle]) {
      if (!cut_[next]) pending_.push_back({next, below, false});
    }
  }

  Span<const Vertex> bag(uint32_t node) const {
    return node == core_ ? Span<const Vertex>(triangulation_.core) : triangulation_.bags[node];
  }

  // Returns the rank for the bags below.
  uint32_t rank_bag(uint32_t node, uint32_t rank) {
    bool any = false;
    const auto give = [&](Vertex v) {
      if (ranks[v] == kUnranked) ranks[v] = rank, any = true;
    };
    for (Vertex v : bag(node)) give(v);
    if (node != core_) give(triangulation_.order[node]);
    return rank + any;
  }

  void walk_from(uint32_t entry) {
    visited_.assign(1, parents_[entry] = entry);
    for (size_t i = 0; i < visited_.size(); ++i) {
      const uint32_t node = visited_[i];
      sizes_[node] = node == core_ ? uint32_t(bag(node).size()) : 1;
      for (uint32_t next : tree_[node]) {
        if (cut_[next] || next == parents_[node]) continue;
        parents_[next] = node;
        visited_.push_back(next);
      }
    }
  }

  // The deepest node with more than half of the vertices at or below it.
  uint32_t centroid() {
    for (size_t i = visited_.size(); i-- > 1;) sizes_[parents_[visited_[i]]] += sizes_[visited_[i]];
    size_t i = visited_.size() - 1;
    while (i > 0 && 2 * size_t(sizes_[visited_[i]]) <= sizes_[visited_[0]]) --i;
    return visited_[i];
  }

  const Triangulation& triangulation_;
  const uint32_t core_;  // the last node of the tree
  Lists<uint32_t> tree_;
  std::vector<uint32_t> parents_, sizes_, visited_;
  std::vector<bool> cut_;
  std::vector<Subtree> pending_;
};

}  // namespace

Shape order_variables(Plan& plan, Care care, const std::vector<std::vector<Var>>& orders,
                      Effort& effort) {
  if (plan.size() == 0) return {0, 0, {}, {}};
  if (!effort.tuning.ordering) {
    Shape shape{0, INFINITY, std::vector<Var>(plan.size()), {}};
    std::iota(shape.elimination.begin(), shape.elimination.end(), 0);
    return shape;
  }
  const PrimalGraph graph = primal_graph(plan, effort.tuning);
  Triangulation best = best_triangulation(graph, care, orders, effort);
  const uint32_t first_width = best.width;
  if (effort.tuning.narrowing && best.core.empty() && is_worth_a_try(best, care, effort)) {
    // A short job must not wait much longer for this than it has for min-fill.
    best =
        care == Care::kMost
            ? narrowed(graph, best, UINT64_MAX, effort.tuning.narrowing_reward, effort)
            : narrowed(graph, best, effort.tuning.narrowing_patience * effort.spent(), 0, effort);
  }
  const std::vector<uint32_t> ranks = Ranking(best, graph.size).ranks;
  const uint32_t lowest = *std::max_element(ranks.begin(), ranks.end());

  // The narrower the tree is for the formula's size, the more it is to be trusted.
  const double narrowness = double(plan.size()) / best.width;
  const double weight =
      narrowness < effort.tuning.useful_narrowness ? 0 : effort.tuning.tree_weight;
  const double span = weight * std::exp(std::min(narrowness, 20.0)) / plan.size();
  const double step = std::min({16 * span / std::max(lowest, 1u), 16 * 1000.0, 4e9 / (lowest + 1)});
  for (Var v = 0; v < plan.size(); ++v) {
    plan.variables[v].priority = uint32_t(step * (lowest - ranks[v]));
  }
  Shape shape{best.width, best.cost, {}, {}, best.width < first_width};
  for (Var v = 0; v < plan.size(); ++v) {
    if (ranks[v] == 0) shape.middle.push_back(v);
  }
  for (const auto* vertices : {&best.order, &best.core}) {
    for (Vertex v : *vertices) {
      if (v < plan.size()) shape.elimination.push_back(v);
    }
  }
  return shape;
}

std::vector<Var> order_by_names(const Plan& plan, Span<const Var> externals) {
  std::unordered_map<Var, uint32_t> places;
  for (uint32_t i = 0; i < externals.size(); ++i) places[externals[i]] = i;
  std::vector<std::pair<uint32_t, Var>> placed;
  for (Var v = 0; v < plan.size(); ++v) placed.push_back({places[plan.variables[v].external], v});
  std::sort(placed.begin(), placed.end());
  std::vector<Var> order;
  for (const auto& [_, v] : placed) order.push_back(v);
  return order;
}

}  // namespace cofactor
