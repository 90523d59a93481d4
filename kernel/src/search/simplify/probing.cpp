#include "search/simplify/probing.hpp"

#include <algorithm>
#include <utility>

#include "search/sat/solver.hpp"

namespace cofactor {
namespace {

// A solver whose work is paid from an effort.
class Prober : public Solver {
 public:
  Prober(const Problem& problem, Effort& effort)
      : Solver(problem.size(), problem.clauses), effort_(effort) {}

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

  void pass_units_to(Problem& problem) {
    settle_units();
    if (!consistent()) problem.clauses.add(Span<const Lit>());
    for (Lit lit : trail()) problem.clauses.add({lit});
    problem.propagate_units();
  }

 private:
  Effort& effort_;
  uint64_t paid_ = 0;
};

}  // namespace

void fix_backbone(Problem& problem, Effort effort) {
  constexpr uint64_t kTicksWorthALiteral = 200'000;
  Prober prober(problem, effort);
  const std::vector<Var> scope = problem.used_variables();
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
      effort.extend(kTicksWorthALiteral * (prober.trail().size() - known));
    }
  }
  prober.pass_units_to(problem);
}

void find_equivalences(Problem& problem, Effort effort) {
  Prober prober(problem, effort);
  std::vector<bool> has_twin(problem.size());
  std::vector<Lit> implied, units;
  for (Var v = 0; v < problem.size() && prober.may_go_on(); ++v) {
    if (!prober.is_open(v) || has_twin[v]) continue;
    const Lit lit = make_lit(v, false);
    const size_t known = prober.trail().size() + 1;
    if (!prober.assume_plainly(lit)) units.push_back(negated(lit));
    implied.assign(prober.trail().begin() + known, prober.trail().end());
    prober.undo(0);
    if (units.empty() && !prober.assume_plainly(negated(lit))) units.push_back(lit);
    for (Lit other : units.empty() ? Span<Lit>(implied) : Span<Lit>()) {
      if (prober.value(other) > 0) units.push_back(other);
      if (prober.value(other) >= 0) continue;
      has_twin[var_of(other)] = true;
      problem.clauses.add({negated(lit), other});
      problem.clauses.add({lit, negated(other)});
    }
    prober.undo(0);
    for (Lit unit : std::exchange(units, {})) prober.fix(unit);
  }
  prober.pass_units_to(problem);
}

void vivify(Problem& problem, Effort effort) {
  Prober prober(problem, effort);
  const Clauses before = std::exchange(problem.clauses, {});
  std::vector<Lit> needed;
  for (uint32_t i = 0; i < before.size(); ++i) {
    needed.assign(before[i].begin(), before[i].end());
    // Each pass can only drop literals that come after those that make them needless.
    for (int pass = 0; pass < 2 && needed.size() > 2 && prober.may_go_on(); ++pass) {
      size_t kept = 0;
      for (Lit lit : needed) {
        if (prober.value(lit) < 0) continue;
        needed[kept++] = lit;
        if (!prober.assume_plainly(negated(lit))) break;
      }
      prober.undo(0);
      needed.resize(kept);
      std::reverse(needed.begin(), needed.end());
    }
    problem.clauses.add(needed);
  }
  prober.pass_units_to(problem);
}

}  // namespace cofactor
