#include "dimacs/comments.hpp"

namespace cofactor::dimacs {
namespace {

// Only a list or a multiplier needs more, so no other comment takes more memory than this.
constexpr size_t kLongestComment = 4096;

bool starts_number(std::string_view word) {
  return !word.empty() && (is_digit(word[0]) || word[0] == '-');
}

// The list of variables, if the comment is a projection.
std::optional<std::string_view> shown_list(std::string_view text) {
  const auto first = take_word(text);
  if (spells(first, "p") && spells(take_word(text), "show")) return text;
  if (!spells(first, "ind")) return std::nullopt;
  text = trimmed(text);
  // Prose may begin with this word too.
  return text.empty() || starts_number(text) ? std::optional(text) : std::nullopt;
}

bool is_multiplier(std::string_view text) {
  return take_word(text) == "MUST" && take_word(text) == "MULTIPLY";
}

bool starts_weight(std::string_view word) {
  return starts_number(word) ||
         (word.size() > 1 && (word[0] == '.' || word[0] == '+') && is_digit(word[1]));
}

bool is_weight_list(std::string_view text) {
  return take_word(text) == "weights" && starts_weight(take_word(text));
}

bool may_be_long(std::string_view text) {
  return shown_list(text) || is_multiplier(text) || is_weight_list(text) ||
         (spells(take_word(text), "p") && spells(take_word(text), "optshow"));
}

// As in "c 120 variables in total".
bool is_statistic(std::string_view text) {
  const auto word = take_word(text);
  return !text.empty() && (word == "variables" || word == "variables," || word == "vars" ||
                           word == "vars," || word == "clauses" || word == "clauses,");
}

// As in "c 1 -2 0".
bool is_disabled_clause(std::string_view text) {
  const size_t last = text.find_last_of(" \t") + 1;
  return text.find_first_not_of("0123456789- \t") == text.npos && text.substr(last) == "0";
}

}  // namespace

void Comments::append(std::string_view piece) {
  if (is_cut_) return;
  for (char c : piece) {
    // Blanks that only pad must not push the words that matter past the cut.
    if (is_space(c) &&
        (text_.empty() || (text_.size() >= kLongestComment / 2 && is_space(text_.back())))) {
      continue;
    }
    text_.push_back(c);
    if (text_.size() == kLongestComment && !may_be_long(text_)) {
      is_cut_ = true;
      return;
    }
  }
}

void Comments::close(Line line) {
  if (is_w_line_) {
    read_weight(w_lines, text_, line);
  } else if (!text_.empty()) {
    read(text_, line);
  }
  text_.clear();
  is_cut_ = is_w_line_ = false;
}

std::optional<std::vector<uint32_t>> Comments::projection() const {
  if (!has_projection_) return std::nullopt;
  std::vector<uint32_t> variables;
  for (uint32_t variable = 1; variable < shown_.size(); ++variable) {
    if (shown_[variable]) variables.push_back(variable);
  }
  return variables;
}

void Comments::read(std::string_view text, Line line) {
  if (const auto list = shown_list(text)) return read_shown(*list, line);
  const bool is_list = is_weight_list(text);
  const auto first = take_word(text);
  if (is_list) return read_weight(weight_lists, text, line);
  if (starts_number(first)) return read_name(first, trimmed(text));
  const auto second = take_word(text);
  if (spells(first, "t")) return read_type(second, line);
  if (spells(first, "p")) return read_parameter(second, text, line);
  if (first == "MUST" && second == "MULTIPLY") multipliers.emplace_back(line, trimmed(text));
  if (spells(first, "var") || spells(first, "varname") || spells(first, "variable")) {
    read_keyed_name(second, trimmed(text));
  }
}

void Comments::read_weight(std::vector<std::pair<Line, std::string>>& lines, std::string_view text,
                           Line line) {
  if (ignore_weights_) return;
  if (is_cut_) throw Fault("long weight", line, "");
  lines.emplace_back(line, text);
}

// What follows `c p`, but for `show`.
void Comments::read_parameter(std::string_view word, std::string_view text, Line line) {
  if (spells(word, "weight")) return read_weight(weight_lines, text, line);
  if (!starts_weight(trimmed(text))) return;  // prose
  // Of a formula, or of the graph from which it was made.
  const bool is_disabled_header = word.find("nf") != word.npos || spells(word, "edge");
  if (spells(word, "optshow")) {
    if (!ignore_weights_) read_variables(text, line, [&](uint32_t v) { optional_shown.insert(v); });
  } else if (spells(word, "distribution")) {
    if (!ignore_weights_) throw Fault("distribution", line, "");
  } else if (!is_disabled_header && !unknown_line) {
    unknown_line = line;
  }
}

template <class Take>
void Comments::read_variables(std::string_view list, Line line, Take take) const {
  bool is_closed = false;
  for (auto word = take_word(list); !word.empty(); word = take_word(list)) {
    if (is_closed && !starts_number(word)) return;  // a remark after the 0
    const auto variable = to_number(word);
    if (!variable) throw Fault("shown", line, word);
    if (*variable > max_variables_) throw Fault("limit", line, word);
    is_closed = *variable == 0;
    take(uint32_t(*variable));
  }
}

void Comments::read_shown(std::string_view list, Line line) {
  has_projection_ = true;
  read_variables(list, line, [&](uint32_t variable) { show(variable, line); });
}

void Comments::show(uint32_t variable, Line line) {
  has_projection_ = true;
  if (variable >= shown_.size()) {
    shown_.resize(variable + 1);
    highest_shown_line = line;
  }
  shown_[variable] = true;
}

void Comments::read_type(std::string_view type, Line line) {
  const bool is_both = spells(type, "pwmc") || spells(type, "wpmc");
  if (!ignore_weights_ && (is_both || spells(type, "wmc"))) weighted_type_line = line;
  if (spells(type, "mc") || spells(type, "pmc")) unweighted_type_line = line;
  const bool is_complex = spells(type, "cpx") || spells(type, "amc-complex");
  if (is_complex && !ignore_weights_) throw Fault("complex", line, "");
  if (is_both || spells(type, "pmc")) projected_type_line = line;
}

// FeatureIDE and its kin mark an auxiliary variable with a `$`, on either side of the blank.
void Comments::read_name(std::string_view number, std::string_view name) {
  if (number.back() == ':') return read_keyed_name(number, name);
  const bool is_helper = number.back() == '$' || (!name.empty() && name.front() == '$');
  if (number.back() == '$') {
    number.remove_suffix(1);
  } else if (is_helper) {
    name = trimmed(name.substr(1));
  }
  const uint64_t variable = to_number(number).value_or(0);
  if (variable == 0 || variable > max_variables_) return;
  if (is_helper) helpers.insert(uint32_t(variable));
  if (name.empty() || is_cut_ || is_statistic(name) || is_disabled_clause(name)) return;
  names[uint32_t(variable)] = name;
}

void Comments::read_keyed_name(std::string_view number, std::string_view name) {
  if (!number.empty() && number.back() == ':') number.remove_suffix(1);
  const uint64_t variable = to_number(number).value_or(0);
  if (variable == 0 || variable > max_variables_ || name.empty() || is_cut_) return;
  keyed_names[uint32_t(variable)] = name;
}

}  // namespace cofactor::dimacs
