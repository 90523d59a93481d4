// What is worked out once a job: the simplified formula, and the order in which to split it.
// It is stored with the job, so its encoding is part of the record format.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/lists.hpp"
#include "base/weights/weights.hpp"

namespace cofactor {

enum class Role : uint8_t {
  kHidden,   // splitting on it would count solutions twice
  kDefined,  // hidden, but a function of the shown variables, so it may be split on
  kShown,
};

// How the variable to split on is chosen; see search/core/branching.cpp.
enum class Branching : uint8_t { kActivity, kSweep, kFailFirst, kLookahead };

struct Plan {
  static constexpr uint32_t kPriorityPerClause = 16;

  struct Variable {
    Role role;
    Var external;       // its number in the file
    uint32_t priority;  // from the tree decomposition; the search adds its own scores
  };

  // The search's own variables are numbered from 0.
  std::vector<Variable> variables;
  Clauses clauses;
  Branching branching = Branching::kActivity;
  bool lazy = false;  // see search/core/checking.cpp
  // Forward checking takes the solver's place. If the plan is lazy and hides nothing, it takes the
  // search's too.
  bool forward = false;
  bool narrow_recipes = false;  // whether a narrow leaf may stand in the graph as a recipe

  // Shown variables that are settled without search, by their numbers in the file.
  std::vector<Lit> fixed;
  std::vector<Var> free;
  Natural factor = 1;  // the count of all else that is settled
  // Of a weighted count, by the file's numbers. With them, `factor` is packed.
  std::optional<Weights> weights;

  // What a graph needs besides, where it is not empty: the recipe of all that `factor` counts, with
  // its shown variables, and the completion of the rows.
  std::string recipe, completion;
  std::vector<Var> recipe_variables;
  // Only while it is being made: how many clauses its working formula had removed.
  uint32_t removed = 0;

  Var size() const { return Var(variables.size()); }
  bool has_hidden() const;
  // Forward checking has a bit for each literal with each other one, and with each long clause.
  bool fits_forward() const;
  std::string encode() const;
  static Plan decode(std::string_view bytes);
};

}  // namespace cofactor
