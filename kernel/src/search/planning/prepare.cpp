#include "search/planning/prepare.hpp"

#include "search/ordering/ordering.hpp"
#include "search/planning/features.hpp"
#include "search/planning/trial.hpp"
#include "search/simplify/simplify.hpp"

namespace cofactor {
namespace {

// Costs are bounds on the number of splits.
constexpr double kTrivialCostPerVariable = 16, kNarrowCost = 1e11;

Plan with_strategy(Plan plan, Strategy strategy) {
  plan.lazy = strategy != Strategy::kChecked;
  if (strategy == Strategy::kFailFirst) plan.branching = Branching::kFailFirst;
  if (strategy == Strategy::kLookahead) plan.branching = Branching::kLookahead;
  if (strategy == Strategy::kSweep) plan.branching = Branching::kSweep;
  return plan;
}

class Planner {
 public:
  Planner(WorkingFormula formula, const Settings& settings, const ShouldStop& should_stop)
      : formula_(std::move(formula)), settings_(settings), should_stop_(should_stop) {
    formula_.propagate_units();
  }

  Plan run() {
    if (settings_.strategy != Strategy::kAutomatic) {
      simplify(formula_, settings_, should_stop_);
      return with_strategy(ordered(kManyTries), settings_.strategy);
    }
    const Plan plain = ordered(1);
    if (!has_hidden(plain)) {
      if (shape_.cost <= kTrivialCostPerVariable * plain.size()) return plain;
      if (is_unstructured(plain, shape_)) return with_strategy(plain, Strategy::kLookahead);
    }
    if (should_stop_()) return plain;
    std::list<Trial> trials;
    Trial& first = trials.emplace_back(plain, settings_);
    if (first.finishes_within(kTrialTicks)) return outcome(first);
    // Where solutions come easily to a puzzle, nothing is to be simplified.
    if (is_puzzle(plain, shape_) && !first.solutions().is_zero() && !first.falls_apart()) {
      return race_puzzle(plain, trials);
    }
    simplify(formula_, settings_, should_stop_);
    if (should_stop_()) return plain;
    return best_strategy(plain, ordered(kManyTries));
  }

 private:
  static constexpr unsigned kManyTries = 30;

  Plan ordered(unsigned tries) {
    Plan plan = formula_.to_plan();
    const Effort effort((tries == 1 ? 3 : 20) * 1'000'000 + 300 * plan.clauses.total(),
                        settings_.tuning, should_stop_);
    if (settings_.tuning.ordering) shape_ = order_variables(plan, tries, effort);
    return plan;
  }

  // Elimination merges the constraints of a puzzle, so its strategies get the plain formula.
  Plan best_strategy(const Plan& plain, Plan simplified) {
    std::list<Trial> trials;
    Trial& checked = trials.emplace_back(simplified, settings_);
    if (checked.finishes_within(2 * kTrialTicks)) return outcome(checked);

    if (shape_.cost <= kNarrowCost) {
      if (suits_sweep(plain, shape_)) return with_strategy(plain, Strategy::kSweep);
      if (!checked.is_mostly_checks()) return simplified;
      trials.emplace_front(with_strategy(std::move(simplified), Strategy::kUnchecked), settings_);
      return outcome(race(trials, should_stop_));
    }
    return checked.falls_apart() ? simplified : race_puzzle(plain, trials);
  }

  Plan race_puzzle(const Plan& plain, std::list<Trial>& trials) {
    trials.emplace_back(with_strategy(plain, Strategy::kFailFirst), settings_);
    trials.emplace_back(with_strategy(plain, Strategy::kSweep), settings_);
    return outcome(race(trials, should_stop_));
  }

  // A count that a trial has finished need not be found again, unless tasks were asked for.
  Plan outcome(const Trial& trial) const {
    const bool has_tasks = settings_.task_budget != Settings().task_budget;
    if (!trial.finished() || !settings_.count_only || has_tasks) return trial.plan();
    Plan solved;
    solved.factor = trial.solutions();
    solved.factor <<= trial.plan().free.size();
    return solved;
  }

  WorkingFormula formula_;
  const Settings& settings_;
  const ShouldStop& should_stop_;
  Shape shape_;
};

}  // namespace

Plan prepare(WorkingFormula formula, const Settings& settings, const ShouldStop& should_stop) {
  return Planner(std::move(formula), settings, should_stop).run();
}

}  // namespace cofactor
