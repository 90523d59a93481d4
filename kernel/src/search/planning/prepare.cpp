#include "search/planning/prepare.hpp"

#include "search/ordering/ordering.hpp"
#include "search/ordering/path.hpp"
#include "search/planning/bottom_up.hpp"
#include "search/planning/features.hpp"
#include "search/planning/strategies.hpp"
#include "search/planning/trial.hpp"
#include "search/simplify/pigeonholes.hpp"
#include "search/simplify/simplify.hpp"

namespace cofactor {
namespace {

class Planner {
 public:
  Planner(WorkingFormula formula, const Settings& settings, const Caller& caller)
      : formula_(std::move(formula)), settings_(settings), caller_(caller) {
    formula_.propagate_units();
    if (const size_t added = tuning_.pigeonholes ? fill_pigeonholes(formula_) : 0) {
      caller_.note("pigeonholes: ", added, " clauses follow");
    }
  }

  Plan run() {
    Plan plain = formula_.to_plan();
    if (settings_.strategy != Strategy::kAutomatic) {
      simplifier_.pass();
      Plan plan = formula_.to_plan();
      if (settings_.strategy == Strategy::kSweep) lay_out(plan, tuning_.path_ticks);
      order(plan, tuning_.ordering_tries, tuning_.ordering_ticks);
      return chosen(with_strategy(std::move(plan), settings_.strategy), "it was asked for");
    }
    order(plain, 1, tuning_.trial_ticks);
    if (!plain.has_hidden()) {
      if (shape_.cost <= tuning_.trivial_cost * plain.size()) {
        return chosen(plain, "the formula is very narrow");
      }
      if (is_unstructured(plain, shape_, tuning_)) {
        const bool is_sparse = plain.clauses.size() < tuning_.hard_density * plain.size() &&
                               settings_.count_only &&
                               (!plain.weights || plain.weights->precision == kFast);
        return chosen(with_strategy(plain, is_sparse ? Strategy::kUnchecked : Strategy::kLookahead),
                      "the formula looks random");
      }
    }
    if (caller_.should_stop()) return chosen(plain, "the time is up");
    Trial& first = race_.trials.emplace_back(plain, settings_, shape_.cost);
    if (first.finishes_within(tuning_.trial_ticks, caller_)) return outcome("it finished");
    // Where solutions come easily to a puzzle, nothing is to be simplified.
    if (!plain.has_hidden() && is_puzzle(plain, shape_) && !first.solutions().is_zero() &&
        !first.falls_apart()) {
      race_as_puzzle(plain);
      return outcome("it led the race on a puzzle");
    }
    if (plain.has_hidden() && sweeps_before_long(plain)) return outcome("it is nearly done");
    simplifier_.pass();
    if (caller_.should_stop()) return chosen(plain, "the time is up");
    return choose_strategy(std::move(plain));
  }

 private:
  Effort effort_for(const Plan& plan, uint64_t ticks) const {
    const uint64_t by_size = 10 * tuning_.ticks_per_literal * plan.clauses.total();
    return {ticks + std::min(by_size, tuning_.longest_step), tuning_, caller_};
  }

  void order(Plan& plan, unsigned tries, uint64_t ticks, Span<const Var> path = {}) {
    Effort effort = effort_for(plan, ticks);
    shape_ = order_variables(plan, tries, path, effort);
    caller_.note("tree decomposition: width ", shape_.width, ", at most ", shape_.cost, " splits");
  }

  bool is_thin(const Plan& plan) const {
    return tuning_.useful_narrowness * shape_.width <= plan.size();
  }

  std::vector<Path> paths_of(const Plan& plan, uint64_t ticks) const {
    Effort effort(ticks, tuning_, caller_);
    std::vector<Path> paths = narrow_paths(plan, effort);
    caller_.note(paths[0].is_given ? "path by number" : "path by structure", ": about ",
                 paths[0].cost, " sub-formulas");
    return paths;
  }

  // Numbers the variables along a narrow path, and returns its cost.
  double lay_out(Plan& plan, uint64_t ticks) const {
    const Path path = paths_of(plan, ticks)[0];
    if (!path.is_given) plan = renumbered(plan, path.order);
    return path.cost;
  }

  // Simplifying a large formula takes longer than finding a few thousand projected solutions.
  bool sweeps_before_long(const Plan& plain) {
    const uint64_t ticks = tuning_.plain_ticks * plain.clauses.total();
    if (ticks < 4 * tuning_.trial_ticks) return false;
    race_.trials.clear();
    Trial& sweep = race_.trials.emplace_back(with_strategy(plain, Strategy::kCheckedSweep),
                                             settings_, INFINITY);
    for (uint64_t length : {1, 2, 4, 8}) {
      if (sweep.finishes_within(length * ticks, caller_)) return true;
      if (sweep.ticks_left() > 8 * double(ticks)) break;
    }
    return false;
  }

