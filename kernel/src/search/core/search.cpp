#include "search/core/search.hpp"

namespace cofactor {

Search::Search(Plan plan, const Settings& settings)
    : plan_(std::move(plan)),
      settings_(settings),
      solver_(plan_.size(), plan_.clauses, tuning_),
      lookahead_(solver_, tuning_),
      components_(plan_, solver_),
      sweep_(plan_, solver_, components_),
      builder_(!settings.count_only, plan_.weights),
      leaves_(plan_, solver_, components_, builder_, settings_),
      cache_(settings.memory, settings.cache_file, tuning_),
      sharing_(cache_, settings_),
      conflict_weight_(tuning_) {
  solver_.use_learned(!plan_.lazy);
  has_pure_literals_ = tuning_.pure_literals && plan_.has_hidden();
  if (plan_.forward) forward_.emplace(plan_, solver_, components_, builder_, tuning_);
  enumerates_ = plan_.forward && plan_.lazy && !plan_.has_hidden();
}

bool Search::run(uint64_t limit) {
  while (!is_due() && ticks() < limit) step(limit);
  return is_due();
}

bool Search::is_due() const {
  if (finished()) return true;
  const Frame& top = frames_.back();
  const bool would_split = top.stage == Stage::kParts && top.next_part < parts_.size();
  return would_split && (splits_ - splits_before_ >= settings_.task_budget ||
                         builder_.bytes() > tuning_.fragment_bytes);
}

void Search::step(uint64_t limit) {
  // Handing back checks the open branches, which needs every part beside them to be satisfiable.
  if (handing_back_ && unchecked_from_ != kNoFrame) return retreat();
  const bool is_stuck = plan_.lazy && !enumerates_ && ticks() - waiting_since_ > patience_;
  if (is_stuck && !handing_back_ && frames_.back().stage == Stage::kParts) return retreat();
  Frame& top = frames_.back();
  switch (top.stage) {
    case Stage::kOpening:
      return open_branch(top);
    case Stage::kChecking:
      return continue_check(top, limit);
    case Stage::kParts:
      return next_part(top, limit);
  }
}

void Search::push(const Component& component, bool witnessed) {
  ++splits_;
  Lit decision = choose(component, frames_.back().looked_ahead);
  // Workers that share counts must not walk the same path at the same time.
  if (cache_.is_shared() || sharing_.is_useful())
    decision ^= mix(uint64_t(component.key) + salt_) & 1;
  ASSERT(solver_.level() == frames_.size());
  // Splitting on a hidden variable would count solutions twice.
  ASSERT(component.shown == 0 || plan_.variables[var_of(decision)].role != Role::kHidden);
  if (witnessed) decision = solver_.witness_literal(var_of(decision));
  const uint64_t sweep = is_sweeping() ? frames_.back().sweep : sweep_.last();
  Frame& frame = frames_.emplace_back();
  frame.component = component;
  frame.sweep = sweep;
  frame.swept = sweep > 0;
  frame.decision = decision;
  frame.witnessed = witnessed;
  frame.started = ticks();
  frame.parts_begin = parts_.size();
  frame.values_begin = values_.size();
}

void Search::open_branch(Frame& frame) {
  ASSERT(solver_.level() + 1 == frames_.size());
  unsolved_from_ = std::min(unsolved_from_, frames_.size() - 1);
  const bool consistent = frames_.size() == 1 ? solver_.assume(context_)
                          : plan_.lazy        ? solver_.assume_plainly(frame.decision)
                                              : solver_.assume({&frame.decision, 1});
  if (!consistent) return close_branch({});
  if (frame.witnessed && !frame.second) {
    note_solution();
    enter_branch(frame, true);
  } else if (handing_back_ && !enumerates_) {
    begin_check(frame, quick_check(frame));
  } else if (plan_.lazy) {
    enter_branch(frame, false);
  } else {
    begin_check(frame, kForever);
  }
}

void Search::enter_branch(Frame& frame, bool checked) {
  frame.checked = checked;
  frame.looked_ahead = plan_.branching == Branching::kLookahead &&
                       frame.component.variables.size() > tuning_.lookahead_leaves * leaves_.n0();
  if (frame.looked_ahead && !lookahead_.examine(components_.variables(frame.component.variables))) {
    return close_branch({});
  }
  if (!decompose(frame)) return close_branch({});
  if (!checked && !enumerates_ && parts_.size() - frame.parts_begin > 1) {
    unchecked_from_ = std::min(unchecked_from_, frames_.size() - 1);
  }
}

Span<const Component> Search::find_parts(Frame& frame) {
  frame.stage = Stage::kParts;
  frame.next_part = frame.parts_begin;
  parts_.resize(frame.parts_begin);
  values_.resize(frame.values_begin);
  if (!is_sweeping()) {
    frame.rest = components_.split(frame.component, parts_);
    while (has_pure_literals_ && assign_pure_literals(frame)) {
      parts_.resize(frame.parts_begin);
      frame.rest = components_.split(frame.component, parts_);
    }
  } else if (const Component rest = sweep_.step(frame.component, frame.sweep);
             rest.variables.size() > 0) {
    parts_.push_back(rest);
  }
  return Span<const Component>(parts_).from(frame.parts_begin);
}

// Solves those of the branch's parts that need no split. Returns false if one is empty.
bool Search::decompose(Frame& frame) {
  const Span<const Component> parts = find_parts(frame);
  const auto is_shown = [](const Component& part) { return part.shown > 0; };
  decompositions_ += std::count_if(parts.begin(), parts.end(), is_shown) > 1;
  size_t kept = frame.parts_begin;
  for (const Component& part : parts) {
    if (frame.checked && part.shown == 0) continue;
    std::optional<Value> value = tuning_.caching ? cache_.find(part.key) : std::nullopt;
    if (!value && !is_sweeping()) {
      const uint64_t before = ticks();
      value = leaves_.solve(part);
      if (value) remember(part, *value, ticks() - before);
    }
    if (!value) {
      parts_[kept++] = part;
    } else if (value->is_false()) {
      return false;
    } else {
      values_.push_back(std::move(*value));
    }
  }
  parts_.resize(kept);
  return true;
}

void Search::next_part(Frame& frame, uint64_t limit) {
  if (frame.next_part == parts_.size()) return close_branch(conjoin(frame));
  // The task itself would come back as its own child.
  const bool is_whole_task = frames_.size() == 1 && parts_.size() == 1;
  if (handing_back_ && !is_whole_task && !is_enumerating()) return give_away_parts(frame);
  if (enumerates_) return enumerate(frame, limit);
  push(parts_[frame.next_part++], frame.checked);
}

Value Search::conjoin(const Frame& frame) {
  literals_.clear();
  free_.clear();
  const auto name = [&](Var v) {
    const Plan::Variable& variable = plan_.variables[v];
    if (variable.role != Role::kShown) return;
    if (solver_.is_open(v)) {
      free_.push_back(variable.external);
    } else if (builder_.needs_literals()) {
      literals_.push_back(make_lit(variable.external, solver_.value(make_lit(v, true)) > 0));
    }
  };
  for (Var v : components_.variables(frame.rest)) {
    if (!frame.sweep || solver_.is_open(v)) name(v);
  }
  // A sweep's ranges also hold what earlier levels have assigned.
  if (frame.sweep && builder_.needs_literals()) {
    for (Lit lit : solver_.top_level()) {
      if (sweep_.covers(var_of(lit), frame.sweep)) name(var_of(lit));
    }
  }
  return builder_.conjunction(literals_, free_, Span<Value>(values_).from(frame.values_begin));
}

// Needs the top frame's level to be open, and `value` to be all that its present branch holds.
// Undoes that level. After a first branch, the frame turns to its second. After the last, the
// component's value goes to the cache and to the frame below, which skips its other parts if this
// one is empty.
void Search::close_branch(Value value) {
  Frame& frame = frames_.back();
  ASSERT(solver_.level() == frames_.size());
  ASSERT(unchecked_from_ == kNoFrame || unchecked_from_ < frames_.size());
  // A branch that a witness solves cannot be empty.
  ASSERT(!value.is_false() || !frame.witnessed || frame.second);
  ASSERT(!value.is_open() || handing_back_);
  parts_.resize(frame.parts_begin);
  values_.resize(frame.values_begin);
  solver_.undo(uint32_t(frames_.size() - 1));
  if (unchecked_from_ == frames_.size() - 1) unchecked_from_ = kNoFrame;
  if (!value.is_false()) note_solution();
  if (frames_.size() == 1) {
    result_ = std::move(value);
    return frames_.pop_back();
  }

  const bool one_is_enough = frame.component.shown == 0;
  if (!frame.second && !(one_is_enough && !value.count.is_zero())) {
    frame.first = std::move(value);
    frame.second = true;
    frame.decision = negated(frame.decision);
    frame.stage = Stage::kOpening;
    // A checked sweep has no cache to see free variables by. Where little is lost, it looks.
    frame.swept &= plan_.lazy || ticks() - frame.started <= tuning_.swept_ticks * plan_.size();
    return;
  }
  const Value branches[] = {std::move(frame.first), std::move(value)};
  value = one_is_enough ? builder_.any_of({branches, 2}) : builder_.disjunction({branches, 2});
  if (value.is_open()) {
    const double first = share_of_first_branch(uint32_t(frames_.size() - 1));
    builder_.set_share(value, branches[0], first);
    builder_.set_share(value, branches[1], 1 - first);
  }
  if (!value.is_open()) remember(frame.component, value, ticks() - frame.started);
  frames_.pop_back();
  if (value.is_false()) frames_.back().next_part = parts_.size();
  values_.push_back(std::move(value));
}

void Search::remember(const Component& component, const Value& value, uint64_t cost) {
  // A learned clause could have made it too low, if a part beside it is empty.
  ASSERT(unchecked_from_ == kNoFrame || !solver_.uses_learned());
  if (!tuning_.caching) return;
  cache_.store(component.key, value, cost);
  sharing_.offer(component.key, value.count, cost);
}

std::map<std::string, uint64_t> Search::statistics() const {
  const auto is_defined = [](const Plan::Variable& v) { return v.role == Role::kDefined; };
  return {{"cache_evictions", cache_.evictions},
          {"cache_hits", cache_.hits},
          {"cache_lookups", cache_.lookups},
          {"check_ticks", check_ticks_},
          {"checks", checks_},
          {"common_exclusions", forward_ ? forward_->common_exclusions() : 0},
          {"conflicts", solver_.conflicts()},
          {"decompositions", decompositions_},
          {"defined_variables",
           std::count_if(plan_.variables.begin(), plan_.variables.end(), is_defined)},
          {"failed_literals", lookahead_.failed_literals},
          {"forward_splits", forward_ ? forward_->splits : 0},
          {"imported_hits", cache_.imported_hits},
          {"leaves", leaves_.solved},
          {"narrow_leaves", leaves_.solved_narrow},
          {"narrow_recipes", leaves_.recipes},
          {"pure_literals", pure_literals_},
          {"reductions", solver_.reductions()},
          {"refuted", refuted_},
          {"retreats", retreats_},
          {"splits", splits_},
          {"ticks", ticks()},
          {"variables", plan_.size()}};
}

}  // namespace cofactor
