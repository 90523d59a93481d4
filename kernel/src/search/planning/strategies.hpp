// What each strategy sets in a plan. docs/search.md says which formulas each one suits.
#pragma once

#include "search/records/plan.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

struct StrategyRow {
  Strategy strategy;
  const char* name;
  Branching branching;
  bool lazy, forward;
};

inline constexpr StrategyRow kStrategies[] = {
    {Strategy::kChecked, "checked", Branching::kActivity, false, false},
    {Strategy::kCheckedSweep, "checked sweep", Branching::kSweep, false, false},
    {Strategy::kUnchecked, "unchecked", Branching::kActivity, true, false},
    {Strategy::kSweep, "sweep", Branching::kSweep, true, false},
    {Strategy::kFailFirst, "fail-first", Branching::kFailFirst, true, false},
    {Strategy::kLookahead, "lookahead", Branching::kLookahead, true, false},
    {Strategy::kForward, "forward", Branching::kActivity, true, true},
    {Strategy::kForwardChecked, "forward-checked", Branching::kActivity, false, true},
};

inline Plan with_strategy(Plan plan, Strategy strategy) {
  for (const StrategyRow& row : kStrategies) {
    if (row.strategy != strategy) continue;
    plan.branching = row.branching;
    plan.lazy = row.lazy;
    plan.forward = row.forward && plan.fits_forward();
  }
  return plan;
}

inline bool is_checked_sweep(const Plan& plan) {
  return plan.branching == Branching::kSweep && !plan.lazy;
}

inline const char* strategy_of(const Plan& plan) {
  const auto fits = [&](const StrategyRow& r) {
    return r.branching == plan.branching && r.lazy == plan.lazy && r.forward == plan.forward;
  };
  return std::find_if(std::begin(kStrategies), std::end(kStrategies), fits)->name;
}

}  // namespace cofactor
