// For a job that still looks long: rounds of doubling length, in which the formula is simplified
// further, its tree is narrowed, and the search races the diagrams.
#include "search/planning/planner.hpp"
#include "search/planning/strategies.hpp"

namespace cofactor {

// Whoever waits for rows or for tasks would rather have them than a better plan.
bool Planner::is_hurried() { return wants_tasks() || has_first_rows(race_.leader()); }

// The first rounds mostly gain by removing hidden variables.
uint64_t Planner::longest_round() {
  if (!is_hurried()) return tuning_.longest_round;
  return race_.leader().plan().has_hidden() ? tuning_.hurried_round : 0;
}

Plan Planner::deepen() {
  bool looked_short = false, is_near_its_end = false, is_racing = true;
  for (uint64_t round = 2 * tuning_.trial_ticks;; round *= 2) {
    if (race_.leader().finished()) return outcome("it finished");
    if (caller_.should_stop()) return outcome("the time is up");
    if (round > (is_near_its_end ? tuning_.overtime_rounds : 1) * longest_round()) {
      std::optional<Plan> counted = count_bottom_up(0, tuning_.most_diagram_ticks);
      return counted ? std::move(*counted) : outcome("it led when planning had had its share");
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
    ++caller_.statistics["races"];
    caller_.note("race: ", strategy_of(leader.plan()), " over ", leader.plan().size(),
                 " variables leads ", race_.trials.size(), " plans, with about ", left,
                 " ticks to go");

    // Without learning, one branch can be harder than all that came before.
    const bool is_guess = leader.has_steady_pace() && leader.solutions().is_zero();
    const bool is_short = !is_guess && left < tuning_.planning_share * double(round);
    const bool may_finish =
        may_end_in_trial() && is_short && left < tuning_.near_end * double(leader.ticks());
    is_near_its_end = may_finish && !is_early;
    const bool is_sure = std::exchange(looked_short, is_short) || !is_early;
    if (is_short && is_sure && !may_finish) {
      std::optional<Plan> counted = glance_at_diagrams(left);
      return counted ? std::move(*counted) : outcome("the job is too short for more planning");
    }
    if (is_short || (is_early && !is_hurried())) continue;
    std::optional<Improvement> improved = improve_plan(round);
    std::optional<Plan> counted = count_bottom_up(uint64_t(tuning_.diagram_round * round),
                                                  tuning_.diagram_round_limit * round);
    if (counted) return std::move(*counted);
    if (improved) enter_race(std::move(*improved), round);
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

// Each kind of step waits until the rounds have caught up with what it has cost. Gives a plan if
// it is worth a trial.
std::optional<Planner::Improvement> Planner::improve_plan(uint64_t round) {
  bool is_new = simplifier_.grow();
  if (simplifier_.is_promising() && simplifier_.ticks() <= round) is_new |= simplifier_.pass();
  const bool needs_orders =
      !std::exchange(has_ordered_, true) || !std::isinf(bottom_up_.ticks_left());
  if (!is_new && (!needs_orders || caller_.should_stop())) return std::nullopt;

  Plan plan = formula_.to_plan();
  const double tree_cost = shape_.cost;
  const std::vector<Path> paths =
      paths_of(plan, tuning_.path_ticks + uint64_t(tuning_.path_round * round));
  order(plan, Care::kMost, uint64_t(tuning_.ordering_round * round), paths[0].order);
  const bool is_narrower = tuning_.tree_lead * shape_.cost < tree_cost;
  if (may_use_diagrams() && suits_diagrams(plan, paths[0])) {
    bottom_up_.enter(plan, shape_, paths);
  }
  if (is_new || (is_narrower && (shape_.cost <= tuning_.narrow_cost || is_thin(plan)))) {
    return Improvement{std::move(plan), is_narrower};
  }
  shape_.cost = std::min(shape_.cost, tree_cost);
  return std::nullopt;
}

void Planner::enter_race(Improvement improved, uint64_t round) {
  auto& [plan, is_narrower] = improved;
  const Plan& led = race_.leader().plan();
  if (plan.has_hidden() && is_checked_sweep(led)) {
    plan = with_strategy(std::move(plan), Strategy::kCheckedSweep);
  } else if (shape_.is_narrowed && is_thin(plan) && is_narrower &&
             led.branching == Branching::kActivity && !led.forward) {
    // Along a tree, the first solutions say nothing of the pace: they multiply.
    plan.lazy = led.lazy;
    race_.trials.clear();
  }
  race_.make_room();
  race_.trials.emplace_front(std::move(plan), settings_, shape_.cost);
  race_.run_to(round, tuning_.race_lead);
}

// Where the tree is narrow, they are often ten times as fast as a search of so many ticks.
std::optional<Plan> Planner::glance_at_diagrams(double ticks) {
  const uint64_t share = uint64_t(ticks / tuning_.glance_share);
  if (!may_use_diagrams() || has_ordered_ || share < tuning_.path_ticks ||
      shape_.cost > tuning_.glance_cost ||
      race_.leader().plan().branching != Branching::kActivity) {
    return std::nullopt;
  }
  const Plan plan = formula_.to_plan();
  const std::vector<Path> paths = paths_of(plan, share / 2);
  if (!suits_diagrams(plan, paths[0])) return std::nullopt;
  bottom_up_.enter(plan, shape_, paths);
  return count_bottom_up(share, double(share));
}

// Narrow leaves do the same work more cheaply, unless a path shows what the tree does not.
bool Planner::suits_diagrams(const Plan& plan, const Path& path) {
  if (race_.leader().lives_on_narrow_leaves() && path.cost > shape_.cost) return false;
  return path.cost <= tuning_.narrow_cost ||
         (is_thin(plan) && shape_.width <= tuning_.diagram_width);
}

// The diagrams cannot be shared out as tasks, and what they have done is lost if they fail. So
// after their first ticks they go on only while their end is in sight, and nearer than the
// search's.
std::optional<Plan> Planner::count_bottom_up(uint64_t first, double most) {
  const double began = double(bottom_up_.ticks());
  std::optional<Plan> counted = bottom_up_.run(first);
  const auto is_in_sight = [&] {
    const double spent = double(bottom_up_.ticks()), left = bottom_up_.ticks_left();
    const bool is_well_on = left < tuning_.diagram_well_on * spent;
    return spent - began < (is_well_on ? tuning_.diagram_overtime : 1) * most &&
           spent + left < std::min(tuning_.most_diagram_ticks,
                                   race_.leader().ticks_left() / tuning_.diagram_lead);
  };
  while (!counted && is_in_sight() && !caller_.should_stop()) {
    counted = bottom_up_.run(1 + bottom_up_.ticks() / 8);
  }
  return counted;
}

}  // namespace cofactor