  // Elimination merges the constraints of a puzzle, so its strategies get the plain formula.
  Plan choose_strategy(Plan plain) {
    Plan simplified = formula_.to_plan();
    order(simplified, tuning_.ordering_tries, tuning_.ordering_ticks);
    race_.trials.clear();
    Trial& checked = race_.trials.emplace_back(simplified, settings_, shape_.cost);
    if (checked.finishes_within(2 * tuning_.trial_ticks, caller_)) return outcome("it finished");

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
      const bool is_long = plain.size() >= 4 * shape_.width;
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
  Plan settle_for_leaves() {
    while (simplifier_.may_grow() && !caller_.should_stop()) simplifier_.grow();
    Plan plan = formula_.to_plan();
    order(plan, tuning_.ordering_tries, tuning_.ordering_ticks);
    return chosen(with_strategy(std::move(plan), Strategy::kUnchecked), "its leaves are narrow");
  }

  void race_as_puzzle(Plan plain) {
    // Where no choices run out, solutions multiply, and forward checking would visit them all.
    if (tuning_.forward && plain.fits_forward() && is_mostly_exclusions(plain) &&
        (plain.has_hidden() || is_mostly_choices(plain))) {
      const Strategy forward = plain.has_hidden() ? Strategy::kForwardChecked : Strategy::kForward;
      race_.trials.emplace_back(with_strategy(plain, forward), settings_, INFINITY);
    }
    race_.trials.emplace_back(with_strategy(plain, Strategy::kFailFirst), settings_, INFINITY);
    plain = with_strategy(std::move(plain), Strategy::kSweep);
    // A sweep takes hidden variables last, wherever the path has them.
    const Path path = plain.has_hidden() ? Path() : paths_of(plain, tuning_.path_ticks / 4)[0];
    // Between wide paths the estimate cannot decide, and the encoder's own order is often good.
    if (path.is_given || path.cost > tuning_.quick_sweep_cost) {
      race_.trials.emplace_back(plain, settings_, INFINITY);
    }
    if (!path.is_given) {
      race_.trials.emplace_back(renumbered(plain, path.order), settings_, path.cost);
    }
    race_.sprint();
  }

  // A count that planning finds need not be found again, unless tasks were asked for.
  bool may_count() const {
    return settings_.count_only && settings_.task_budget == Settings().task_budget;
  }

  // Planning delays a list's first rows, and mostly gains only by removing hidden variables.
  uint64_t longest_round() {
    const Trial& leader = race_.leader();
    if (may_count()) return tuning_.longest_round;
    if (leader.solutions().is_zero()) return tuning_.longest_round / 4;
    return leader.plan().has_hidden() ? tuning_.listing_round : 0;
  }

  Plan deepen() {
    bool looked_short = false, is_near_its_end = false, is_racing = true;
    for (uint64_t round = 2 * tuning_.trial_ticks;; round *= 2) {
      if (race_.leader().finished()) return outcome("it finished");
      if (caller_.should_stop()) return outcome("the time is up");
      if (round > (is_near_its_end ? 4 : 1) * longest_round()) {
        const std::optional<Natural> count = count_bottom_up(0, tuning_.most_diagram_ticks);
        return count ? counted(*count) : outcome("it led when planning had had its share");
      }
      // The search starts afresh, so a trial goes on only to decide something or to finish.
      const bool is_early = round < tuning_.first_round;
      if (is_near_its_end) {
        race_.leader().finishes_within(round, caller_);
      } else if (is_racing || round < 2 * tuning_.first_round) {
        race_.run_to(round, tuning_.race_lead);
      }
      const Trial& leader = race_.leader();
      if (leader.finished()) continue;
      const double left = leader.ticks_left();
      caller_.note("race: ", strategy_of(leader.plan()), " over ", leader.plan().size(),
                   " variables leads ", race_.trials.size(), " plans, with about ", left,
                   " ticks to go");

      // Without learning, one branch can be harder than all that came before.
      const bool is_guess = leader.has_steady_pace() && leader.solutions().is_zero();
      const bool is_short = !is_guess && left < tuning_.planning_share * double(round);
      const bool may_finish = may_count() && is_short && left < 4 * double(leader.ticks());
      is_near_its_end = may_finish && !is_early;
      const bool is_sure = std::exchange(looked_short, is_short) || !is_early;
      if (is_short && is_sure && !may_finish) {
        return outcome("the job is too short for more planning");
      }
      if (is_short || (may_count() && is_early)) continue;
      improve_plan(round);
      if (auto count = count_bottom_up(round / 2, 2 * double(round))) return counted(*count);
      const double diagrams_left = bottom_up_.ticks_left();
      if (bottom_up_.ticks() > 0) {
        caller_.note("decision diagrams: about ", diagrams_left, " ticks to go");
      }
      is_racing = race_.trials.size() > 1 && round < tuning_.longest_race_round;
      if (!is_racing && !simplifier_.is_promising() && !simplifier_.may_grow() &&
          std::isinf(diagrams_left)) {
        return outcome("more planning would find nothing");
      }
    }
  }

  // Each kind of step waits until the rounds have caught up with what it has cost.
  void improve_plan(uint64_t round) {
    bool is_new = simplifier_.grow();
    if (simplifier_.is_promising() && simplifier_.ticks() <= round) is_new |= simplifier_.pass();
    const bool needs_orders =
        !std::exchange(has_ordered_, true) || !std::isinf(bottom_up_.ticks_left());
    if (!is_new && (!needs_orders || caller_.should_stop())) return;

    Plan plan = formula_.to_plan();
    const double tree_cost = shape_.cost;
    const std::vector<Path> paths = paths_of(plan, tuning_.path_ticks + round / 4);
    order(plan, tuning_.ordering_tries, round / 8, paths[0].order);
    const bool is_narrower = tuning_.path_lead * shape_.cost < tree_cost;
    if (may_count() && tuning_.bottom_up && suits_diagrams(plan, paths[0])) {
      bottom_up_.enter(plan, shape_.elimination, paths);
    }
    if (is_new || (is_narrower && shape_.cost <= tuning_.narrow_cost)) {
      if (plan.has_hidden() && is_checked_sweep(race_.leader().plan())) {
        plan = with_strategy(std::move(plan), Strategy::kCheckedSweep);
      }
      race_.make_room();
      race_.trials.emplace_front(std::move(plan), settings_, shape_.cost);
      race_.run_to(round, tuning_.race_lead);
    } else {
      shape_.cost = std::min(shape_.cost, tree_cost);
    }
  }

  // Narrow leaves do the same work more cheaply, unless a path shows what the tree does not.
  bool suits_diagrams(const Plan& plan, const Path& path) {
    if (race_.leader().lives_on_narrow_leaves() && path.cost > shape_.cost) return false;
    return path.cost <= tuning_.narrow_cost ||
           (is_thin(plan) && shape_.width <= tuning_.diagram_width);
  }

  // The diagrams cannot be shared out as tasks, and what they have done is lost if they fail. So
  // after their first ticks they go on only while their end is in sight, and nearer than the
  // search's.
  std::optional<Natural> count_bottom_up(uint64_t first, double most) {
    const double began = double(bottom_up_.ticks());
    std::optional<Natural> count = bottom_up_.run(first);
    const auto is_in_sight = [&] {
      const double spent = double(bottom_up_.ticks()), left = bottom_up_.ticks_left();
      return spent - began < most &&
             spent + left < std::min(tuning_.most_diagram_ticks, race_.leader().ticks_left() / 2);
    };
    while (!count && is_in_sight() && !caller_.should_stop()) {
      count = bottom_up_.run(1 + bottom_up_.ticks() / 8);
    }
    return count;
  }

  Plan chosen(Plan plan, const char* why) const {
    caller_.note("plan: ", strategy_of(plan), " over ", plan.size(), " variables, because ", why);
    return plan;
  }

  Plan outcome(const char* why) {
    Trial& leader = race_.leader();
    Plan plan = chosen(leader.plan(), leader.finished() ? "its trial finished" : why);
    if (!leader.finished() || !may_count()) return plan;
    for (const auto& [name, value] : leader.statistics()) {
      if (value > 0) caller_.note("  ", name, ": ", value);
    }
    return leader.solved();
  }

  Plan counted(const Natural& count) const {
    caller_.note("plan: none, because decision diagrams gave the count");
    Plan plan;
    plan.factor = count;
    if (formula_.weights) plan.weights = Weights{{}, formula_.weights->precision};
    return plan;
  }

  WorkingFormula formula_;
  const Settings& settings_;
  const Tuning& tuning_ = settings_.tuning;
  const Caller& caller_;
  Simplifier simplifier_{formula_, settings_, caller_};
  Race race_{tuning_, caller_};
  BottomUp bottom_up_{settings_, caller_};
  Shape shape_;
  bool has_ordered_ = false;
};

}  // namespace

Plan prepare(WorkingFormula formula, const Settings& settings, const Caller& caller) {
  return Planner(std::move(formula), settings, caller).run();
}

}  // namespace cofactor
