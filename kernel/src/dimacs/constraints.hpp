// The XOR and cardinality lines of a file, which are kept apart from its clauses.
#pragma once

#include <vector>

#include "dimacs/text.hpp"

namespace cofactor::dimacs {

struct Constraint {
  enum class Kind { kXor, kAtLeast, kAtMost };

  Kind kind;
  int64_t bound;
  std::vector<int32_t> literals;
};

}  // namespace cofactor::dimacs
