// The steps that the first pass and the rounds have in common.
#include "search/planning/planner.hpp"

#include "search/planning/strategies.hpp"
#include "search/simplify/completing.hpp"

namespace cofactor {

Effort Planner::effort_for(const Plan& plan, uint64_t ticks) const {
  const uint64_t by_size = 10 * tuning_.ticks_per_literal * plan.clauses.total();
  return {ticks + std::min(by_size, tuning_.longest_step), tuning_, caller_};
}

// Encoders number the cells of a grid or the steps of a plan in a sweep, which min-fill misses.
// So the path is that of the numbers, unless one is given.
void Planner::order(Plan& plan, Care care, uint64_t ticks, std::vector<Var> path) {
  std::vector<std::vector<Var>> orders{std::move(path)};
  if (care == Care::kMost) orders.insert(orders.begin(), order_by_names(plan, last_tree_));
  Effort effort = effort_for(plan, ticks);
  shape_ = order_variables(plan, care, orders, effort);
  caller_.statistics["narrowed_trees"] += shape_.is_narrowed;
  uint64_t& width = caller_.statistics.try_emplace("least_width", shape_.width).first->second;
  width = std::min<uint64_t>(width, shape_.width);
  last_tree_.clear();
  for (Var v : shape_.elimination) last_tree_.push_back(plan.variables[v].external);
  caller_.note(shape_.is_narrowed ? "narrowed " : "", "tree decomposition: width ", shape_.width,
               ", at most ", shape_.cost, " splits");
}

bool Planner::is_thin(const Plan& plan) const {
  return tuning_.useful_narrowness * shape_.width <= plan.size();
}

std::vector<Path> Planner::paths_of(const Plan& plan, uint64_t ticks) const {
  Effort effort(ticks, tuning_, caller_);
  std::vector<Path> paths = narrow_paths(plan, effort);
  caller_.statistics["structural_paths"] += !paths[0].is_given;
  caller_.note(paths[0].is_given ? "path by number" : "path by structure", ": about ",
               paths[0].cost, " sub-formulas");
  return paths;
}

// Numbers the variables along a narrow path, and returns its cost.
double Planner::lay_out(Plan& plan, uint64_t ticks) const {
  const Path path = paths_of(plan, ticks)[0];
  if (!path.is_given) plan = renumbered(plan, path.order);
  return path.cost;
}

// Nor does a stream need a better plan while rows come about as fast as they can be written.
bool Planner::has_first_rows(const Trial& trial) const {
  if (!settings_.first_rows) return false;
  const uint64_t plenty = 1 + trial.ticks() / tuning_.ticks_per_row;
  return !(trial.solutions() < std::min(*settings_.first_rows, plenty));
}

Plan Planner::chosen(Plan plan, const char* why) const {
  ++caller_.statistics[strategy_of(plan)];
  caller_.note("plan: ", strategy_of(plan), " over ", plan.size(), " variables, because ", why);
  return plan;
}

Plan Planner::outcome(const char* why) {
  Trial& leader = race_.leader();
  Plan plan = chosen(leader.plan(), leader.finished() ? "its trial finished" : why);
  if (!leader.finished() || !may_end_in_trial()) return plan;
  for (const auto& [name, value] : leader.statistics()) {
    if (value > 0) caller_.note("  ", name, ": ", value);
  }
  return leader.solved();
}

Plan Planner::finished(Plan plan) const {
  if (!settings_.count_only) {
    // Its weights only guided it: a reader may come with others.
    if (plan.weights) plan.factor = Weigher::of(*plan.weights)->count_in(plan.factor);
    plan.weights.reset();
    plan.narrow_recipes = !is_explicit();
    add_completion(plan, formula_, problem_.shown, problem_.parities);
    if (!plan.completion.empty()) caller_.note("completion: ", plan.completion.size(), " bytes");
  }
  if (plan.recipe.empty()) return plan;
  ++caller_.statistics["diagram_counts"];
  caller_.note("plan: none, because decision diagrams gave the count");
  plan.variables.clear();
  plan.clauses = {};
  return plan;
}

}  // namespace cofactor
