// A solution is not minimal if some of its true variables can turn false together. They are an
// unfounded set (Leone, Rullo and Scarcello). Here a set also has the hidden variables that must
// change with them, so it is a list of the literals that the smaller solution has.
#pragma once

#include "cover/component.hpp"

namespace cofactor::cover {

class UnfoundedSet {
 public:
  explicit UnfoundedSet(const Component& component)
      : component_(component),
        occurrences_(component.occurrences()),
        is_in_(2 * component.external.size()),
        seen_(component.clauses.size()) {}

  // The variable by which the set was begun.
  Var first() const { return var_of(lits_[0]); }
  Lits lits() const { return lits_; }
  bool contains(Lit lit) const { return is_in_[lit]; }
  Span<const uint32_t> occurrences(Lit lit) const { return occurrences_[lit]; }

  void begin(Var v);
  // Adds literals of `smaller` until, laid over `larger`, they give a solution. Both are solutions,
  // and only the larger has `first`. Gives up, and returns false, at `most` literals.
  bool close(const uint8_t* larger, const uint8_t* smaller, size_t most = ~size_t(0));
  // Adds what its literals imply by binary clauses, so that the set fits more solutions.
  void widen();
  // The clauses that lose a literal by the set, and gain none.
  const std::vector<uint32_t>& threatened();

 private:
  void add(Lit lit) { lits_.push_back(lit), is_in_[lit] = true; }

  const Component& component_;
  const Lists<uint32_t> occurrences_;
  std::vector<Lit> lits_;
  std::vector<uint8_t> is_in_;
  std::vector<uint32_t> threatened_;
  std::vector<uint64_t> seen_;
  uint64_t stamp_ = 0;
};

}  // namespace cofactor::cover
