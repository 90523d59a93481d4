// The XORs and bounds of a file, which are kept apart from its clauses.
#pragma once

#include <vector>

#include "dimacs/text.hpp"

namespace cofactor::dimacs {

struct Constraint {
  enum class Kind { kXor, kAtLeast, kAtMost, kExactly };

  Kind kind;
  int64_t bound;
  std::vector<int32_t> literals;
  std::vector<int64_t> weights;  // one for each literal, or none
};

}  // namespace cofactor::dimacs
