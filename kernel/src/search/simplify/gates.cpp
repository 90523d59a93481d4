#include "search/simplify/gates.hpp"

#include <algorithm>

#include "base/node.hpp"

namespace cofactor {
namespace {

using Ids = std::vector<ClauseSet::Id>;

// A clause (output or a or b ...) with the binary clauses (not output or not a), and so on.
Ids find_conjunction(const ClauseSet& clauses, Lit output, const Ids& with, const Ids& against) {
  std::vector<std::pair<Lit, ClauseSet::Id>> binaries;
  for (ClauseSet::Id id : against) {
    if (clauses[id].size() != 2) continue;
    binaries.emplace_back(negated(clauses[id][0] ^ clauses[id][1] ^ negated(output)), id);
  }
  std::sort(binaries.begin(), binaries.end());
  Ids best;
  for (ClauseSet::Id id : with) {
    Ids gate{id};
    for (Lit lit : clauses[id]) {
      if (lit == output) continue;
      const auto found = std::lower_bound(binaries.begin(), binaries.end(), std::pair(lit, 0u));
      if (found == binaries.end() || found->first != lit) break;
      gate.push_back(found->second);
    }
    if (gate.size() == clauses[id].size() && (best.empty() || gate.size() < best.size()))
      best = gate;
  }
  return best;
}

// The clauses over `inputs` alone, if under no values of those do they leave the output free.
Ids gate_over(const ClauseSet& clauses, Var output, Span<const Var> inputs, const Ids& candidates) {
  Ids gate;
  uint64_t free_rows = ~uint64_t(0);
  for (ClauseSet::Id id : candidates) {
    uint64_t rows = 0;
    for (Lit lit : clauses[id]) {
      if (var_of(lit) == output) continue;
      const size_t i = std::find(inputs.begin(), inputs.end(), var_of(lit)) - inputs.begin();
      rows |= i == inputs.size() ? ~uint64_t(0)
              : is_negative(lit) ? ~kRowsSetting[i]
                                 : kRowsSetting[i];
    }
    if (free_rows & ~rows) gate.push_back(id);
    free_rows &= rows;
  }
  return free_rows ? Ids() : gate;
}

// Tries the variables of every two clauses as the inputs.
Ids find_small_gate(const ClauseSet& clauses, Var output, Ids candidates, Effort& effort) {
  constexpr size_t kMostInputs = 6;  // whose rows fit a word
  const auto shorter = [&](auto a, auto b) { return clauses[a].size() < clauses[b].size(); };
  std::stable_sort(candidates.begin(), candidates.end(), shorter);
  if (candidates.size() > effort.tuning.gate_clauses) candidates.resize(effort.tuning.gate_clauses);
  Ids best;
  size_t most = kMostInputs;
  std::vector<Var> inputs;
  for (size_t i = 0; i < candidates.size() && clauses[candidates[i]].size() <= most + 1; ++i) {
    for (size_t j = 0; j < i; ++j) {
      inputs.clear();
      for (ClauseSet::Id id : {candidates[i], candidates[j]}) {
        for (Lit lit : clauses[id]) {
          const bool is_new = std::find(inputs.begin(), inputs.end(), var_of(lit)) == inputs.end();
          if (is_new && var_of(lit) != output) inputs.push_back(var_of(lit));
        }
      }
      effort.spend(10);
      if (inputs.empty() || inputs.size() > most) continue;
      effort.spend(8 * candidates.size());
      if (Ids gate = gate_over(clauses, output, inputs, candidates); !gate.empty()) {
        best = std::move(gate);
        most = inputs.size() - 1;
      }
    }
  }
  return best;
}

}  // namespace

Ids find_gate(ClauseSet& clauses, Var output, const std::function<bool(Var)>& may_be_input,
              Effort& effort) {
  const auto is_usable = [&](Lit lit) {
    return var_of(lit) == output || may_be_input(var_of(lit));
  };
  Ids sides[2];
  for (bool negative : {false, true}) {
    for (ClauseSet::Id id : clauses.holding(make_lit(output, negative))) {
      effort.spend(10 + clauses[id].size());
      if (std::all_of(clauses[id].begin(), clauses[id].end(), is_usable))
        sides[negative].push_back(id);
    }
  }
  if (sides[0].empty() || sides[1].empty()) return {};
  Ids gate = find_conjunction(clauses, make_lit(output, false), sides[0], sides[1]);
  if (gate.empty()) gate = find_conjunction(clauses, make_lit(output, true), sides[1], sides[0]);
  if (gate.empty()) {
    sides[0].insert(sides[0].end(), sides[1].begin(), sides[1].end());
    gate = find_small_gate(clauses, output, std::move(sides[0]), effort);
  }
  std::sort(gate.begin(), gate.end());
  return gate;
}

}  // namespace cofactor
