#include "search/reasoner.hpp"

#include "search/components/narrow_weights.hpp"
#include "search/diagrams/unfolding.hpp"
#include "search/sat/solver.hpp"

namespace cofactor {
namespace {

// Consecutive rows differ little, so each solution is a repair of the last.
class Repairs final : public Satisfier {
 public:
  Repairs(Var variables, const Clauses& clauses, Check check)
      : solver_(variables, clauses, tuning_), scope_(variables), check_(check) {
    std::iota(scope_.begin(), scope_.end(), 0);
  }

  bool solve(Span<const Lit> assumed) override {
    constexpr uint64_t kTicksBetweenChecks = 5'000'000;
    solver_.undo(0);
    solver_.settle_units();
    if (!has_witness_) {
      for (Lit lit : solver_.trail()) solver_.set_witness(lit);
    }
    if (!solver_.assume(assumed)) return false;
    solver_.ask(scope_, has_witness_);
    Verdict verdict;
    while ((verdict = solver_.answer(next_check_)) == Verdict::kUnknown) {
      check_();
      next_check_ = solver_.ticks + kTicksBetweenChecks;
    }
    return has_witness_ = verdict == Verdict::kSatisfiable;
  }

  bool value(Var v) const override { return solver_.witness(make_lit(v, false)); }

 private:
  const Tuning tuning_;
  Solver solver_;
  std::vector<Var> scope_;
  const Check check_;
  bool has_witness_ = false;
  uint64_t next_check_ = 0;
};

// Most recipes are narrow leaves, whose tables are many times faster than diagrams. A table takes
// the variables in the order of their elimination, so that it finds that order again.
class AsTable {
 public:
  explicit AsTable(const Recipe& recipe)
      : fits_(recipe.size <= NarrowTable::kMaxVariables && recipe.size >= 2 + recipe.hidden.size()),
        recipe_(recipe) {
    if (!fits_) return;
    for (unsigned turn = 0; turn < recipe.size; ++turn) turn_of_[recipe.elimination[turn]] = turn;
    clauses_.resize(recipe.clauses.size());
    for (uint32_t i = 0; i < recipe.clauses.size(); ++i) {
      for (Lit lit : recipe.clauses[i]) {
        (is_negative(lit) ? clauses_[i].negative : clauses_[i].positive) |=
            one_bit(turn_of_[var_of(lit)]);
      }
    }
    problem_ = {recipe.size, 0, clauses_, kMostVectors};
    for (Var v : recipe.hidden) problem_.hidden |= one_bit(turn_of_[v]);
  }

  // These give nothing if it is too wide, or its numbers too large.
  std::optional<Natural> count(Reasoner::Given weights) {
    if (!fits_ || (weights && weights->precision != kFast)) return std::nullopt;
    const std::optional<uint64_t> plain = table_.count(problem_);
    if (!plain || !weights) return plain;
    NarrowWeights scaled(plan_of(recipe_, weights));
    if (!scaled.are_in_range(recipe_.elimination)) return std::nullopt;
    return scaled.weigh(table_, problem_, recipe_.elimination, *plain);
  }

  std::optional<std::vector<Sides>> marginals() {
    uint64_t ones[NarrowTable::kMaxVariables];
    const std::optional<uint64_t> all = fits_ ? table_.marginals(problem_, ones) : std::nullopt;
    if (!all) return std::nullopt;
    std::vector<Sides> totals;
    for (Var v : recipe_.shown) totals.push_back({*all - ones[turn_of_[v]], ones[turn_of_[v]]});
    return totals;
  }

 private:
  static constexpr uint64_t kMostVectors = 1 << 17;
  static inline thread_local NarrowTable table_{true};

  const bool fits_;
  const Recipe& recipe_;
  unsigned turn_of_[NarrowTable::kMaxVariables];
  std::vector<NarrowTable::Clause> clauses_;
  NarrowTable::Problem problem_ = {};
};

class SearchReasoner final : public Reasoner {
  Natural count(const Recipe& recipe, Given weights, Check check) const override {
    const std::optional<Natural> count = AsTable(recipe).count(weights);
    return count ? *count : count_by_diagrams(recipe, weights, check);
  }

  std::vector<Sides> marginals(const Recipe& recipe, Given weights, Check check) const override {
    const auto totals = weights ? std::nullopt : AsTable(recipe).marginals();
    return totals ? *totals : marginals_by_diagrams(recipe, weights, check);
  }

  std::unique_ptr<Unfolding> unfold(const Recipe& recipe, Given weights,
                                    Check check) const override {
    return unfold_by_diagrams(recipe, weights, check);
  }

  std::unique_ptr<Satisfier> satisfier(Var variables, const Clauses& clauses,
                                       Check check) const override {
    return std::make_unique<Repairs>(variables, clauses, check);
  }
};

}  // namespace

const Reasoner& the_reasoner() {
  static const SearchReasoner reasoner;
  return reasoner;
}

}  // namespace cofactor
