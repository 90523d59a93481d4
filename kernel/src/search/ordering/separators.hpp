// Finds a few vertices that part a graph into two large sides (Hamann and Strasser, FlowCutter).
// Two sides grow from two vertices, and a maximum flow between them gives each next cut.
#pragma once

#include "search/ordering/triangulation.hpp"

namespace cofactor {

struct Separation {
  std::vector<Vertex> separator, side;  // both empty if there is none
};

// The one with the fewest vertices for its smaller side, among those of fewer than `most`. The
// graph must be connected.
Separation separate(const PrimalGraph& graph, uint64_t seed, uint32_t most, Effort& effort);

}  // namespace cofactor
