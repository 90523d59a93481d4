#include "search/simplify/elimination.hpp"

#include <algorithm>
#include <optional>
#include <queue>
#include <utility>

#include "search/simplify/gates.hpp"

namespace cofactor {
namespace {

class Elimination {
 public:
  Elimination(WorkingFormula& formula, bool shown_gates, std::optional<uint32_t> growth,
              Effort& effort)
      : formula_(formula),
        roles_(formula.roles),
        clauses_(formula.size(), formula.clauses, effort),
        shown_gates_(shown_gates),
        growth_(growth),
        effort_(effort),
        queued_cost_(formula.size(), kNotQueued) {}

  size_t run() {
    if (growth_) clauses_.subsume();
    for (Var v = 0; v < roles_.size(); ++v) schedule(v);
    while (!queue_.empty() && effort_.is_left() && !clauses_.is_refuted()) {
      const auto [cost, v] = queue_.top();
      queue_.pop();
      effort_.spend(20);
      if (cost != queued_cost_[v]) continue;
      queued_cost_[v] = kNotQueued;
      try_variable(v);
    }
    formula_.clauses = clauses_.to_clauses();
    formula_.propagate_units();
    return blocked_;
  }

 private:
  using Ids = std::vector<ClauseSet::Id>;
  static constexpr uint64_t kNotQueued = ~uint64_t(0);

  // The variables with the fewest pairs of clauses go first.
  void schedule(Var v) {
    if (roles_[v] == Role::kShown && !shown_gates_) return;
    const uint64_t cost =
        clauses_.occurrences(make_lit(v, false)) * clauses_.occurrences(make_lit(v, true));
    if (cost <= effort_.tuning.elimination_pairs && std::exchange(queued_cost_[v], cost) != cost)
      queue_.push({cost, v});
  }

  void try_variable(Var v) {
    const Ids positive = clauses_.holding(make_lit(v, false));
    const Ids negative = clauses_.holding(make_lit(v, true));
    if (positive.empty() && negative.empty()) return;
    const auto is_blocked = [&](ClauseSet::Id id) { return blocks(v, id, negative); };
    if (!growth_ && !std::all_of(positive.begin(), positive.end(), is_blocked)) return;
    const bool is_shown = roles_[v] == Role::kShown;
    const auto may_be_input = [&](Var u) { return !is_shown || roles_[u] == Role::kShown; };
    const bool is_pinned = formula_.pinned[v];
    Lit twin = 0;
    const Ids gate = is_pinned ? find_twin(v, positive, negative, twin)
                               : find_gate(clauses_, v, may_be_input, effort_);
    if (is_shown && gate.empty()) return;

    Clauses resolvents;
    if (growth_ && !resolve_all(v, positive, negative, gate, resolvents)) {
      if (roles_[v] != Role::kHidden || !effort_.tuning.blocked_clauses) return;
      remove_blocked(v, positive, negative);
      return remove_blocked(v, negative, clauses_.holding(make_lit(v, false)));
    }
    if (is_pinned) formula_.pass_on(v, twin);
    note_removed(v, positive, gate);
    std::vector<Var> touched;
    for (const Ids* side : {&positive, &negative}) {
      for (ClauseSet::Id id : *side) {
        for (Lit lit : clauses_[id]) touched.push_back(var_of(lit));
        clauses_.remove(id);
      }
    }
    for (uint32_t i = 0; i < resolvents.size(); ++i) clauses_.add(resolvents[i]);
    if (growth_) clauses_.subsume();
    roles_[v] = Role::kHidden;
    for (Var u : touched) schedule(u);
  }

  Lit literal_in(ClauseSet::Id id, Var v) const {
    return *std::lower_bound(clauses_[id].begin(), clauses_[id].end(), make_lit(v, false));
  }

  // The variable is false unless one of its positive clauses needs it. A gate's are enough.
  void note_removed(Var v, const Ids& positive, const Ids& gate) {
    const Lit lit = make_lit(v, false), otherwise = negated(lit);
    for (ClauseSet::Id id : gate.empty() ? positive : gate) {
      if (literal_in(id, v) == lit) formula_.note_removed(lit, clauses_[id]);
    }
    formula_.note_removed(otherwise, {&otherwise, 1});
  }

