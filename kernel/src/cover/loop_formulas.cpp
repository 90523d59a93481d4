#include "cover/loop_formulas.hpp"

#include <cmath>
#include <utility>

namespace cofactor::cover {
namespace {

// Where one variable needs more, there are most likely too many sets to write down.
constexpr size_t kSetsPerVariable = 64;
constexpr uint64_t kConflictsPerSet = 1000;
constexpr uint64_t kTicksToComplete = 20'000'000, kTicksPerSettled = 4'000'000;

}  // namespace

LoopFormulas::LoopFormulas(const Component& component, Solver& solver, Clock& clock)
    : component_(component), solver_(solver), clock_(clock), set_(component) {
  component.load_into(solver);
  for (Var v = 1; v <= component.shown; ++v, clock.look()) {
    set_.begin(v);
    add_formula();
  }
}

void LoopFormulas::add_formula() {
  const Lit first = make_lit(set_.first(), false);
  Clauses rests;  // of the threatened clauses, without what `first` implies
  std::vector<Lit> lits;
  bool is_implied = false;
  if (solver_.push(first)) {
    for (uint32_t index : set_.threatened()) {
      lits.clear();
      for (Lit lit : component_.clauses[index]) {
        if (!set_.contains(negated(lit)) && !solver_.is_false(lit)) lits.push_back(lit);
      }
      clock_.spend(4 * component_.clauses[index].size());
      if ((is_implied = lits.empty())) break;
      const auto is_true = [&](Lit lit) { return solver_.is_true(lit); };
      if (std::none_of(lits.begin(), lits.end(), is_true)) rests.add(lits);
    }
  }
  solver_.undo(0);
  if (is_implied) return;
  lits = {negated(first)};
  for (uint32_t i = 0; i < rests.size(); ++i) lits.push_back(all_false(rests[i]));
  write(lits);
}

void LoopFormulas::write(Lits clause) {
  clauses_.add(clause);
  solver_.add(clause);
}

Lit LoopFormulas::all_false(Lits lits) {
  constexpr size_t kLongestGate = 16;
  if (lits.size() == 1) return negated(lits[0]);
  std::vector<Lit> inputs(lits.begin(), lits.end());
  std::sort(inputs.begin(), inputs.end());
  // The rests of a long clause differ in one literal each. Cut by number, they share their halves.
  if (inputs.size() > kLongestGate) {
    const Lit bit = Lit(1) << std::ilogb(double(inputs[0] ^ inputs.back()));
    const auto is_low = [&](Lit lit) { return !(lit & bit); };
    const size_t low = std::partition_point(inputs.begin(), inputs.end(), is_low) - inputs.begin();
    inputs = {negated(all_false(Lits(inputs).first(low))),
              negated(all_false(Lits(inputs).from(low)))};
  }
  clock_.spend(20 * inputs.size());
  Lit& gate = gates_[inputs];
  if (gate) return gate;
  gate = make_lit(solver_.add_variable(), false);
  for (Lit lit : inputs) write(std::vector{negated(gate), negated(lit)});
  inputs.push_back(gate);
  write(inputs);
  return gate;
}

bool LoopFormulas::complete() {
  const Clauses& clauses = component_.clauses;
  is_settled_.assign(component_.shown + 1, false);
  doubts_.assign(component_.shown + 1, 0);
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    const auto may_gain = [&](Lit lit) { return component_.may_gain(lit); };
    gains_.push_back(uint32_t(std::count_if(clauses[i].begin(), clauses[i].end(), may_gain)));
    for (Lit lit : clauses[i]) {
      if (gains_[i] && !may_gain(lit)) ++doubts_[var_of(lit)];
    }
  }
  for (Var v = 1; v <= component_.shown; ++v) {
    if (!doubts_[v]) settle(v);
  }
  if (std::count(is_settled_.begin(), is_settled_.end(), true) == component_.shown) return true;

  // The smaller solution is a copy of the component, whose numbers are higher by `copy`.
  const Var copy = Var(solver_.row.size() - 1);
  for (Var v = 1; v <= component_.variables(); ++v) solver_.add_variable();
  std::vector<Lit> lits;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    lits.clear();
    for (Lit lit : clauses[i]) lits.push_back(lit + 2 * copy);
    solver_.add(lits);
  }
  for (Var v = 1; v <= component_.shown; ++v) {
    solver_.add(std::vector{make_lit(v, false), make_lit(copy + v, true)});
  }
  const auto equate = [&](Var v) {
    solver_.add(std::vector{make_lit(v, true), make_lit(copy + v, false)});
  };
  for (Var v = 1; v <= component_.shown; ++v) {
    if (is_settled_[v]) equate(v);
  }
  uint64_t end = clock_.ticks() + kTicksToComplete + 1000 * clauses.total();
  for (Var v = 1; v <= component_.shown; ++v) {
    if (!is_settled_[v]) {
      if (!prove(v, copy, end)) return false;
      end += kTicksPerSettled;
      settle(v);
    }
    equate(v);
  }
  return true;
}

bool LoopFormulas::prove(Var v, Var copy, uint64_t end) {
  const std::vector needed = {make_lit(v, false), make_lit(copy + v, true)};
  for (size_t sets = 0; sets <= kSetsPerVariable && clock_.ticks() < end; ++sets) {
    const std::optional<bool> is_found = solver_.search(needed, {}, 1, 0, kConflictsPerSet);
    solver_.undo(0);
    if (is_found != true) return is_found.has_value();
    set_.begin(v);
    set_.close(solver_.row.data(), solver_.row.data() + copy);
    set_.widen();
    add_formula();
  }
  return false;
}

// A true variable has a clause that rests on it alone. If that can gain nothing, it stays true.
void LoopFormulas::settle(Var first) {
  for (std::vector<Var> stack = {first}; !stack.empty();) {
    const Var v = stack.back();
    stack.pop_back();
    if (std::exchange(is_settled_[v], true)) continue;
    for (uint32_t index : set_.occurrences(make_lit(v, true))) {
      if (--gains_[index] > 0) continue;
      for (Lit lit : component_.clauses[index]) {
        if (!is_negative(lit) && --doubts_[var_of(lit)] == 0) stack.push_back(var_of(lit));
      }
    }
  }
}

}  // namespace cofactor::cover
