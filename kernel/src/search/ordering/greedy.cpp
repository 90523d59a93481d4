#include <queue>
#include <tuple>

#include "search/ordering/layouts.hpp"

namespace cofactor {
namespace {

class GreedyOrder {
 public:
  GreedyOrder(const Nets& nets, Greed greed)
      : nets_(nets), greed_(greed), states_(nets.of_variable.size()), left_(nets.members.size()) {
    for (uint32_t net = 0; net < left_.size(); ++net) {
      left_[net] = uint32_t(nets.members[net].size());
      for (Var v : nets.members[net]) {
        states_[v].growth += greed == Greed::kOpenNets   ? 1
                             : greed == Greed::kFrontier ? left_[net] - 1
                                                         : 0;
      }
    }
  }

  std::vector<Var> from(Span<const Var> starts) {
    for (Var start : starts) {
      reach(start);
      while (!queue_.empty()) {
        const auto [growth, since, v] = queue_.top();
        queue_.pop();
        if (!states_[v].is_placed && growth == states_[v].growth) place(v);
      }
    }
    return std::move(order_);
  }

  uint64_t ticks = 0;

 private:
  // A net this large says little about who is near, and would cost its square.
  static constexpr size_t kLargestCounted = 64;

  struct State {
    int64_t growth = 0;  // of the greed's measure, if it is placed next
    uint32_t since = 0;  // 0 until it is reached
    bool is_placed = false;
  };

  void place(Var v) {
    states_[v].is_placed = true;
    order_.push_back(v);
    for (uint32_t net : nets_.of_variable[v]) {
      const bool opens = left_[net]-- == nets_.members[net].size(), is_closing = left_[net] == 1;
      if (!opens && !is_closing) continue;
      for (Var u : nets_.members[net]) {
        reach(u);
        if (greed_ == Greed::kOpenNets) lower(u, opens + is_closing);
      }
    }
  }

  void reach(Var v) {
    if (states_[v].since) return;
    states_[v].since = ++reached_;
    lower(v, 0);
    if (greed_ != Greed::kFrontier) return;
    for (uint32_t net : nets_.of_variable[v]) {
      if (nets_.members[net].size() > kLargestCounted) continue;
      for (Var u : nets_.members[net]) lower(u, u != v);
    }
  }

  void lower(Var v, int by) {
    State& state = states_[v];
    state.growth -= by;
    ticks += 2;
    if (!state.since || state.is_placed) return;
    queue_.push({state.growth, state.since, v});
    ticks += 15;
  }

  using Rank = std::tuple<int64_t, uint32_t, Var>;
  const Nets& nets_;
  const Greed greed_;
  std::vector<State> states_;
  std::vector<uint32_t> left_;  // each net's variables that are not placed
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> queue_;
  std::vector<Var> order_;
  uint32_t reached_ = 0;
};

}  // namespace

std::vector<Var> greedy_order(const Nets& nets, Greed greed, Span<const Var> starts,
                              Effort& effort) {
  GreedyOrder greedy(nets, greed);
  std::vector<Var> order = greedy.from(starts);
  effort.spend(greedy.ticks);
  return order;
}

}  // namespace cofactor
