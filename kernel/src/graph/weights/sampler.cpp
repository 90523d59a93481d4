#include "graph/weights/sampler.hpp"

#include "graph/core/random.hpp"

namespace cofactor {

WeightedSampler::WeightedSampler(const Graph& graph, NodeId root, Weights weights, size_t words,
                                 const std::vector<uint32_t>& seed, double margin)
    : Rows(words, 1),
      graph_(graph),
      root_(root),
      weights_(std::move(weights)),
      margin_(margin),
      fast_(graph, root, weights_) {
  weights_.precision = kExact;
  std::seed_seq sequence(seed.begin(), seed.end());
  random_.seed(sequence);
}

// `odds(weighing)` gives the weights of no and of yes.
template <class Odds>
bool WeightedSampler::draw(Odds odds) {
  const auto [no, yes] = odds(fast_);
  if (no.is_zero() || yes.is_zero()) return no.is_zero();
  const uint64_t drawn = random_();
  const double gap = yes.share_of(Float(no) += yes) - std::ldexp(double(drawn), -64);
  if (std::abs(gap) > margin_) return gap > 0;

  // The rest of the same uniform number, as a fraction of the total.
  if (!exact_) exact_.emplace(graph_, root_, weights_);
  const auto exact = odds(*exact_);
  const Natural total = Natural(exact[0].middle()) += exact[1].middle();
  Natural point = random_below(total, random_);
  point += Natural(total) *= drawn;
  return point < (Natural(exact[1].middle()) <<= 64);
}

size_t WeightedSampler::refill(Word* row) {
  if (fast_[root_].is_zero()) return 0;
  std::fill_n(row, words(), 0);
  for (waiting_ = {root_}; !waiting_.empty();) {
    const NodeId node = waiting_.back();
    const Ids children = graph_.children(node);
    waiting_.pop_back();
    if (graph_.kind(node) == Kind::kOr) {
      waiting_.push_back(draw_branch(children));
    } else if (graph_.kind(node) == Kind::kLeaf) {
      draw_leaf(node, row);
    } else if (graph_.kind(node) == Kind::kRecipe) {
      draw_recipe(node, row);
    } else {
      for (Column column : graph_.term(node).ones) flip(row, column);
      for (Column column : graph_.term(node).free) {
        const auto odds = [&](auto& in) {
          return std::array{in.table.of(column, false), in.table.of(column, true)};
        };
        if (draw(odds)) flip(row, column);
      }
      waiting_.insert(waiting_.end(), children.begin(), children.end());
    }
  }
  return 1;
}

NodeId WeightedSampler::draw_branch(Ids branches) {
  while (branches.size() > 1) {
    const size_t half = branches.size() / 2;
    const bool is_later = draw([&](auto& in) {
      std::array<std::decay_t<decltype(in[kTrue])>, 2> sums;
      for (size_t i = 0; i < branches.size(); ++i) sums[i >= half] += in[branches[i]];
      return sums;
    });
    branches = is_later ? branches.from(half) : branches.first(half);
  }
  return branches[0];
}

void WeightedSampler::draw_leaf(NodeId node, Word* row) {
  fast_.open_leaf(node);
  for (auto at = fast_.diagram[fast_.diagram.root()]; at.level != TableDiagram::kRows;) {
    const Column column = graph_.leaf(node).columns()[at.level];
    const bool value = draw([&](auto& in) {
      // A table gives the same diagram each time.
      if constexpr (std::is_same_v<decltype(in), Weighing<Ball>&>) in.open_leaf(node);
      std::array odds{in.diagram_weights[at.sides[0]], in.diagram_weights[at.sides[1]]};
      for (const bool side : {false, true}) odds[side] *= in.table.of(column, side);
      return odds;
    });
    if (value) flip(row, column);
    at = fast_.diagram[at.sides[value]];
  }
}

// A recipe has the same steps under any weights.
void WeightedSampler::draw_recipe(NodeId node, Word* row) {
  const Unfoldings::Shared unfolding = fast_.open_recipe(node);
  Unfolding::Values values(unfolding->size);
  for (size_t step = 0; step < unfolding->steps.size(); ++step) {
    const bool value = draw([&](auto& in) {
      const Sides odds = in.open_recipe(node)->odds(step, values);
      return std::array{in.unpacked(node, odds[false]), in.unpacked(node, odds[true])};
    });
    const auto [variable, shown] = unfolding->steps[step];
    values[variable] = value;
    if (value && shown != Unfolding::kNotShown) flip(row, graph_.recipe(node).columns[shown]);
  }
}

}  // namespace cofactor
