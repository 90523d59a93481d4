#include "search/simplify/probing.hpp"

#include <algorithm>
#include <utility>

#include "search/sat/solver.hpp"

namespace cofactor {
namespace {

// A solver whose work is paid from an effort.
class Prober : public Solver {
 public:
  Prober(const WorkingFormula& formula, Effort& effort)
      : Solver(formula.size(), formula.clauses, effort.tuning), effort_(effort) {}

  bool may_go_on() {
    effort_.spend(ticks - std::exchange(paid_, ticks));
    return consistent() && effort_.is_left();
  }

  void fix(Lit lit) {
    add_unit(lit);
    settle_units();
  }

  // Whether there is a solution under the present assumptions.
  Verdict solve(Span<const Var> scope, bool repairable) {
    constexpr uint64_t kSlice = 100'000;
    ask(scope, repairable);
    Verdict verdict = Verdict::kUnknown;
    while (verdict == Verdict::kUnknown && may_go_on()) verdict = answer(ticks + kSlice);
    if (verdict == Verdict::kUnknown) give_up();
    return verdict;
  }

  // Each pass can only drop literals that come after those that make them needless.
  Span<const Lit> needed_of(Span<const Lit> clause) {
    needed_.assign(clause.begin(), clause.end());
    for (int pass = 0; pass < 2 && needed_.size() > 2; ++pass) {
      size_t kept = 0;
      for (Lit lit : needed_) {
        if (value(lit) < 0) continue;
        needed_[kept++] = lit;
        if (!assume_plainly(negated(lit))) break;
      }
      undo(0);
      needed_.resize(kept);
      std::reverse(needed_.begin(), needed_.end());
    }
    return needed_;
  }

  void pass_units_to(WorkingFormula& formula) {
    settle_units();
    if (!consistent()) formula.clauses.add(Span<const Lit>());
    for (Lit lit : trail()) formula.clauses.add({lit});
    formula.propagate_units();
  }

 private:
  Effort& effort_;
  uint64_t paid_ = 0;
  std::vector<Lit> needed_;
};

}  // namespace

void fix_backbone(WorkingFormula& formula, Effort& effort) {
  Prober prober(formula, effort);
  const std::vector<Var> scope = formula.used_variables();
  if (prober.solve(scope, false) == Verdict::kSatisfiable) {
    std::vector<Lit> candidates;
    for (Var v : scope) candidates.push_back(prober.witness_literal(v));
    for (Lit lit : candidates) {
      if (!prober.may_go_on()) break;
      if (!prober.witness(lit) || !prober.is_open(var_of(lit))) continue;
      const Lit opposite = negated(lit);
      const bool forced =
          !prober.assume({&opposite, 1}) || prober.solve(scope, true) == Verdict::kUnsatisfiable;
      prober.undo(0);
      if (!forced) continue;
      const size_t known = prober.trail().size();
      prober.fix(lit);
      effort.extend(effort.tuning.backbone_literal_ticks * (prober.trail().size() - known));
    }
  }
  prober.pass_units_to(formula);
}

void find_equivalences(WorkingFormula& formula, Effort& effort) {
  Prober prober(formula, effort);
  std::vector<bool> has_equivalent(formula.size());
  std::vector<Lit> implied, units;
  for (Var left = formula.size(); left > 0 && prober.may_go_on(); --left) {
    const Var v =
        std::exchange(formula.next_variable, (formula.next_variable + 1) % formula.size());
    if (!prober.is_open(v) || has_equivalent[v]) continue;
    const Lit lit = make_lit(v, false);
    const size_t known = prober.trail().size() + 1;
    if (!prober.assume_plainly(lit)) units.push_back(negated(lit));
    implied.assign(prober.trail().begin() + known, prober.trail().end());
    prober.undo(0);
    if (units.empty() && !prober.assume_plainly(negated(lit))) units.push_back(lit);
    for (Lit other : units.empty() ? Span<Lit>(implied) : Span<Lit>()) {
      if (prober.value(other) > 0) units.push_back(other);
      if (prober.value(other) >= 0) continue;
      has_equivalent[var_of(other)] = true;
      formula.clauses.add({negated(lit), other});
      formula.clauses.add({lit, negated(other)});
    }
    prober.undo(0);
    for (Lit unit : std::exchange(units, {})) prober.fix(unit);
  }
  prober.pass_units_to(formula);
}

void vivify(WorkingFormula& formula, Effort& effort) {
  Prober prober(formula, effort);
  const Clauses before = std::exchange(formula.clauses, {});
  const uint32_t first = formula.next_clause < before.size() ? formula.next_clause : 0;
  Clauses shortened;
  while (shortened.size() < before.size() && prober.may_go_on()) {
    shortened.add(prober.needed_of(before[(first + shortened.size()) % before.size()]));
  }
  for (uint32_t i = 0; i < before.size(); ++i) {
    const uint32_t turn = (i + before.size() - first) % before.size();
    formula.clauses.add(turn < shortened.size() ? shortened[turn] : before[i]);
    if (turn == shortened.size()) formula.next_clause = i;
  }
  prober.pass_units_to(formula);
}

}  // namespace cofactor
