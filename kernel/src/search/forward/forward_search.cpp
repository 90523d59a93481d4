#include "search/forward/forward_search.hpp"

namespace cofactor {

ForwardSearch::ForwardSearch(const Plan& plan, Solver& solver, const Components& components,
                             Builder& builder, const Tuning& tuning)
    : plan_(plan), solver_(solver), builder_(builder), bits_(solver, components, tuning) {}

void ForwardSearch::begin(const Component& component) {
  levels_.clear();
  result_.reset();
  if (!bits_.begin(component)) result_.emplace();
}

void ForwardSearch::ask(const Component& component) {
  ASSERT(!wants_all_);
  begin(component);
  preferred_.assign(bits_.row_words(), 0);
  bits_.for_each_open(0, [&](Lit lit) {
    const BitFormula::Bit bit = bits_.bit_of(solver_.witness_literal(var_of(lit)));
    preferred_[bit / 64] |= one_bit(bit % 64);
  });
}

Verdict ForwardSearch::answer(uint64_t limit) {
  while (!result_ && solver_.ticks < limit) step();
  return !result_              ? Verdict::kUnknown
         : result_->is_false() ? Verdict::kUnsatisfiable
                               : Verdict::kSatisfiable;
}

void ForwardSearch::enumerate(const Component& component) {
  wants_all_ = true;
  preferred_.clear();
  begin(component);
}

std::optional<Value> ForwardSearch::run(uint64_t limit, uint64_t most_splits) {
  for (const uint64_t before = splits; !result_; step()) {
    if (solver_.ticks >= limit || splits - before >= most_splits) return std::nullopt;
  }
  return take_result();
}

void ForwardSearch::finish_small_branches(uint64_t small, uint64_t most) {
  const uint64_t now = solver_.ticks;
  const auto is_large = [&](const Level& level) { return now - level.started > small; };
  const size_t large =
      std::partition_point(levels_.begin(), levels_.end(), is_large) - levels_.begin();
  while (large > 0 && levels_.size() > large && solver_.ticks < now + most) step();
}

Value ForwardSearch::hand_back(const std::function<Value(Span<const Lit>)>& rest) {
  if (!result_ && levels_.empty()) step();
  for (std::vector<Lit> assigned; !result_; assigned.clear()) {
    bits_.for_each_assigned(0, depth(), [&](Lit lit) { assigned.push_back(lit); });
    close_branch(rest(assigned));
  }
  return take_result();
}

Value ForwardSearch::take_result() {
  wants_all_ = false;
  return *std::exchange(result_, std::nullopt);
}

void ForwardSearch::step() {
  std::optional<BitFormula::Choice> choice = bits_.in_shortest_clause(depth(), preferred_);
  if (!choice) choice = bits_.in_any_pair(depth(), wants_all_);
  if (choice) {
    ++splits;
    levels_.push_back({*choice, solver_.ticks, false, {}});
    if (!bits_.assume(depth(), choice->bit)) close_branch({});
  } else if (wants_all_) {
    close_branch(solution());
  } else {
    for (Lit lit : solver_.top_level()) solver_.set_witness(lit);
    bits_.for_each_assigned(0, depth(), [&](Lit lit) { solver_.set_witness(lit); });
    // Only picking literals still exclude anything.
    bits_.for_each_open(depth(), [&](Lit lit) { solver_.set_witness(negated(lit)); });
    result_ = Value::truth();
  }
}

Value ForwardSearch::solution() {
  free_.clear();
  bits_.for_each_open(depth(), [&](Lit lit) {
    const Plan::Variable& variable = plan_.variables[var_of(lit)];
    if (variable.role == Role::kShown) free_.push_back(variable.external);
  });
  return builder_.conjunction({}, free_, {});
}

// Adds what the present depth has assigned.
Value ForwardSearch::with_literals(Value below) {
  if (below.is_false() || !builder_.needs_literals()) return below;
  literals_.clear();
  bits_.for_each_assigned(depth() - 1, depth(), [&](Lit lit) {
    const Plan::Variable& variable = plan_.variables[var_of(lit)];
    if (variable.role != Role::kShown) return;
    literals_.push_back(make_lit(variable.external, is_negative(lit)));
  });
  return builder_.conjunction(literals_, {}, {&below, 1});
}

// Takes the value of the present depth, and goes on to the next branch that has no conflict.
void ForwardSearch::close_branch(Value value) {
  for (;; levels_.pop_back()) {
    value = with_literals(std::move(value));
    if (levels_.empty()) {
      result_ = std::move(value);
      return;
    }
    Level& level = levels_.back();
    if (!std::exchange(level.second, true)) {
      level.first = std::exchange(value, {});
      if (bits_.assume(depth(), bits_.opposite(level.choice.bit))) return;
    }
    if (level.first.is_false() && !value.is_open()) continue;
    const Value branches[] = {std::move(level.first), std::move(value)};
    value = builder_.disjunction({branches, 2});
    if (!value.is_open()) continue;
    builder_.set_share(value, branches[0], 1.0 / level.choice.among);
    builder_.set_share(value, branches[1], 1 - 1.0 / level.choice.among);
  }
}

Natural ForwardSearch::solutions_so_far() const {
  Natural solutions;
  for (const Level& level : levels_) solutions += builder_.count_of(level.first);
  return solutions;
}

double ForwardSearch::share_done() const {
  double done = 0, share = 1;
  for (const Level& level : levels_) {
    const double first = share / level.choice.among;
    if (level.second) done += first;
    share = level.second ? share - first : first;
  }
  return done;
}

}  // namespace cofactor
