#include "search/planning/features.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace cofactor {

double sweep_cost(const Plan& plan) {
  // A variable is remembered until the last one that shares a clause with it.
  std::vector<Var> last(plan.size());
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    const Span<const Lit> clause = plan.clauses[i];
    if (clause.empty()) continue;
    const Var highest = var_of(*std::max_element(clause.begin(), clause.end()));
    for (Lit lit : clause) last[var_of(lit)] = std::max(last[var_of(lit)], highest);
  }
  std::vector<int> forgotten(plan.size());
  double cost = 0;
  int remembered = 0;
  for (Var v = 0; v < plan.size(); ++v) {
    cost += std::ldexp(1, ++remembered);
    ++forgotten[std::max(v, last[v])];
    remembered -= forgotten[v];
  }
  return cost;
}

bool is_unstructured(const Plan& plan, const Shape& shape, const Tuning& tuning) {
  if (plan.size() > tuning.lookahead_variables ||
      tuning.random_narrowness * shape.width < plan.size())
    return false;
  if (plan.clauses.size() < tuning.random_density * plan.size()) return false;
  // A gate puts several clauses on the same variables.
  std::set<std::array<Var, 3>> triples;
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    const Span<const Lit> lits = plan.clauses[i];
    if (lits.size() == 3) triples.insert({var_of(lits[0]), var_of(lits[1]), var_of(lits[2])});
  }
  return triples.size() >= tuning.random_triples * plan.clauses.size();
}

bool is_mostly_exclusions(const Plan& plan, const Tuning& tuning) {
  // A variable may be written with either sign, but has the same one in all its exclusions.
  std::vector<bool> is_in_pair(2 * size_t(plan.size()));
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    if (plan.clauses[i].size() != 2) continue;
    for (Lit lit : plan.clauses[i]) is_in_pair[lit] = true;
  }
  const auto excludes = [&](Lit lit) { return is_negative(lit) || !is_in_pair[negated(lit)]; };
  size_t exclusions = 0;
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    const Span<const Lit> lits = plan.clauses[i];
    exclusions += lits.size() == 2 && excludes(lits[0]) && excludes(lits[1]);
  }
  return exclusions >= tuning.exclusion_share * plan.clauses.size();
}

bool is_mostly_choices(const Plan& plan, const Tuning& tuning) {
  std::vector<std::pair<Lit, Lit>> exclusions;
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    const Span<const Lit> lits = plan.clauses[i];
    if (lits.size() != 2) continue;
    exclusions.push_back(std::minmax({negated(lits[0]), negated(lits[1])}));
  }
  std::sort(exclusions.begin(), exclusions.end());
  std::vector<bool> is_choice(plan.size());
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    const Span<const Lit> lits = plan.clauses[i];
    if (lits.size() < 2) continue;
    const std::pair<Lit, Lit> ends = std::minmax({lits[0], lits[lits.size() - 1]});
    if (!std::binary_search(exclusions.begin(), exclusions.end(), ends)) continue;
    for (Lit lit : lits) is_choice[var_of(lit)] = true;
  }
  return std::count(is_choice.begin(), is_choice.end(), true) >= tuning.choice_share * plan.size();
}

bool is_puzzle(const Plan& plan, const Shape& shape, const Tuning& tuning) {
  return tuning.puzzle_narrowness * shape.width >= plan.size() &&
         is_mostly_exclusions(plan, tuning);
}

}  // namespace cofactor
