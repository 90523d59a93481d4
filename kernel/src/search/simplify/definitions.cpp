#include "search/simplify/definitions.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "search/sat/solver.hpp"
#include "search/simplify/gates.hpp"

namespace cofactor {
namespace {

// Two copies of the formula, and for each variable a switch that makes its copies equal.
class PadoaSolver {
 public:
  PadoaSolver(const WorkingFormula& formula, Effort& effort)
      : size_(formula.size()),
        solver_(3 * size_, doubled(formula), effort.tuning),
        effort_(effort) {
    for (Var v : formula.used_variables()) scope_.insert(scope_.end(), {v, v + size_});
  }

  // Opens a level on which the copies of these variables are equal.
  void tie(Span<const Var> variables) {
    if (refuted_at_) return solver_.open_level();
    switches_.clear();
    for (Var v : variables) switches_.push_back(make_lit(2 * size_ + v, false));
    if (!solver_.assume(switches_)) refuted_at_ = solver_.level();
  }

  void untie() {
    if (refuted_at_ == solver_.level()) refuted_at_ = 0;
    solver_.undo(solver_.level() - 1);
  }

  // Whether the tied variables are proved to define v.
  bool define(Var v) {
    const uint64_t question_ticks = effort_.tuning.definition_question_ticks + 40 * scope_.size();
    if (refuted_at_) return true;
    const Lit differ[] = {make_lit(v, false), make_lit(v + size_, true)};
    bool defined = !solver_.assume({differ, 2});
    if (!defined) {
      solver_.ask(scope_, false);
      const Verdict verdict = solver_.answer(solver_.ticks + question_ticks);
      defined =
          verdict == Verdict::kUnknown ? !solver_.give_up() : verdict == Verdict::kUnsatisfiable;
    }
    solver_.undo(solver_.level() - 1);
    effort_.spend(solver_.ticks - std::exchange(paid_, solver_.ticks));
    return defined;
  }

 private:
  static Clauses doubled(const WorkingFormula& formula) {
    const Lit shift = 2 * formula.size();
    Clauses clauses = formula.clauses;
    std::vector<Lit> copy;
    for (uint32_t i = 0; i < formula.clauses.size(); ++i) {
      copy.clear();
      for (Lit lit : formula.clauses[i]) copy.push_back(lit + shift);
      clauses.add(copy);
    }
    for (Lit lit = 0; lit < shift; ++lit) {
      clauses.add({lit, negated(lit) + shift, make_lit(var_of(lit), true) + 2 * shift});
    }
    return clauses;
  }

  const Var size_;
  Solver solver_;
  Effort& effort_;
  std::vector<Var> scope_;
  std::vector<Lit> switches_;
  uint32_t refuted_at_ = 0;
  uint64_t paid_ = 0;
};

// Most definitions are plain gates, which are far cheaper to find.
void define_by_gates(WorkingFormula& formula, Effort& effort) {
  ClauseSet clauses(formula.size(), formula.clauses, effort);
  const auto is_known = [&](Var v) { return formula.roles[v] != Role::kHidden; };
  std::deque<Var> queue(formula.size());
  std::iota(queue.begin(), queue.end(), 0);
  std::vector<bool> queued(formula.size(), true);
  for (; !queue.empty() && effort.is_left(); queue.pop_front()) {
    const Var v = queue.front();
    queued[v] = false;
    if (is_known(v) || find_gate(clauses, v, is_known, effort).empty()) continue;
    formula.roles[v] = Role::kDefined;
    for (bool negative : {false, true}) {
      for (ClauseSet::Id id : clauses.holding(make_lit(v, negative))) {
        for (Lit lit : clauses[id]) {
          if (!queued[var_of(lit)]) queued[var_of(lit)] = true, queue.push_back(var_of(lit));
        }
      }
    }
  }
}

// Each candidate is tested against all later ones and the earlier ones that stayed. Halving ties a
// variable log n times, not n times, and recurses only that deep.
void test_in_halves(PadoaSolver& padoa, Span<const Var> candidates, WorkingFormula& formula,
                    Effort& effort) {
  if (candidates.empty() || !effort.is_left()) return;
  if (candidates.size() == 1) {
    if (padoa.define(candidates[0])) formula.roles[candidates[0]] = Role::kDefined;
    return;
  }
  const size_t half = candidates.size() / 2;
  padoa.tie(candidates.from(half));
  test_in_halves(padoa, candidates.first(half), formula, effort);
  padoa.untie();
  std::vector<Var> stayed;
  for (Var v : candidates.first(half)) {
    if (formula.roles[v] == Role::kShown) stayed.push_back(v);
  }
  padoa.tie(stayed);
  test_in_halves(padoa, candidates.from(half), formula, effort);
  padoa.untie();
}

}  // namespace

void define_hidden(WorkingFormula& formula, Effort& effort) {
  const auto hidden_and_known = [&] {
    std::pair<std::vector<Var>, std::vector<Var>> both;
    for (Var v : formula.used_variables()) {
      (formula.roles[v] == Role::kHidden ? both.first : both.second).push_back(v);
    }
    return both;
  };
  if (hidden_and_known().first.empty()) return;
  define_by_gates(formula, effort);
  const auto [hidden, known] = hidden_and_known();
  if (hidden.empty() || known.empty() || !effort.is_left()) return;

  PadoaSolver padoa(formula, effort);
  padoa.tie(known);
  for (Var v : hidden) {
    if (!effort.is_left()) break;
    if (!padoa.define(v)) continue;
    formula.roles[v] = Role::kDefined;
    padoa.tie({&v, 1});
  }
}

void define_shown(WorkingFormula& formula, Effort& effort) {
  std::vector<uint64_t> counts(2 * size_t(formula.size()));
  for (uint32_t i = 0; i < formula.clauses.size(); ++i) {
    for (Lit lit : formula.clauses[i]) ++counts[lit];
  }
  std::vector<Var> candidates, pinned;
  for (Var v : formula.used_variables()) {
    if (formula.roles[v] != Role::kShown) continue;
    (formula.pinned[v] ? pinned : candidates).push_back(v);
  }
  if (candidates.empty()) return;
  // Those that are easiest to eliminate get the first chance.
  const auto pairs = [&](Var v) { return counts[make_lit(v, false)] * counts[make_lit(v, true)]; };
  std::stable_sort(candidates.begin(), candidates.end(),
                   [&](Var a, Var b) { return pairs(a) < pairs(b); });
  PadoaSolver padoa(formula, effort);
  if (!pinned.empty()) padoa.tie(pinned);
  test_in_halves(padoa, candidates, formula, effort);
}

}  // namespace cofactor
