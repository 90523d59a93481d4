// Tries both values of the most promising variables before one is chosen. A value that leads to a
// conflict fixes the other, and the variable whose two values shorten the most clauses is split on
// (Li and Anbulagan, Satz). Clauses are weighed recursively (Mijnders, de Wilde and Heule, march),
// in the form that Knuth gives in TAOCP 7.2.2.2. Where a formula has no structure to learn, this
// beats clause learning many times over. It sees only clauses of two and three literals.
#pragma once

#include <vector>

#include "search/sat/propagator.hpp"
#include "search/settings/tuning.hpp"

namespace cofactor {

class Lookahead {
 public:
  Lookahead(Propagator& assignment, const Tuning& tuning);

  // Assigns what it finds to be implied among these variables. Returns false on a conflict.
  bool examine(Span<const Var> variables);

  // For a variable that the last call left open.
  float score(Var v) const { return scores_[v]; }
  // The value that constrains the rest less.
  Lit likelier(Var v) const {
    return make_lit(v, weights_[make_lit(v, false)] > weights_[make_lit(v, true)]);
  }

  uint64_t failed_literals = 0;

 private:
  void weigh();
  void preselect();
  float probe(Lit lit);

  Propagator& assignment_;
  const Tuning& tuning_;
  std::vector<Var> open_, candidates_;
  std::vector<float> weights_, next_weights_, scores_;
  std::vector<Lit> probed_;
};

}  // namespace cofactor
