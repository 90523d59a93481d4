// Writes minimality as clauses. A set's loop formula (Lin and Zhao; Lee and Lifschitz) says that
// it is not unfounded: if its first variable is true, some clause rests on the set alone.
//
// Those of single variables are enough where no variables can support one another in a circle.
// Others are added as a solver finds a solution with a smaller one, until it finds none.
#pragma once

#include <map>

#include "cover/unfounded.hpp"

namespace cofactor::cover {

class LoopFormulas {
 public:
  // Puts the component into the solver, with the loop formula of each single variable.
  LoopFormulas(const Component& component, Solver& solver, Clock& clock);

  // Whether, with bounded effort, it has added enough that only minimal solutions are left. The
  // solver is of no use afterwards.
  bool complete();
  // Variables above the component's are helpers, which the others define.
  const Clauses& clauses() const { return clauses_; }

 private:
  void add_formula();
  void write(Lits clause);
  Lit all_false(Lits lits);
  bool prove(Var v, Var copy, uint64_t end);
  void settle(Var v);

  const Component& component_;
  Solver& solver_;
  Clock& clock_;
  UnfoundedSet set_;
  Clauses clauses_;
  std::map<std::vector<Lit>, Lit> gates_;
  // A variable is settled once no solution that is left has it while a smaller one has not.
  std::vector<uint8_t> is_settled_;
  std::vector<uint32_t> gains_;   // of a clause, the literals that a smaller solution may yet gain
  std::vector<uint32_t> doubts_;  // of a variable, its clauses that have such literals
};

}  // namespace cofactor::cover
