// Leaves each part of a task to the forward search. Such a plan never learns a clause, so its holes
// need not lie beside satisfiable parts.
#include "search/core/search.hpp"

namespace cofactor {

void Search::enumerate(Frame& task, uint64_t limit) {
  constexpr uint64_t kTicksBetweenLooks = 50'000;  // at the size of the fragment
  const Component part = parts_[task.next_part];
  if (!forward_->is_enumerating()) {
    forward_->enumerate(part);
    task.started = ticks();
  }
  const uint64_t before = forward_->splits, used = splits_ - splits_before_;
  std::optional<Value> value;
  if (handing_back_) {
    if (!is_due()) forward_->finish_small_branches(small_, tuning_.small_branch_patience * small_);
    value = forward_->hand_back([&](Span<const Lit> assigned) { return rest_of(part, assigned); });
  } else {
    value = forward_->run(solver_.ticks + std::min(limit - ticks(), kTicksBetweenLooks),
                          settings_.task_budget - used);
  }
  splits_ += forward_->splits - before;
  if (!value) return;
  if (!value->is_open()) remember(part, *value, ticks() - task.started);
  task.next_part = value->is_false() ? parts_.size() : task.next_part + 1;
  values_.push_back(std::move(*value));
}

// Without a seed in each part that is not begun, their product would show no solution yet.
bool Search::find_witnesses(const Frame& task) {
  for (const Component& part : Span<const Component>(parts_).from(task.next_part)) {
    forward_->ask(part);
    if (forward_->answer(solver_.ticks + thorough_check(task)) != Verdict::kSatisfiable)
      return false;
  }
  return true;
}

// Needs literals from which nothing more follows by propagation.
Value Search::rest_of(const Component& part, Span<const Lit> assigned) {
  solver_.open_level();
  for (Lit lit : assigned) solver_.assign(lit);
  std::vector<Component> parts;
  free_.clear();
  for (Var v : components_.variables(components_.split(part, parts))) {
    const Plan::Variable& variable = plan_.variables[v];
    if (solver_.is_open(v) && variable.role == Role::kShown) free_.push_back(variable.external);
  }
  std::vector<Value> holes;
  if (!parts.empty()) holes.push_back(hole(parts, false, false));
  solver_.backtrack(solver_.level() - 1);
  return builder_.conjunction({}, free_, holes);
}

}  // namespace cofactor
