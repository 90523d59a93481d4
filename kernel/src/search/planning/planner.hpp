// The state of planning, from the formula as it came to the plan that is chosen.
#pragma once

#include "search/ordering/ordering.hpp"
#include "search/ordering/path.hpp"
#include "search/planning/bottom_up.hpp"
#include "search/planning/problem.hpp"
#include "search/planning/trial.hpp"
#include "search/simplify/simplify.hpp"

namespace cofactor {

class Planner {
 public:
  Planner(const Problem& problem, const Settings& settings, const Caller& caller);
  // Gives up if it is asked for an `easy` formula's plan, and this is none.
  std::optional<Plan> run(bool easy);

 private:
  struct Improvement {
    Plan plan;
    bool is_narrower;  // its tree is clearly cheaper than the last round's
  };

  // prepare.cpp
  std::optional<Plan> first_pass(bool easy);
  bool sweeps_before_long(const Plan& plain);
  bool is_easy(Trial& trial) const;
  Plan choose_strategy(Plan plain);
  Plan settle_for_leaves();
  void race_as_puzzle(Plan plain);

  // rounds.cpp
  bool is_hurried();
  uint64_t longest_round();
  Plan deepen();
  std::optional<Improvement> improve_plan(uint64_t round);
  void enter_race(Improvement improved, uint64_t round);
  std::optional<Plan> glance_at_diagrams(double ticks);
  bool suits_diagrams(const Plan& plan, const Path& path);
  std::optional<Plan> count_bottom_up(uint64_t first, double most);

  // planner.cpp
  Effort effort_for(const Plan& plan, uint64_t ticks) const;
  void order(Plan& plan, Care care, uint64_t ticks, std::vector<Var> path = {});
  bool is_thin(const Plan& plan) const;
  std::vector<Path> paths_of(const Plan& plan, uint64_t ticks) const;
  double lay_out(Plan& plan, uint64_t ticks) const;
  bool wants_tasks() const { return settings_.task_budget != Settings().task_budget; }
  bool is_explicit() const { return settings_.detail == Detail::kExplicit; }
  bool may_use_diagrams() const { return tuning_.bottom_up && !is_explicit() && !wants_tasks(); }
  // A trial keeps no trace, so only a count is done when its trial is.
  bool may_end_in_trial() const { return settings_.count_only && !wants_tasks(); }
  bool has_first_rows(const Trial& trial) const;
  Plan chosen(Plan plan, const char* why) const;
  Plan outcome(const char* why);
  Plan finished(Plan plan) const;

  const Problem& problem_;
  WorkingFormula formula_;
  const Settings& settings_;
  const Tuning& tuning_ = settings_.tuning;
  const Caller& caller_;
  Simplifier simplifier_{formula_, settings_, caller_};
  Race race_{tuning_, caller_};
  BottomUp bottom_up_{settings_, caller_};
  Shape shape_;
  std::vector<Var> last_tree_;  // its order of elimination, by the variables' external numbers
  bool has_ordered_ = false;
};

}  // namespace cofactor
