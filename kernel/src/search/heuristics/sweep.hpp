// Takes a component's variables in the encoder's own order, row by row, so that the cache does
// dynamic programming over the frontier (as in Knuth's Simpath, or Toda and Soh's BDD solver).
//
// Such a formula seldom falls apart, so nothing looks for components. What remains after a step
// keeps its parent's ranges, and only its key is updated: a step costs as much as it changes.
#pragma once

#include "search/components/components.hpp"

namespace cofactor {

class Sweep {
 public:
  Sweep(const Plan& plan, const Propagator& assignment, Components& components);

  // Orders the component's variables. Nothing may split it until the sweep is over.
  void begin(const Component& component);
  bool covers(Var v) const { return sweep_of_[v] == sweeps_; }

  // What the top level's assignments leave of `parent`. Its first variable is the next to split on;
  // later ones may be assigned.
  Component step(const Component& parent);

 private:
  Key key_of_satisfied(Span<const Lit> assigned);

  const Plan& plan_;
  const Propagator& assignment_;
  Components& components_;
  Lists<uint32_t> occurrences_;  // of each literal in long clauses
  std::vector<uint64_t> sweep_of_;
  std::vector<uint8_t> is_new_;
  uint64_t sweeps_ = 0;
};

}  // namespace cofactor
