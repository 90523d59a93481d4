// Finds a tree decomposition by eliminating the vertices of a graph one by one: a vertex's bag is
// its neighbours then, which become a clique. The next vertex is the one that adds the fewest edges
// (min-fill; see Bodlaender and Koster, Treewidth computations I), or the next in a given order.
#pragma once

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
};

struct Triangulation {
  // Those left out of `order` are the core: too dense, or there was no effort left for them.
  std::vector<Vertex> order, core;
  Lists<Vertex> bags;  // bags[i] holds the later neighbours of order[i]

  uint32_t width = 0;
  double cost = 0;  // the sum of 2^size over the bags, which bounds the size of the search
};

// Ties are broken by number for seed 0, else at random. Both stop at a bag larger than
// `widest`, and leave the rest as the core.
Triangulation by_min_fill(const PrimalGraph& graph, uint64_t seed, uint32_t widest, Effort& effort);
Triangulation by_order(const PrimalGraph& graph, Span<const Vertex> order, uint32_t widest,
                       Effort& effort);

}  // namespace cofactor
