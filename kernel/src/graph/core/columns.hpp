// The shown variables in rising order. The graph calls each by its place here, its column, which
// is also its bit in a row.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "base/bytes.hpp"
#include "base/literal.hpp"

namespace cofactor {

using Column = uint32_t;

class Columns {
 public:
  Columns(Var variables, std::optional<std::vector<Var>> projection) : size_(variables) {
    if (!projection) return;
    variable_ = std::move(*projection);
    size_ = Column(variable_.size());
    column_.assign(size_t(variables) + 1, kHidden);
    for (Column column = 0; column < size_; ++column) column_.at(variable_[column]) = column;
  }

  Column size() const { return size_; }
  Var variable(Column column) const { return column_.empty() ? column + 1 : variable_[column]; }

  Column column(uint64_t variable) const {
    uint64_t found = variable - 1;
    if (!column_.empty()) found = variable < column_.size() ? column_[variable] : kHidden;
    require(found < size_, "a variable is not among the shown ones");
    return Column(found);
  }

  std::vector<Var> hidden() const {
    std::vector<Var> found;
    for (Var variable = 1; variable < column_.size(); ++variable)
      if (column_[variable] == kHidden) found.push_back(variable);
    return found;
  }

 private:
  static constexpr Column kHidden = std::numeric_limits<Column>::max();

  Column size_;
  std::vector<Var> variable_;  // both are empty without a projection
  std::vector<Column> column_;
};

}  // namespace cofactor
