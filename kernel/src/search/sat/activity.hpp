// Variables that took part in recent conflicts are decided first (VSIDS, from Chaff, in MiniSat's
// form). The heap holds only the variables of one question, which is mostly a small component.
#pragma once

#include <vector>

#include "base/literal.hpp"
#include "base/span.hpp"

namespace cofactor {

class Activity {
 public:
  Activity(Var variables, double decay)
      : decay_(decay), scores_(variables), places_(variables, kOutside) {}

  // About the number of recent conflicts that the variable was in.
  double recent(Var v) const { return scores_[v] * inverse_step_; }

  void bump(Var v) {
    scores_[v] += step_;
    if (places_[v] < kPopped) rise(places_[v]);
  }

  void decay() {
    constexpr double kLimit = 1e100;
    step_ /= decay_;
    if (step_ > kLimit) {
      for (double& score : scores_) score /= kLimit;
      step_ /= kLimit;
    }
    inverse_step_ = 1 / step_;
  }

  void enter(Span<const Var> scope) {
    heap_.assign(scope.begin(), scope.end());
    for (uint32_t i = 0; i < heap_.size(); ++i) places_[heap_[i]] = i;
    for (uint32_t i = uint32_t(heap_.size() / 2); i-- > 0;) sink(i);
  }

  void leave(Span<const Var> scope) {
    for (Var v : scope) places_[v] = kOutside;
    heap_.clear();
  }

  bool empty() const { return heap_.empty(); }

  Var pop() {
    const Var top = heap_[0];
    heap_[0] = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sink(0);
    places_[top] = kPopped;
    return top;
  }

  // Has no effect on a variable outside the scope.
  void put_back(Var v) {
    if (places_[v] != kPopped) return;
    heap_.push_back(v);
    rise(uint32_t(heap_.size() - 1));
  }

 private:
  static constexpr uint32_t kPopped = ~1u, kOutside = ~0u;

  void place(Var v, uint32_t at) { heap_[at] = v, places_[v] = at; }

  void rise(uint32_t at) {
    const Var v = heap_[at];
    for (; at > 0 && scores_[heap_[(at - 1) / 2]] < scores_[v]; at = (at - 1) / 2) {
      place(heap_[(at - 1) / 2], at);
    }
    place(v, at);
  }

  void sink(uint32_t at) {
    const Var v = heap_[at];
    for (uint32_t child; (child = 2 * at + 1) < heap_.size(); at = child) {
      child += child + 1 < heap_.size() && scores_[heap_[child + 1]] > scores_[heap_[child]];
      if (scores_[heap_[child]] <= scores_[v]) break;
      place(heap_[child], at);
    }
    place(v, at);
  }

  const double decay_;
  std::vector<double> scores_;
  double step_ = 1, inverse_step_ = 1;
  std::vector<Var> heap_;
  std::vector<uint32_t> places_;
};

}  // namespace cofactor
