// Solves a leaf, a component of at most n0 variables, as a truth table. The lowest eight variables
// span one vector of 256 rows, so a clause is one AND (Knuth's bitwise tricks, TAOCP 7.1.3). The
// others are tried depth first, and a vector that has become 0 ends its branch.
#pragma once

#include <vector>

#include "base/node.hpp"
#include "base/span.hpp"

namespace cofactor {

class TruthTable {
 public:
  // Above this many variables a table takes megabytes, and splitting is always faster.
  static constexpr unsigned kMaxVariables = 24;

  // Bit i says that the clause holds variable i with that sign.
  struct Clause {
    uint32_t positive, negative;
  };

  // `vectors` allows AVX2 where the processor has it.
  explicit TruthTable(bool vectors);

  uint64_t count(unsigned variables, Span<const Clause> clauses);
  // The table over the first `shown` variables: the others are folded away.
  Span<const TableWord> rows(unsigned variables, unsigned shown, Span<const Clause> clauses);

  uint64_t ticks = 0;

 private:
  static constexpr unsigned kLow = 8;
  using Block = uint64_t __attribute__((vector_size(32)));

  // A clause as the search over the high variables sees it.
  struct alignas(32) Test {
    Block low_rows;  // the rows in which a low literal is true
    uint32_t high_variables, high_false;
  };

  template <bool kCounting>
  uint64_t sweep(unsigned variables, Span<const Clause> clauses);
  uint64_t sweep_portable(bool counting, unsigned variables, Span<const Clause> clauses);
  uint64_t sweep_avx2(bool counting, unsigned variables, Span<const Clause> clauses);

  uint64_t (TruthTable::*sweep_)(bool, unsigned, Span<const Clause>) = &TruthTable::sweep_portable;
  std::vector<Test> tests_;
  std::vector<uint64_t> dense_;
  std::vector<TableWord> words_;
};

}  // namespace cofactor
