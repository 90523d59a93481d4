// The variables that a graph holds in the place of the shown ones, and how those follow from them.
#pragma once

#include <memory>

#include "base/completion.hpp"
#include "graph/core/columns.hpp"

namespace cofactor {

class Support {
 public:
  static constexpr Lit kNoTwin = ~Lit(0);

  Support(std::string_view bytes, const Columns& shown);

  const std::string bytes;
  const Completion completion;
  // Column i of the graph is the completion's variable i.
  const std::shared_ptr<const Columns> columns;
  // By shown column: its variable in the completion, and a literal over the graph's columns that
  // is always equal to it, if one is known.
  std::vector<Var> variables;
  std::vector<Lit> twins;
};

}  // namespace cofactor
