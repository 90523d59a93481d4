// The minimal solutions of a formula are the products of those of its components.
#pragma once

#include "base/lists.hpp"
#include "cover/solver.hpp"

namespace cofactor::cover {

// Its variables are numbered from 1, the shown ones first. Those are to be false where they can.
struct Component {
  Var shown = 0;
  std::vector<Lit> external = {0};  // for each variable, the formula's literal that it stands for
  Clauses clauses;

  Var variables() const { return Var(external.size() - 1); }
  // Whether a smaller solution may have the literal where a larger one has not.
  bool may_gain(Lit lit) const { return is_negative(lit) || var_of(lit) > shown; }
  Lists<uint32_t> occurrences() const;
  void load_into(Solver& solver) const;
};

// What propagation leaves of the clauses, but for the parts that have no shown variable. `shown`
// has the literals of which there are to be few. One that no clause needs is a component too.
std::vector<Component> components_of(Var variables, const Clauses& clauses, Lits shown,
                                     Clock& clock);

}  // namespace cofactor::cover
