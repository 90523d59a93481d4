// What comments say by convention: the projection, names, and marks that other counters leave.
#pragma once

#include <map>
#include <vector>

#include "dimacs/text.hpp"

namespace cofactor::dimacs {

class Comments {
 public:
  Comments(uint32_t max_variables, bool ignore_weights)
      : max_variables_(max_variables), ignore_weights_(ignore_weights) {}

  // A comment, without its `c`, comes in any number of pieces and is then closed.
  void append(std::string_view piece);
  void close(Line line);

  // Refuses the weights on this line, unless they are to be ignored.
  void weights(Line line) const;

  std::optional<std::vector<uint32_t>> projection() const;

  std::map<uint32_t, std::string> names;
  Line highest_shown_line = 0;
  Line multiplier_line = 0;      // c MUST MULTIPLY BY
  Line projected_type_line = 0;  // c t pmc

 private:
  void read(std::string_view text, Line line);
  void read_shown(std::string_view list, Line line);
  void read_type(std::string_view type, Line line);
  void read_name(std::string_view number, std::string_view name);

  const uint32_t max_variables_;
  const bool ignore_weights_;
  std::string text_;
  bool is_cut_ = false;
  bool has_projection_ = false;
  std::vector<bool> shown_;
};

}  // namespace cofactor::dimacs
