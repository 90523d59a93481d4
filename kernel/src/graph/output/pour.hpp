// Patches several ranges of a list at once, each on a thread of its own, into one file.
#pragma once

#include <vector>

#include "graph/output/patcher.hpp"

namespace cofactor {

struct Lane {
  Patcher* patcher;
  Rows* rows;
  size_t most;  // there are as many rows at least
};

// Runs until a lane is done or the time is up, and returns how many rows each one wrote. Blocks
// are written whole, in any order. Nothing can interrupt it, so the descriptor must be one that
// never waits for a reader. A failed write throws std::system_error.
std::vector<size_t> pour(const std::vector<Lane>& lanes, int descriptor, double seconds);

}  // namespace cofactor
