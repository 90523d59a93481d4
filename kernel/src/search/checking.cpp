// Finds out whether a branch has a solution before it is entered.
//
// Clause learning refutes most empty branches far sooner than splitting does. But it is
// exponentially slow on some that the cache makes easy, such as parity and tilings. So checks live
// on credit that the rest of the search earns. When it runs out, the branch is attempted unchecked;
// an attempt that overruns is abandoned, and has earned the check more time. Both budgets double,
// and neither side loses its work, which stays in the cache and in the learned clauses.
#include "base/tune.hpp"
#include "search/search.hpp"

namespace cofactor {
namespace {

constexpr size_t kNever = ~size_t(0);

}  // namespace

void Search::begin_check(Frame& frame) {
  decomposed_at_ = kNever;
  attempt_.failures = 0;
  if (TUNE(FIRST, 0) || frame.component.variables.size() < TUNE(SMALL, 0u)) {
    if (!decompose(frame, false)) return close_branch({});
    if (parts_.size() == frame.parts_begin) return;
    decomposed_at_ = solver_.trail().size();
  }
  ask(frame);
}

void Search::ask(Frame& frame) {
  const uint64_t searched = ticks() - check_ticks_;
  credit_ += int64_t(double(searched - std::exchange(credited_, searched)) * TUNE(RATIO, 1000.0));
  credit_ = std::min<int64_t>(credit_, int64_t(TUNE(CAP, 1e9)) << attempt_.failures);
  uint64_t budget = std::max<int64_t>(credit_, 0);
  if (!settings_.attempts) budget = uint64_t(1) << 62;
  if (handing_back_) budget = 100'000 + 100 * uint64_t(frame.component.variables.size());
  if (!settings_.checks) budget = 0;

  ++checks_;
  frame.stage = Stage::kChecking;
  check_until_ = solver_.ticks + budget;
  solver_.ask(components_.variables(frame.component.variables), frame.witnessed);
}

void Search::continue_check(Frame& frame, uint64_t limit) {
  const uint64_t before = solver_.ticks;
  const Verdict verdict = solver_.answer(std::min(check_until_, before + (limit - ticks())));
  check_ticks_ += solver_.ticks - before;
  credit_ -= solver_.ticks - before;

  if (verdict == Verdict::kSatisfiable) {
    if (decomposed_at_ != solver_.trail().size()) {
      decompose(frame, true);
      return;
    }
    const auto is_settled = [](const Component& part) { return part.shown == 0; };
    parts_.erase(std::remove_if(parts_.begin() + frame.parts_begin, parts_.end(), is_settled),
                 parts_.end());
    frame.stage = Stage::kParts;
  } else if (verdict == Verdict::kUnknown && solver_.ticks < check_until_) {
    return;
  } else if (verdict == Verdict::kUnsatisfiable || !solver_.give_up()) {
    ++refuted_;
    close_branch({});
  } else if (handing_back_) {
    give_away_unchecked(frame);
  } else {
    begin_attempt(frame);
  }
}

void Search::begin_attempt(Frame& frame) {
  ++attempts_;
  attempt_.depth = frames_.size();
  attempt_.until = ticks() + (uint64_t(TUNE(ATTEMPT, 100000)) << attempt_.failures);
  solver_.use_learned(false);
  frame.stage = Stage::kParts;
  if (decomposed_at_ != solver_.trail().size() && !decompose(frame, false)) close_branch({});
}

void Search::abandon_attempt() {
  ++abandoned_;
  frames_.resize(attempt_.depth);
  solver_.undo(uint32_t(attempt_.depth));
  end_attempt();
  attempt_.failures = std::min(attempt_.failures + 1, 20u);
  decomposed_at_ = kNever;
  ask(frames_.back());
}

void Search::end_attempt() {
  attempt_.depth = 0;
  solver_.use_learned(true);
}

}  // namespace cofactor
