// Takes up a task, and hands its open branches back as child tasks (the guiding paths of Zhang,
// Bonacina and Hsiang's PSATO).
#include "search/core/search.hpp"
#include "search/records/payload.hpp"

namespace cofactor {

void Search::start(std::string_view bytes) {
  if (!finished()) throw std::logic_error("the last task was not handed back");
  is_root_ = bytes.empty();
  Payload payload;
  if (is_root_) {
    payload.states.assign(plan_.size(), Payload::kInside | Payload::kNegative);
  } else {
    payload = Payload::decode(bytes, plan_.size());
  }
  std::vector<Var> scope;
  context_.clear();
  for (Var v = 0; v < plan_.size(); ++v) {
    const Lit lit = make_lit(v, payload.states[v] & Payload::kNegative);
    solver_.set_witness(lit);
    if (payload.states[v] & Payload::kInside) scope.push_back(v);
    if (payload.states[v] & Payload::kAssigned) context_.push_back(lit);
  }
  const Component whole = components_.whole(scope);
  payload.check(plan_.clauses);
  solver_.settle_units();
  if (is_root_ && !plan_.completion.empty()) builder_.completion(plan_.completion);

  Frame& task = frames_.emplace_back();
  task.component = whole;
  task.witnessed = payload.witnessed;
  task.started = waiting_since_ = ticks_before_ = ticks();
  patience_ = tuning_.patience;
  splits_before_ = splits_;
  seed_literals_ = 0;
  salt_ = std::hash<std::string_view>()(bytes);
}

Piece Search::hand_back(double grain) {
  small_ = std::max(tuning_.task_ticks, uint64_t(grain * double(ticks() - ticks_before_)));
  finish_small_branches();
  drop_deep_frames();
  handing_back_ = true;
  // An eager check that is under way has had its chance; a lazy one has only just begun.
  check_until_ = plan_.lazy && !finished() ? solver_.ticks + thorough_check(frames_.back()) : 0;
  while (!finished()) step(ticks() + tuning_.task_ticks);
  handing_back_ = false;
  ASSERT(solver_.level() == 0 && parts_.empty() && values_.empty() && unchecked_from_ == kNoFrame);
  if (is_root_) result_ = with_settled(result_);
  return builder_.finish(std::exchange(result_, {}));
}

Value Search::with_settled(const Value& searched) {
  const Value parts[] = {searched,
                         plan_.recipe.empty() || !builder_.keeps_trace()
                             ? Value{plan_.factor, kTrue}
                             : builder_.recipe(plan_.recipe_variables, plan_.factor, plan_.recipe)};
  return builder_.conjunction(plan_.fixed, plan_.free, {parts, 2});
}

Plan Search::solved() {
  ASSERT(finished() && is_root_ && !builder_.keeps_trace());
  Plan plan;
  plan.factor = with_settled(result_).count;
  if (plan_.weights) plan.weights = Weights{{}, plan_.weights->precision};
  return plan;
}

void Search::forget() {
  ASSERT(finished());
  cache_.clear();
  builder_.restart();
}

// The deep branches are many and small. One whose sibling was quick is not worth a task.
void Search::finish_small_branches() {
  const uint64_t now = ticks(), limit = now + tuning_.small_branch_patience * small_;
  const auto is_large = [&](const Frame& frame) { return now - frame.started > small_; };
  const size_t large =
      std::partition_point(frames_.begin(), frames_.end(), is_large) - frames_.begin();
  // A task that has only just begun is split at once.
  while (large > 0 && frames_.size() > large && !is_due() && ticks() < limit) step(limit);
}

// Each frame takes a pass over the formula to hand back. Below the depth that can be afforded, the
// component goes back whole; what was finished in it is still in the cache.
void Search::drop_deep_frames() {
  const size_t depth = std::max<size_t>(2, tuning_.deepest_hand_back / (plan_.size() + 1));
  if (frames_.size() <= depth) return;
  if (frames_.back().stage == Stage::kChecking) abandon_check();
  solver_.use_learned(!plan_.lazy);
  parts_.resize(frames_[depth].parts_begin);
  values_.resize(frames_[depth].values_begin);
  frames_.resize(depth);
  solver_.undo(uint32_t(depth));
  if (unchecked_from_ >= depth) unchecked_from_ = kNoFrame;
  --frames_.back().next_part;
  // Unchecked branches leave the witness behind.
  if (plan_.lazy) frames_.back().checked = false;
}

void Search::give_away_parts(Frame& frame) {
  if (enumerates_ && !frame.checked) frame.checked = find_witnesses(frame);
  // A first branch lies on the witness's own path. With seeds along it, the fragment has a
  // solution.
  const bool seeded = frame.checked && (!frame.second || seed_literals_ < tuning_.seed_literals);
  Span<const Component> parts = Span<const Component>(parts_).from(frame.next_part);
  for (size_t tasks = std::min(parts.size(), size_t(tuning_.tasks_per_branch)); tasks > 0;
       --tasks) {
    const size_t size = parts.size() / tasks;
    values_.push_back(hole(parts.first(size), frame.checked, seeded));
    parts = parts.from(size);
  }
  frame.next_part = parts_.size();
}

// The parts of a branch that may have no solution stay together, for the sake of learned clauses.
void Search::give_away_unchecked(Frame& frame) {
  frame.checked = frame.looked_ahead = false;
  const Span<const Component> parts = find_parts(frame);
  if (parts.empty()) return;

  Component all = parts[0];
  for (const Component& part : parts.from(1)) all.absorb(part);
  parts_.resize(frame.parts_begin);
  if (frames_.size() == 1) return push(all, false);
  values_.push_back(hole({&all, 1}, false, false));
}

// Needs whole components, beside which all else is satisfiable: whoever takes the task will use
// learned clauses. Gives a hole whose key is that of their union.
Value Search::hole(Span<const Component> parts, bool witnessed, bool seeded) {
  ASSERT(handing_back_ && unchecked_from_ == kNoFrame && (witnessed || !seeded));
  Payload payload{std::vector<uint8_t>(plan_.size()), witnessed};
  for (Lit lit : solver_.trail()) {
    payload.states[var_of(lit)] = Payload::kAssigned | (is_negative(lit) ? Payload::kNegative : 0);
  }
  Key key = 0;
  std::optional<std::vector<Lit>> seed;
  if (seeded) seed.emplace();
  for (const Component& part : parts) {
    key += part.key;
    for (Var v : components_.variables(part.variables)) {
      if (!solver_.is_open(v)) continue;
      const bool negative = is_negative(solver_.witness_literal(v));
      payload.states[v] = Payload::kInside | (negative ? Payload::kNegative : 0);
      if (!seeded || !builder_.keeps_trace() || plan_.variables[v].role != Role::kShown) continue;
      seed->push_back(make_lit(plan_.variables[v].external, negative));
      ++seed_literals_;
    }
  }
  if (kAssertions) payload.check(plan_.clauses);
  return builder_.hole(bytes_of(key), payload.encode(), seed);
}

}  // namespace cofactor
