// Finds a tree decomposition by eliminating the vertices of a graph one by one: a vertex's bag is
// its neighbours then, which become a clique. The next vertex is the one that adds the fewest edges
// (min-fill; see Bodlaender and Koster, Treewidth computations I), or the next in a given order.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/lists.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

using Vertex = uint32_t;

// Two vertices are adjacent if they share a clique.
struct PrimalGraph {
  Vertex size = 0;
  Lists<Vertex> cliques;
  std::vector<bool> early;  // min-fill eliminates these first
  Vertex staying = 0;       // it leaves so many, the last ones, as the core

  Lists<uint32_t> cliques_of_vertices() const {
    return Lists<uint32_t>::gather(size, [&](auto add) {
      for (uint32_t i = 0; i < cliques.size(); ++i) {
        for (Vertex v : cliques[i]) add(v, i);
      }
    });
  }
};

inline double cost_of_bag(size_t size) { return std::ldexp(1, int(std::min<size_t>(size, 900))); }

// A better order can save no more than the search would cost.
inline bool is_worth_more(double cost, Effort& effort) {
  return effort.is_left() && effort.tuning.ordering_ticks_per_split * cost > double(effort.spent());
}

struct Triangulation {
  // Those left out of `order` are the core: too dense, or there was no effort left for them.
  std::vector<Vertex> order, core;
  Lists<Vertex> bags;  // bags[i] holds the later neighbours of order[i]

  uint32_t width = 0;
  double cost = 0;  // the sum of 2^size over the bags, which bounds the size of the search

  void add(Vertex v, Span<const Vertex> bag) {
    order.push_back(v);
    bags.add(bag);
    account(bag.size() + 1);
  }
  void account(size_t bag) { width = std::max(width, uint32_t(bag)), cost += cost_of_bag(bag); }
};

// Ties are broken by number for seed 0, else at random. Both stop at a bag larger than
// `widest`, and leave the rest as the core.
Triangulation by_min_fill(const PrimalGraph& graph, uint64_t seed, uint32_t widest, Effort& effort);
Triangulation by_order(const PrimalGraph& graph, Span<const Vertex> order, uint32_t widest,
                       Effort& effort);

}  // namespace cofactor
