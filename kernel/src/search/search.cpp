#include "search/search.hpp"

#include "base/tune.hpp"

namespace cofactor {
namespace {

// Bounds the memory of a fragment on its way to Redis, and the size of a value there.
constexpr size_t kLargeFragment = 32 << 20;

// A large table is quick to count, but takes more room than the nodes that it replaces.
unsigned n0_of(const Settings& settings) {
  return settings.n0 >= 0 ? settings.n0 : settings.count_only ? TUNE(N0, 16) : TUNE(N0G, 12);
}

}  // namespace

Search::Search(Plan plan, const Settings& settings)
    : plan_(std::move(plan)),
      settings_(settings),
      solver_(plan_.size(), plan_.clauses, settings.learned_clauses),
      components_(plan_, solver_),
      builder_(settings.count_only),
      leaves_(plan_, solver_, components_, builder_, n0_of(settings), settings.vectors),
      cache_(settings.memory),
      sharing_(cache_, settings.count_only) {}

bool Search::run(uint64_t limit) {
  while (!is_due() && ticks() < limit) step(limit);
  return is_due();
}

bool Search::is_due() const {
  if (finished()) return true;
  const Frame& top = frames_.back();
  const bool would_split = top.stage == Stage::kParts && top.next_part < parts_.size();
  return would_split &&
         (splits_ - splits_before_ >= settings_.task_budget || builder_.bytes() > kLargeFragment);
}

void Search::step(uint64_t limit) {
  if (attempt_.depth && (handing_back_ || ticks() > attempt_.until)) return abandon_attempt();
  Frame& top = frames_.back();
  switch (top.stage) {
    case Stage::kOpening:
      return open_branch(top);
    case Stage::kChecking:
      return continue_check(top, limit);
    case Stage::kParts:
      return next_part(top);
  }
}

void Search::push(const Component& component, bool witnessed) {
  ++splits_;
  const Lit decision = solver_.witness_literal(choose(component));
  Frame& frame = frames_.emplace_back();
  frame.component = component;
  frame.decision = decision;
  frame.witnessed = witnessed;
  frame.started = ticks();
  frame.parts_begin = parts_.size();
  frame.values_begin = values_.size();
}

void Search::open_branch(Frame& frame) {
  const bool consistent = frames_.size() == 1 ? solver_.assume(context_)
                          : attempt_.depth    ? solver_.assume_plainly(frame.decision)
                                              : solver_.assume({&frame.decision, 1});
  if (!consistent) return close_branch({});
  const bool satisfiable = frame.witnessed && !frame.second;
  if (!satisfiable && !attempt_.depth) return begin_check(frame);
  if (!decompose(frame, satisfiable)) close_branch({});
}

// Finds the branch's parts and solves those that need no split. Returns false if one is empty.
bool Search::decompose(Frame& frame, bool satisfiable) {
  frame.stage = Stage::kParts;
  frame.next_part = frame.parts_begin;
  parts_.resize(frame.parts_begin);
  values_.resize(frame.values_begin);
  frame.rest = components_.split(frame.component, parts_);

  const Span<const Component> parts = Span<const Component>(parts_).from(frame.parts_begin);
  size_t kept = frame.parts_begin;
  for (const Component& part : parts) {
    if (satisfiable && part.shown == 0) continue;
    std::optional<Value> value = settings_.caching ? cache_.find(part.key) : std::nullopt;
    if (!value) {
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

void Search::next_part(Frame& frame) {
  if (frame.next_part == parts_.size()) return close_branch(conjoin(frame));
  // The task itself would come back as its own child.
  const bool is_whole_task = frames_.size() == 1 && parts_.size() == 1;
  if (handing_back_ && !is_whole_task) return give_away_parts(frame);
  push(parts_[frame.next_part++], !attempt_.depth);
}

Value Search::conjoin(const Frame& frame) {
  literals_.clear();
  free_.clear();
  for (Var v : components_.variables(frame.rest)) {
    const Plan::Variable& variable = plan_.variables[v];
    if (variable.role != Role::kShown) continue;
    if (solver_.is_open(v)) {
      free_.push_back(variable.external);
    } else if (!settings_.count_only) {
      literals_.push_back(make_lit(variable.external, solver_.value(make_lit(v, true)) > 0));
    }
  }
  return builder_.conjunction(literals_, free_, Span<Value>(values_).from(frame.values_begin));
}

void Search::close_branch(Value value) {
  Frame& frame = frames_.back();
  parts_.resize(frame.parts_begin);
  values_.resize(frame.values_begin);
  solver_.undo(uint32_t(frames_.size() - 1));
  if (attempt_.depth == frames_.size()) end_attempt();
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
    return;
  }
  const Value branches[] = {std::move(frame.first), std::move(value)};
  value = one_is_enough ? builder_.any_of({branches, 2}) : builder_.disjunction({branches, 2});
  if (!value.is_open()) remember(frame.component, value, ticks() - frame.started);
  frames_.pop_back();
  if (value.is_false()) frames_.back().next_part = parts_.size();
  values_.push_back(std::move(value));
}

void Search::remember(const Component& component, const Value& value, uint64_t cost) {
  if (!settings_.caching) return;
  cache_.store(component.key, value, cost);
  sharing_.offer(component.key, value.count, cost);
}

std::map<std::string, uint64_t> Search::statistics() const {
  return {{"abandoned_attempts", abandoned_},
          {"attempts", attempts_},
          {"cache_evictions", cache_.evictions},
          {"cache_hits", cache_.hits},
          {"cache_lookups", cache_.lookups},
          {"check_ticks", check_ticks_},
          {"checks", checks_},
          {"conflicts", solver_.conflicts()},
          {"imported_hits", cache_.imported_hits},
          {"leaves", leaves_.solved},
          {"reductions", solver_.reductions()},
          {"refuted", refuted_},
          {"splits", splits_},
          {"ticks", ticks()}};
}

}  // namespace cofactor
