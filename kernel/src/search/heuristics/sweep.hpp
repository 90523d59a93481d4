// Takes a component's variables in the encoder's own order, row by row, so that the cache does
// dynamic programming over the frontier (as in Knuth's Simpath, or Toda and Soh's BDD solver).
//
// Such a formula seldom falls apart, so nothing looks for components. What remains after a step
// keeps its parent's ranges, and only its key is updated: a step costs as much as it changes.
//
// A checked sweep is for large circuits with few shown variables, where no sub-formula comes twice.
// Its keys only name the assignment, which is cheaper still.
#pragma once

#include "search/components/components.hpp"

namespace cofactor {

class Sweep {
 public:
  Sweep(const Plan& plan, const Propagator& assignment, Components& components);

  // Orders the component's variables. Once something has split it, the sweep can take no step.
  void begin(const Component& component);
  // Sweeps are numbered from 1. While one is open, the later ones lie within it.
  uint64_t last() const { return sweeps_; }
  bool covers(Var v, uint64_t sweep) const { return sweep_of_[v] >= sweep; }

  // What the top level's assignments leave of `parent`. Its first variable is the next to split on;
  // later ones may be assigned.
  Component step(const Component& parent, uint64_t sweep);

 private:
  Key key_of_satisfied(Span<const Lit> assigned, uint64_t sweep);

  const Plan& plan_;
  const Propagator& assignment_;
  Components& components_;
  Lists<uint32_t> occurrences_;  // of each literal in long clauses
  std::vector<uint64_t> sweep_of_;
  std::vector<uint8_t> is_new_;
  uint64_t sweeps_ = 0;
};

}  // namespace cofactor
