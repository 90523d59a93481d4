// How a row is spelt. The formats themselves are declared in Python.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "graph/core/columns.hpp"

namespace cofactor {

struct Style {
  std::string begin, separator, end;
  // A column that is false, true or open, with {} for its label. Without one it is left out.
  std::optional<std::string> cells[3];
  std::unordered_map<Var, std::string> labels;  // a variable with none has its number
};

// One of a style's cells for every column, each with the separator after it.
class Cells {
 public:
  static constexpr size_t kSlack = 16;  // bytes that may be read after a cell

  Cells(const Style& style, int value, const Columns& columns) {
    const std::string pattern = style.cells[value] ? *style.cells[value] + style.separator : "";
    const size_t gap = pattern.find("{}");
    starts_.reserve(size_t(columns.size()) + 1);
    for (Column column = 0; column < columns.size(); ++column) {
      starts_.push_back(text_.size());
      text_.append(pattern, 0, gap);
      if (gap == pattern.npos) continue;
      const auto label = style.labels.find(columns.variable(column));
      text_ +=
          label == style.labels.end() ? std::to_string(columns.variable(column)) : label->second;
      text_.append(pattern, gap + 2);
    }
    starts_.push_back(text_.size());
    text_.append(kSlack, '\0');
  }

  size_t start(Column column) const { return starts_[column]; }
  std::string_view all() const { return {text_.data(), starts_.back()}; }
  std::string_view operator[](Column column) const {
    return {text_.data() + starts_[column], starts_[column + 1] - starts_[column]};
  }

 private:
  std::string text_;
  std::vector<size_t> starts_;
};

}  // namespace cofactor
