// What is worked out once a job: the simplified formula, and the order in which to split it.
// It is stored with the job, so its encoding is part of the record format.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/lists.hpp"

namespace cofactor {

enum class Role : uint8_t {
  kHidden,   // splitting on it would count solutions twice
  kDefined,  // hidden, but a function of the shown variables, so it may be split on
  kShown,
};

struct Plan {
  struct Variable {
    Role role;
    Var external;       // its number in the file
    uint32_t priority;  // from the tree decomposition; the search adds its own scores
  };

  // The search's own variables are numbered from 0.
  std::vector<Variable> variables;
  Clauses clauses;

  // Shown variables that are settled without search, by their numbers in the file.
  std::vector<Lit> fixed;
  std::vector<Var> free;

  Var size() const { return Var(variables.size()); }
  std::string encode() const;
  static Plan decode(std::string_view bytes);
};

}  // namespace cofactor