  // Whether all resolvents of this clause on v are tautologies.
  bool blocks(Var v, ClauseSet::Id id, const Ids& opposed) {
    const auto resolves = [&](auto other) { return resolve(clauses_[id], clauses_[other], v); };
    return std::none_of(opposed.begin(), opposed.end(), resolves);
  }

  // Flipping v satisfies such a clause and breaks no other (Järvisalo, Biere and Heule).
  void remove_blocked(Var v, const Ids& side, const Ids& opposed) {
    for (ClauseSet::Id id : side) {
      if (!blocks(v, id, opposed)) continue;
      formula_.note_removed(literal_in(id, v), clauses_[id]);
      clauses_.remove(id);
      ++blocked_;
      for (Lit lit : clauses_[id]) schedule(var_of(lit));
    }
  }

  // The two clauses that make v equal to a shown literal, which can then take its place.
  Ids find_twin(Var v, const Ids& positive, const Ids& negative, Lit& twin) {
    const auto other = [&](ClauseSet::Id id) { return clauses_[id][var_of(clauses_[id][0]) == v]; };
    for (ClauseSet::Id a : negative) {
      if (clauses_[a].size() != 2 || roles_[var_of(twin = other(a))] != Role::kShown) continue;
      effort_.spend(positive.size());
      for (ClauseSet::Id b : positive) {
        if (clauses_[b].size() != 2 || other(b) != negated(twin)) continue;
        return {std::min(a, b), std::max(a, b)};
      }
    }
    return {};
  }

  // With a gate, the resolvents of two clauses from outside it follow from the others.
  bool resolve_all(Var v, const Ids& positive, const Ids& negative, const Ids& gate,
                   Clauses& resolvents) {
    const auto in_gate = [&](auto id) { return std::binary_search(gate.begin(), gate.end(), id); };
    size_t longest = effort_.tuning.resolvent_literals + *growth_ / 4;
    for (const Ids* side : {&positive, &negative}) {
      for (ClauseSet::Id id : *side) longest = std::max(longest, clauses_[id].size());
    }
    for (ClauseSet::Id a : positive) {
      for (ClauseSet::Id b : negative) {
        effort_.spend(5);
        if (!gate.empty() && !in_gate(a) && !in_gate(b)) continue;
        if (!resolve(clauses_[a], clauses_[b], v) || clauses_.is_subsumed(resolvent_)) continue;
        resolvents.add(resolvent_);
        if (resolvent_.size() > longest) return false;
        if (resolvents.size() > positive.size() + negative.size() + *growth_) return false;
      }
    }
    return true;
  }

  // Returns false for a tautology.
  bool resolve(Span<const Lit> a, Span<const Lit> b, Var pivot) {
    effort_.spend(2 * (a.size() + b.size()));
    resolvent_.clear();
    std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(resolvent_));
    const auto at = std::find(resolvent_.begin(), resolvent_.end(), make_lit(pivot, false));
    resolvent_.erase(at, at + 2);
    const auto opposite = [](Lit x, Lit y) { return x == negated(y); };
    return std::adjacent_find(resolvent_.begin(), resolvent_.end(), opposite) == resolvent_.end();
  }

  WorkingFormula& formula_;
  std::vector<Role>& roles_;
  ClauseSet clauses_;
  const bool shown_gates_;
  const std::optional<uint32_t> growth_;  // none if no clause may be added
  Effort& effort_;
  using Candidate = std::pair<uint64_t, Var>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::vector<uint64_t> queued_cost_;
  std::vector<Lit> resolvent_;
  size_t blocked_ = 0;
};

}  // namespace

size_t eliminate(WorkingFormula& formula, bool shown_gates, uint32_t growth, Effort& effort) {
  return Elimination(formula, shown_gates, growth, effort).run();
}

void eliminate_dangling(WorkingFormula& formula, bool shown_gates, Effort& effort) {
  Elimination(formula, shown_gates, std::nullopt, effort).run();
}

}  // namespace cofactor
