#include "prepare/prepare.hpp"

#include <algorithm>

#include "base/tune.hpp"
#include "prepare/definitions.hpp"
#include "prepare/elimination.hpp"
#include "prepare/ordering.hpp"
#include "prepare/probing.hpp"
#include "search/search.hpp"

namespace cofactor {
namespace {

class Preparation {
 public:
  Preparation(Problem problem, const Settings& settings, const ShouldStop& should_stop)
      : problem_(std::move(problem)), settings_(settings), should_stop_(should_stop) {}

  Plan run() {
    problem_.propagate_units();
    if (settings_.trial) {
      Plan plan = ordered(1);
      if (is_easy(plan)) return plan;
    }
    simplify();
    return ordered(TUNE(TRIES, 30));
  }

 private:
  // So many million ticks, and more in step with the formula's size, up to a few seconds' worth.
  Effort effort(double millions, uint64_t per_literal = 20) const {
    const uint64_t ticks = uint64_t(millions * 1e6) + per_literal * problem_.clauses.total();
    return {std::min<uint64_t>(ticks, 1'000'000'000), should_stop_};
  }

  Plan ordered(unsigned tries) const {
    Plan plan = problem_.to_plan();
    if (settings_.ordering) order_variables(plan, tries, effort(TUNE(TDE, 20.0), 200));
    return plan;
  }

  bool is_easy(const Plan& plan) const {
    Settings counting = settings_;
    counting.count_only = true;
    counting.task_budget = Settings().task_budget;
    Search search(plan, counting);
    search.start("");
    return search.run(TUNE(TRIAL, 3'000'000));
  }

  void simplify() {
    if (settings_.vivification) fix_backbone(problem_, effort(TUNE(BB, 5.0)));
    if (settings_.definitions) define_hidden(problem_, effort(20));
    shrink(false, 0);
    if (!settings_.count_only) return shrink(false, TUNE(GROW, 0));
    count_defined();
    shrink(settings_.definitions, 0);
    if (settings_.definitions && settings_.elimination && TUNE(DEF, 1)) {
      define_shown(problem_, effort(TUNE(DEFE, 10.0)));
      shrink(false, TUNE(GROW, 0));
      count_defined();
    }
    if (TUNE(GROW, 0)) shrink(settings_.definitions, TUNE(GROW, 0));
  }

  // Each step opens chances for the others.
  void shrink(bool shown_gates, unsigned growth) {
    constexpr int kMostRounds = 6;
    for (int round = 0; round < kMostRounds && !should_stop_(); ++round) {
      const size_t before = problem_.clauses.total();
      size_t eliminated = 0;
      if (settings_.vivification) find_equivalences(problem_, effort(3));
      if (settings_.vivification) vivify(problem_, effort(3));
      if (settings_.elimination)
        eliminated = eliminate(problem_, shown_gates, growth, effort(30, 100));
      if (eliminated == 0 && problem_.clauses.total() > before * 0.98) break;
    }
  }

  // A function of the shown variables can be counted along with them.
  void count_defined() {
    for (Var v : problem_.used_variables()) {
      if (problem_.roles[v] == Role::kDefined) problem_.roles[v] = Role::kShown;
    }
    std::replace(problem_.roles.begin(), problem_.roles.end(), Role::kDefined, Role::kHidden);
  }

  Problem problem_;
  const Settings& settings_;
  const ShouldStop& should_stop_;
};

}  // namespace

Plan prepare(Problem problem, const Settings& settings, const ShouldStop& should_stop) {
  return Preparation(std::move(problem), settings, should_stop).run();
}

}  // namespace cofactor
