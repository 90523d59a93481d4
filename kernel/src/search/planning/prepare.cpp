// The first pass of planning, which chooses the strategies that may race.
#include "search/planning/prepare.hpp"

#include "search/planning/features.hpp"
#include "search/planning/planner.hpp"
#include "search/planning/strategies.hpp"
#include "search/simplify/pigeonholes.hpp"

namespace cofactor {

Planner::Planner(const Problem& problem, const Settings& settings, const Caller& caller)
    : problem_(problem), formula_(problem.formula), settings_(settings), caller_(caller) {
  for (Var v = 0; v < formula_.size(); ++v) {
    Role& role = formula_.roles[v];
    formula_.pinned[v] = role == Role::kShown && settings.detail == Detail::kShown;
    if (formula_.external[v] > problem.last_undefined) {
      role = is_explicit() ? Role::kDefined : Role::kShown;
    }
  }
  if (problem.weights && (settings.count_only || !is_explicit())) formula_.weigh(*problem.weights);
  if (!settings.count_only && !is_explicit()) formula_.removed.emplace();
  formula_.propagate_units();
  if (const size_t added = tuning_.pigeonholes ? fill_pigeonholes(formula_) : 0) {
    caller_.statistics["pigeonhole_clauses"] = added;
    caller_.note("pigeonholes: ", added, " clauses follow");
  }
}

std::optional<Plan> Planner::run(bool easy) {
  std::optional<Plan> plan = first_pass(easy);
  return plan ? std::optional(finished(std::move(*plan))) : std::nullopt;
}

std::optional<Plan> Planner::first_pass(bool easy) {
  Plan plain = formula_.to_plan();
  if (settings_.strategy != Strategy::kAutomatic) {
    simplifier_.pass();
    Plan plan = formula_.to_plan();
    if (settings_.strategy == Strategy::kSweep) lay_out(plan, tuning_.path_ticks);
    order(plan, Care::kUsual, tuning_.ordering_ticks);
    return chosen(with_strategy(std::move(plan), settings_.strategy), "it was asked for");
  }
  order(plain, Care::kLeast, tuning_.trial_ticks);
  if (!plain.has_hidden()) {
    if (shape_.cost <= tuning_.trivial_cost * plain.size()) {
      return chosen(plain, "the formula is very narrow");
    }
    if (is_unstructured(plain, shape_, tuning_)) {
      const bool is_sparse = plain.clauses.size() < tuning_.hard_density * plain.size() &&
                             (!plain.weights || plain.weights->precision == kFast);
      const bool has_leaves = is_sparse && !is_explicit();
      plain = with_strategy(plain, has_leaves ? Strategy::kUnchecked : Strategy::kLookahead);
      // A stream of a dense one would only trade a quick search for slow rows.
      easy = easy && (is_sparse || !settings_.first_rows);
      if (easy && !is_easy(race_.trials.emplace_back(plain, settings_, shape_.cost))) {
        return std::nullopt;
      }
      return chosen(plain, "the formula looks random");
    }
  }
  if (caller_.should_stop()) return chosen(plain, "the time is up");
  Trial& first = race_.trials.emplace_back(plain, settings_, shape_.cost);
  if (first.finishes_within(tuning_.trial_ticks, caller_)) return outcome("it finished");
  // Where solutions come easily to a puzzle, nothing is to be simplified.
  if (!plain.has_hidden() && is_puzzle(plain, shape_, tuning_) && !first.solutions().is_zero() &&
      !first.falls_apart()) {
    race_as_puzzle(plain);
    return outcome("it led the race on a puzzle");
  }
  if (plain.has_hidden() && sweeps_before_long(plain)) return outcome("it is nearly done");
  easy = easy && !has_first_rows(race_.trials.front());
  simplifier_.pass();
  if (caller_.should_stop()) return chosen(plain, "the time is up");

  Plan simplified = formula_.to_plan();
  order(simplified, Care::kUsual, tuning_.ordering_ticks);
  race_.trials.clear();
  Trial& checked = race_.trials.emplace_back(std::move(simplified), settings_, shape_.cost);
  checked.finishes_within(2 * tuning_.trial_ticks, caller_);
  if (easy && !is_easy(checked)) return std::nullopt;
  return checked.finished() ? outcome("it finished") : choose_strategy(std::move(plain));
}

// A trial that is far from its end by its own estimate gets no more time to show it.
bool Planner::is_easy(Trial& trial) const {
  const uint64_t ticks = tuning_.easy_ticks + tuning_.plain_ticks * trial.plan().clauses.total();
  if (trial.finishes_within(2 * tuning_.trial_ticks, caller_) || has_first_rows(trial)) return true;
  return trial.ticks_left() < tuning_.easy_doubt * double(ticks) &&
         (trial.finishes_within(ticks, caller_) || has_first_rows(trial));
}

// Simplifying a large formula takes longer than finding a few thousand projected solutions.
bool Planner::sweeps_before_long(const Plan& plain) {
  const uint64_t ticks = tuning_.plain_ticks * plain.clauses.total();
  if (ticks < 4 * tuning_.trial_ticks) return false;
  race_.trials.clear();
  Trial& sweep =
      race_.trials.emplace_back(with_strategy(plain, Strategy::kCheckedSweep), settings_, INFINITY);
  for (uint64_t length : {1, 2, 4, 8}) {
    if (sweep.finishes_within(length * ticks, caller_)) return true;
    if (sweep.ticks_left() > 8 * double(ticks)) break;
  }
  return false;
}

// Elimination merges the constraints of a puzzle, so its strategies get the plain formula.
Plan Planner::choose_strategy(Plan plain) {
  const Trial& checked = race_.trials.front();
  Plan simplified = checked.plan();
  if (simplified.has_hidden() && checked.splits_in_vain()) {
    race_.trials.emplace_back(with_strategy(simplified, Strategy::kCheckedSweep), settings_,
                              INFINITY);
  }
  if (shape_.cost > tuning_.narrow_cost) {
    if (checked.lives_on_narrow_leaves() && !is_thin(simplified)) return settle_for_leaves();
    if (!checked.falls_apart()) race_as_puzzle(plain);
    return deepen();
  }
  if (plain.size() <= tuning_.sweep_variables && !plain.has_hidden()) {
    // Where a formula is hardly longer than it is wide, leaves gain more than any path.
    const bool is_long = plain.size() >= tuning_.long_narrowness * shape_.width;
    const double estimate = is_long ? lay_out(plain, tuning_.path_ticks) : sweep_cost(plain);
    const double bound = sweep_cost(plain);
    plain = with_strategy(std::move(plain), Strategy::kSweep);
    // The estimate holds only if the sweep meets its sub-formulas again.
    const auto proves_itself = [&] {
      Trial sweep(plain, settings_, estimate);
      return sweep.finishes_within(tuning_.trial_ticks / 2, caller_) || sweep.lives_on_cache();
    };
    if (bound <= tuning_.sweep_steps_per_split * shape_.cost ||
        (estimate <= shape_.cost && proves_itself())) {
      if (estimate <= tuning_.quick_sweep_cost) return chosen(plain, "it has a narrow path");
      race_.trials.clear();
      race_.trials.emplace_back(std::move(plain), settings_, bound);
      return deepen();
    }
  }
  if (checked.is_mostly_checks() || checked.lives_on_narrow_leaves()) {
    race_.trials.emplace_front(with_strategy(std::move(simplified), Strategy::kUnchecked),
                               settings_, shape_.cost);
    race_.sprint();
  }
  return deepen();
}

// Such a search is all width: each hidden variable adds to it, and checks refute nothing. Its
// solutions are spread too unevenly for a race.
Plan Planner::settle_for_leaves() {
  while (simplifier_.may_grow() && !caller_.should_stop()) simplifier_.grow();
  Plan plan = formula_.to_plan();
  order(plan, Care::kUsual, tuning_.ordering_ticks);
  return chosen(with_strategy(std::move(plan), Strategy::kUnchecked), "its leaves are narrow");
}

void Planner::race_as_puzzle(Plan plain) {
  // Where no choices run out, solutions multiply, and forward checking would visit them all.
  if (tuning_.forward && plain.fits_forward() && is_mostly_exclusions(plain, tuning_) &&
      (plain.has_hidden() || is_mostly_choices(plain, tuning_))) {
    const Strategy forward = plain.has_hidden() ? Strategy::kForwardChecked : Strategy::kForward;
    race_.trials.emplace_back(with_strategy(plain, forward), settings_, INFINITY);
  }
  race_.trials.emplace_back(with_strategy(plain, Strategy::kFailFirst), settings_, INFINITY);
  plain = with_strategy(std::move(plain), Strategy::kSweep);
  // A sweep takes hidden variables last, wherever the path has them.
  const Path path = plain.has_hidden() ? Path() : paths_of(plain, tuning_.path_ticks / 4)[0];
  // Between wide paths the estimate cannot decide, and the encoder's own order is often good.
  if (path.is_given || path.cost > tuning_.wide_path_cost) {
    race_.trials.emplace_back(plain, settings_, INFINITY);
  }
  if (!path.is_given) {
    race_.trials.emplace_back(renumbered(plain, path.order), settings_, path.cost);
  }
  race_.sprint();
}

Plan prepare(const Problem& problem, const Settings& settings, const Caller& caller) {
  if (!settings.count_only && settings.detail == Detail::kSupport &&
      settings.tuning.explicit_first && problem.parities.size() == 0) {
    Settings spelt_out = settings;
    spelt_out.detail = Detail::kExplicit;
    if (std::optional<Plan> plan = Planner(problem, spelt_out, caller).run(true)) return *plan;
    caller.note("an explicit graph would take long, so planning begins anew");
  }
  return *Planner(problem, settings, caller).run(false);
}

}  // namespace cofactor
