// What comments say by convention: the projection, names, and marks that other counters leave.
#pragma once

#include <map>
#include <set>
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

  // What comes before the next `close` is the rest of a line that began with `w`.
  void begin_w_line() { is_w_line_ = has_w_lines = true; }

  // Adds a variable to the projection. 0 only says that there is one.
  void show(uint32_t variable, Line line);
  std::optional<std::vector<uint32_t>> projection() const;

  // What follows the variable's number. formats/input/dimacs/names.py finds the name in it.
  std::map<uint32_t, std::string> names;                  // c 1 ...
  std::map<uint32_t, std::string> keyed_names;            // c var 1 ..., c varname 1 ..., c 1: ...
  std::set<uint32_t> helpers;                             // marked with `$`
  std::vector<std::pair<Line, std::string>> multipliers;  // what follows c MUST MULTIPLY
  // What follows `c p weight`, `w` or `c weights`, for formats/input/dimacs/weights.py. None if
  // they are ignored.
  std::vector<std::pair<Line, std::string>> weight_lines, w_lines, weight_lists;
  bool has_weights() const {
    return weight_lines.size() + w_lines.size() + weight_lists.size() > 0;
  }
  bool has_w_lines = false;
  std::set<uint32_t> optional_shown;  // c p optshow: defined by the shown, and may have weights
  Line weighted_type_line = 0;        // c t wmc
  Line unweighted_type_line = 0;      // c t mc
  Line unknown_line = 0;              // the first `c p WORD NUMBER` that means nothing here
  Line highest_shown_line = 0;
  Line projected_type_line = 0;  // c t pmc

 private:
  void read(std::string_view text, Line line);
  void read_weight(std::vector<std::pair<Line, std::string>>& lines, std::string_view text,
                   Line line);
  void read_parameter(std::string_view word, std::string_view text, Line line);
  template <class Take>
  void read_variables(std::string_view list, Line line, Take take) const;
  void read_shown(std::string_view list, Line line);
  void read_type(std::string_view type, Line line);
  void read_name(std::string_view number, std::string_view name);
  void read_keyed_name(std::string_view number, std::string_view name);

  const uint32_t max_variables_;
  const bool ignore_weights_;
  std::string text_;
  bool is_cut_ = false;
  bool is_w_line_ = false;
  bool has_projection_ = false;
  std::vector<bool> shown_;
};

}  // namespace cofactor::dimacs
