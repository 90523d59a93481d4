#include "search/simplify/completing.hpp"

#include <unordered_map>
#include <unordered_set>

#include "base/completion.hpp"

namespace cofactor {
namespace {

std::vector<Var> held_by(const Plan& plan) {
  std::vector<Var> held = plan.free;
  for (Lit lit : plan.fixed) held.push_back(var_of(lit));
  for (const Plan::Variable& variable : plan.variables) {
    if (variable.role == Role::kShown) held.push_back(variable.external);
  }
  std::sort(held.begin(), held.end());
  return held;
}

class Assembly {
 public:
  Assembly(std::vector<Var> held, const std::vector<Var>& wanted) {
    std::set_difference(wanted.begin(), wanted.end(), held.begin(), held.end(),
                        std::back_inserter(all_.dropped));
    all_.held = std::move(held);
    for (Var external : all_.held) number(external);
    for (Var external : all_.dropped) needed_.insert(number(external));
  }

  // A step can only need what was removed later. So one pass finds all that the dropped ones need.
  void take_steps(const WorkingFormula& formula, uint32_t steps) {
    const auto external = [&](Var v) { return formula.external[v]; };
    Clauses kept;
    for (uint32_t i = 0; i < steps; ++i) {
      const Span<const Lit> step = (*formula.removed)[i];
      if (!is_needed(external(var_of(step[0])))) continue;
      kept.add(numbered(step, external));
      for (Lit lit : clause_) needed_.insert(var_of(lit));
    }
    for (uint32_t i = kept.size(); i-- > 0;) all_.steps.add(kept[i]);
  }

  void take_clauses(const Plan& plan) {
    for (const Plan::Variable& variable : plan.variables) {
      if (variable.role == Role::kShown || !is_needed(variable.external)) continue;
      all_.sought.push_back(number(variable.external));
    }
    for (uint32_t i = 0; !all_.sought.empty() && i < plan.clauses.size(); ++i) {
      all_.clauses.add(
          numbered(plan.clauses[i], [&](Var v) { return plan.variables[v].external; }));
    }
  }

  void take_parities(const Clauses& parities) {
    for (uint32_t i = 0; i < parities.size(); ++i) {
      all_.parities.add(numbered(parities[i], [](Var v) { return v; }));
    }
  }

  std::string encode() const { return all_.encode(); }

 private:
  Var number(Var external) {
    const auto [entry, is_new] = numbers_.emplace(external, all_.size);
    all_.size += is_new;
    return entry->second;
  }

  bool is_needed(Var external) const {
    const auto entry = numbers_.find(external);
    return entry != numbers_.end() && needed_.count(entry->second);
  }

  template <class External>
  Span<const Lit> numbered(Span<const Lit> clause, External external) {
    clause_.clear();
    for (Lit lit : clause) {
      clause_.push_back(make_lit(number(external(var_of(lit))), is_negative(lit)));
    }
    return clause_;
  }

  Completion all_;
  std::unordered_map<Var, Var> numbers_;
  std::unordered_set<Var> needed_;
  std::vector<Lit> clause_;
};

}  // namespace

void add_completion(Plan& plan, const WorkingFormula& formula, const std::vector<Var>& wanted,
                    const Clauses& parities) {
  std::unordered_set<Var> pivots;
  for (uint32_t i = 0; i < parities.size(); ++i) pivots.insert(var_of(parities[i][0]));
  const auto is_pivot = [&](Lit lit) { return pivots.count(var_of(lit)); };
  plan.fixed.erase(std::remove_if(plan.fixed.begin(), plan.fixed.end(), is_pivot),
                   plan.fixed.end());
  if (held_by(plan) == wanted) return;

  plan.fixed.push_back(make_lit(0, false));
  Assembly assembly(held_by(plan), wanted);
  assembly.take_steps(formula, plan.removed);
  assembly.take_clauses(plan);
  assembly.take_parities(parities);
  plan.completion = assembly.encode();
}

}  // namespace cofactor
