// An endless run of independent, exactly uniform solutions: from the root down, each branch is
// taken with the odds of its count (as in KUS, by Sharma, Gupta, Roy and Meel), in integers.
#pragma once

#include <random>
#include <vector>

#include "graph/core/counts.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

class Sampler : public Rows {
 public:
  Sampler(const Graph& graph, NodeId root, const Counts& counts, size_t words,
          const std::vector<uint32_t>& seed);

 private:
  size_t refill(Word* row) override;

  const Graph& graph_;
  const NodeId root_;
  const Counts& counts_;
  std::mt19937_64 random_;  // the standard fixes its output, unlike that of its distributions
  std::vector<NodeId> waiting_;
};

}  // namespace cofactor
