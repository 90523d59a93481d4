// An endless run of independent solutions, each with the odds of its weight (as in WAPS, by Gupta,
// Sharma, Roy and Meel). The odds are exact: fast numbers settle a draw unless it falls within
// their error of the boundary, and then integers do.
#pragma once

#include <optional>
#include <random>

#include "graph/core/rows.hpp"
#include "graph/weights/weighing.hpp"

namespace cofactor {

class WeightedSampler : public Rows {
 public:
  // Needs weights that are not negative. Draws within `margin` of a boundary go to integers.
  WeightedSampler(const Graph& graph, NodeId root, Weights weights, size_t words,
                  const std::vector<uint32_t>& seed, double margin);

 private:
  size_t refill(Word* row) override;
  NodeId draw_branch(Ids branches);
  void draw_leaf(NodeId node, Word* row);
  void draw_recipe(NodeId node, Word* row);
  template <class Odds>
  bool draw(Odds odds);

  const Graph& graph_;
  const NodeId root_;
  Weights weights_;
  const double margin_;
  Weighing<Float> fast_;
  std::optional<Weighing<Ball>> exact_;
  std::mt19937_64 random_;
  std::vector<NodeId> waiting_;
};

}  // namespace cofactor
