// Makes a tree decomposition narrower for as long as there is effort. Each step takes a part of the
// tree around a wide bag, and triangulates it anew (as Fichte, Lodha and Szeider do exactly).
// Min-fill sees only neighbours, so it is first shown a few small separators of the whole part.
#pragma once

#include "search/ordering/triangulation.hpp"

namespace cofactor {

// Needs a triangulation without a core. It gives up after `patience` ticks in which the cost has
// not halved. Its effort grows by `reward` at the start, and with each halving.
Triangulation narrowed(const PrimalGraph& graph, const Triangulation& triangulation,
                       uint64_t patience, uint64_t reward, Effort& effort);

}  // namespace cofactor
