#include <cmath>

#include "search/ordering/layouts.hpp"

namespace cofactor {
namespace {

class Sifter {
 public:
  Sifter(const Nets& nets, std::vector<Var>& order, uint32_t reach)
      : order_(order), reach_(reach), cut_(nets), widths_(order.size() + 1) {
    for (uint32_t i = 0; i < order.size(); ++i) {
      cut_.cross(order[i]);
      widths_[i + 1] = cut_.width();
    }
    at_ = uint32_t(order.size());
    // A base below 2 lets the narrower places have a say too, which leads out of plateaus.
    for (int width = 0; width <= kWidest; ++width) costs_.push_back(std::pow(kBase, width));
  }

  // Gives every place a turn. Returns the cost of the order afterwards.
  double pass(Effort& effort) {
    for (uint32_t i = 0; i < order_.size() && effort.is_left(); ++i) {
      move(i, best_place(i));
      effort.spend(std::exchange(cut_.ticks, 0));
    }
    double total = 0;
    for (int width : widths_) total += cost(width);
    return total;
  }

 private:
  static constexpr int kWidest = 1000;
  static constexpr double kBase = 1.3;

  double cost(int width) const { return costs_[std::min(width, kWidest)]; }

  // Puts the cut behind so many variables.
  void seek(uint32_t place) {
    for (; at_ < place; ++at_) cut_.cross(order_[at_]);
    for (; at_ > place; --at_) cut_.cross(order_[at_ - 1]);
  }

  // Passing a variable changes only the cut between the two. Ties go to the farthest place.
  uint32_t best_place(uint32_t from) {
    uint32_t best = from;
    double least = 0;
    for (int step : {1, -1}) {
      seek(from + (step < 0));
      double change = 0;
      uint32_t to = from;
      for (uint32_t left = reach_; left > 0 && to + step < order_.size(); --left) {
        to += step;
        cut_.cross(order_[to]);
        change += cost(cut_.width()) - cost(widths_[to + (step < 0)]);
        if (change <= least) least = change, best = to;
      }
      for (; to != from; to -= step) cut_.cross(order_[to]);
    }
    return best;
  }

  void move(uint32_t from, uint32_t to) {
    const auto [low, high] = std::minmax(from, to);
    seek(low);
    const auto first = order_.begin() + low, end = order_.begin() + high + 1;
    std::rotate(first, from < to ? first + 1 : end - 1, end);
    for (uint32_t place = low + 1; place <= high; ++place) {
      seek(place);
      widths_[place] = cut_.width();
    }
  }

  std::vector<Var>& order_;
  const uint32_t reach_;
  Cut cut_;
  uint32_t at_;
  std::vector<int> widths_;  // of the cut behind so many variables
  std::vector<double> costs_;
};

}  // namespace

void sift(const Nets& nets, std::vector<Var>& order, Effort& effort) {
  Sifter sifter(nets, order, effort.tuning.sifting_reach);
  for (double before = INFINITY; effort.is_left();) {
    const double after = sifter.pass(effort);
    if (after > effort.tuning.sifting_progress * std::exchange(before, after)) break;
  }
}

}  // namespace cofactor
