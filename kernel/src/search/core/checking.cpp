// Finds out whether a branch has a solution.
//
// An eager search checks each branch before it enters. Clause learning refutes most empty branches
// far sooner than splitting would.
//
// But on puzzles it only costs time, and on parity and tilings it is exponentially slow where the
// cache is quick. So a lazy search enters unchecked, with no learned clauses. If it then goes long
// without a solution, it retreats to where that began and gives the solver a part of the time
// spent. Both budgets double, and neither side loses its work: it is in the cache, or learned.
#include "search/core/search.hpp"

namespace cofactor {

// Enough to find a solution that takes few conflicts.
uint64_t Search::quick_check(const Frame& frame) const {
  return tuning_.quick_check_ticks +
         tuning_.check_ticks_per_variable * frame.component.variables.size();
}

// For where an unfinished job would otherwise show no solution at all.
uint64_t Search::thorough_check(const Frame& frame) const {
  return tuning_.thorough_checks * quick_check(frame);
}

void Search::begin_check(Frame& frame, uint64_t budget) {
  if (unchecked_from_ != kNoFrame)
    throw std::logic_error("a check beside a part that may be empty");
  ++checks_;
  frame.stage = Stage::kChecking;
  check_until_ = solver_.ticks + budget;
  solver_.use_learned(true);
  if (forward_) return forward_->ask(frame.component);
  // Unchecked branches leave the witness behind.
  solver_.ask(components_.variables(frame.component.variables), frame.witnessed && !plan_.lazy);
}

void Search::continue_check(Frame& frame, uint64_t limit) {
  const uint64_t before = solver_.ticks;
  const uint64_t until = std::min(check_until_, before + (limit - ticks()));
  Verdict verdict = forward_ ? forward_->answer(until) : solver_.answer(until);
  check_ticks_ += solver_.ticks - before;
  if (verdict == Verdict::kUnknown) {
    if (solver_.ticks < check_until_) return;
    if (!abandon_check()) verdict = Verdict::kUnsatisfiable;
  }
  solver_.use_learned(!plan_.lazy);
  waiting_since_ = ticks();

  if (verdict == Verdict::kUnsatisfiable) {
    ++refuted_;
    close_branch({});
  } else if (verdict == Verdict::kUnknown && handing_back_) {
    give_away_unchecked(frame);
  } else {
    if (verdict == Verdict::kSatisfiable) note_solution();
    enter_branch(frame, verdict == Verdict::kSatisfiable);
  }
}

// Returns false if what was learned refutes the branch after all.
bool Search::abandon_check() { return forward_ || solver_.give_up(); }

void Search::note_solution() {
  unsolved_from_ = frames_.size();
  if (unchecked_from_ != kNoFrame) return;  // it may be no solution of the whole
  waiting_since_ = ticks();
  patience_ = tuning_.patience;
}

// The solver can be asked only where all other parts are known to be satisfiable.
void Search::retreat() {
  const size_t target = handing_back_ ? unchecked_from_ : std::min(unsolved_from_, unchecked_from_);
  waiting_since_ = ticks();
  if (target >= frames_.size()) return;
  ++retreats_;
  frames_.resize(target + 1);
  solver_.undo(uint32_t(target + 1));
  unchecked_from_ = kNoFrame;
  Frame& frame = frames_.back();
  begin_check(frame,
              handing_back_ ? thorough_check(frame) : patience_ / tuning_.lazy_ticks_per_check);
  patience_ = std::min(2 * patience_, kForever);
}

}  // namespace cofactor
