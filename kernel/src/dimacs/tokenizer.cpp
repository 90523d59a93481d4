#include "dimacs/tokenizer.hpp"

#include <utility>

namespace cofactor::dimacs {

namespace {

bool is_relation(std::string_view token) {
  return token[0] == '=' || token.substr(0, 2) == "<=" || token.substr(0, 2) == ">=";
}

// From this size on `to_number` is not exact.
bool is_huge(int64_t number) { return uint64_t(std::abs(number)) >= kHuge; }

}  // namespace

void Tokenizer::feed(std::string_view piece) {
  const char* const end = piece.data() + piece.size();
  for (const char* at = piece.data(); at != end;) {
    if (mode_ == Mode::kComment && !is_newline(*at)) {
      at = read_rest_of_line(at, end);
    } else if (!is_space(*at)) {
      is_after_cr_ = false;
      if (mode_ == Mode::kTokens) {
        at = read_token(at, end);
      } else {
        read_trailer(*at++);
      }
    } else if (!split_token_.empty()) {
      end_split_token();
    } else {
      read_space(*at++);
    }
  }
}

void Tokenizer::finish() {
  if (!split_token_.empty()) end_split_token();
  end_line();
  if (is_wcnf && !comments.has_w_lines) throw Fault("format", header_line, "wcnf");
  if (expect_ == Expect::kBound) throw Fault("bound", last_literal_line, "");
  if (expect_ != Expect::kLiteral) throw Fault("header", header_line, "");
  if (list_ == List::kShown) close_list();
  is_clause_open = !is_between_lists();
  if (is_clause_open) close_list();
}

std::vector<int32_t> Tokenizer::take_clauses() {
  if (open_ == literals_.size()) return {};
  std::vector<int32_t> open(literals_.end() - open_, literals_.end());
  literals_.resize(literals_.size() - open_);
  return std::exchange(literals_, std::move(open));
}

const char* Tokenizer::read_token(const char* at, const char* end) {
  if (is_line_start_ && split_token_.empty() && (*at == 'c' || *at == 'C')) {
    mode_ = Mode::kComment;
    return at + 1;
  }
  const char* stop = at;
  while (stop != end && !is_space(*stop)) ++stop;
  const std::string_view token(at, stop - at);
  if (stop != end && split_token_.empty() && token.size() <= kLongestToken) {
    on_token(token);
  } else {
    split_token_ += token.substr(0, kLongestToken + 1);
    if (split_token_.size() > kLongestToken) throw Fault("token", line_, split_token_);
  }
  return stop;
}

const char* Tokenizer::read_rest_of_line(const char* at, const char* end) {
  const char* const stop = std::find_if(at, end, is_newline);
  comments.append({at, size_t(stop - at)});
  is_after_cr_ = false;
  return stop;
}

void Tokenizer::read_space(char c) {
  if (c == '\r' || (c == '\n' && !is_after_cr_)) {
    end_line();
    ++line_;
  } else if (c == kCtrlZ && mode_ == Mode::kTokens) {
    mode_ = Mode::kAfterCtrlZ;
  }
  is_after_cr_ = c == '\r';
}

void Tokenizer::read_trailer(char c) {
  if (mode_ == Mode::kAfterCtrlZ && c != '\0') throw Fault("ctrl-z", line_, "");
  if (c != '0' && c != '\0' && !ignored_line) ignored_line = line_;
}

void Tokenizer::end_line() {
  if (mode_ == Mode::kComment) comments.close(line_);
  if (mode_ == Mode::kComment) mode_ = Mode::kTokens;
  if (expect_ == Expect::kFifthField || expect_ == Expect::kSixthField) expect_ = Expect::kLiteral;
  is_line_start_ = true;
}

void Tokenizer::end_split_token() { on_token(std::exchange(split_token_, {})); }

void Tokenizer::on_token(std::string_view token) {
  if (token.size() == 1 && spells(token, "c")) {
    mode_ = Mode::kComment;
  } else if (list_ == List::kWeighted && !is_relation(token)) {
    on_term(token);
  } else if (expect_ == Expect::kLiteral) {
    on_literal(token);
  } else if (expect_ == Expect::kBound) {
    on_bound(token);
  } else {
    on_header_field(token);
  }
  is_line_start_ = false;
}

void Tokenizer::on_header_field(std::string_view token) {
  const auto number = to_number(token);
  switch (expect_) {
    case Expect::kFormat:
      is_plus_ = spells(token, "cnf+");
      is_projected_ = spells(token, "pcnf");
      is_wcnf = spells(token, "wcnf");
      if (!spells(token, "cnf") && !spells(token, "knf") && !is_plus_ && !is_projected_ && !is_wcnf)
        throw Fault("format", line_, token);
      expect_ = Expect::kVariables;
      break;
    case Expect::kVariables:
      if (!number) throw Fault("header", line_, token);
      if (*number > max_variables_) throw Fault("limit", line_, token);
      if (is_header_repeated_ && *number != declared_variables)
        throw Fault("late header", line_, "");
      declared_variables = uint32_t(*number);
      expect_ = Expect::kClauses;
      break;
    case Expect::kClauses:
      if (!number) throw Fault("header", line_, token);
      if (is_header_repeated_ && *number != declared_clauses) throw Fault("late header", line_, "");
      declared_clauses = *number;
      expect_ = Expect::kFifthField;
      break;
    case Expect::kFifthField:
      fifth_field_ = token;
      expect_ = is_projected_ && number ? Expect::kLiteral : Expect::kSixthField;
      if (is_projected_) declared_shown = number;
      break;
    default:  // No header is this long: the clauses began on its line.
      expect_ = Expect::kLiteral;
      on_literal(fifth_field_);
      if (mode_ == Mode::kTokens) on_token(token);
  }
}

void Tokenizer::on_literal(std::string_view token) {
  const bool is_negative = token[0] == '-';
  const auto variable = to_number(token.substr(is_negative || token[0] == '+'));
  if (!variable || (is_negative && *variable == 0)) return on_word(token);
  if (!header_line && !lenient_) throw Fault("no header", line_, token);
  if (*variable > highest_variable) {
    if (*variable > max_variables_) throw Fault("limit", line_, token.substr(is_negative));
    highest_variable = uint32_t(*variable);
    if (header_line && highest_variable > declared_variables && !above_header_line) {
      if (!lenient_) throw Fault("above header", line_, token.substr(is_negative));
      above_header_line = line_;
    }
  }
  if (*variable != 0) {
    literals_.push_back(is_negative ? -int32_t(*variable) : int32_t(*variable));
    ++open_;
  } else if (bound_line_ != line_ || !is_between_lists()) {  // a 0 after a bound is no clause
    close_list();
  }
  bound_line_ = 0;
  last_literal_line = line_;
}

// A token that is no number, where a literal may stand.
void Tokenizer::on_word(std::string_view token) {
  const bool is_xor = spells(token.substr(0, 1), "x") &&
                      (token.size() == 1 || to_signed(token.substr(1)).has_value());
  if (token == "%") {
    mode_ = Mode::kAfterPercent;
  } else if (spells(token, "p")) {
    if (last_literal_line) throw Fault("late header", line_, token);
    is_header_repeated_ = header_line != 0;  // as in UniGen's ISCAS-89 files
    header_line = line_;
    expect_ = Expect::kFormat;
  } else if (token == "w" && is_line_start_ && is_plus_) {
    begin(List::kWeighted);
  } else if (token == "w" && is_line_start_) {
    comments.begin_w_line();
    mode_ = Mode::kComment;
  } else if (is_xor) {
    begin(List::kXor);
    if (token.size() > 1) on_literal(token.substr(1));
  } else if (spells(token, "k")) {
    begin(List::kKnf);
    expect_ = Expect::kBound;
  } else if (spells(token, "vp")) {
    begin(List::kShown);
  } else if (is_relation(token)) {
    on_relation(token);
  } else {
    throw Fault("token", line_, token);
  }
}

// WEIGHT*LITERAL
void Tokenizer::on_term(std::string_view token) {
  const size_t star = std::min(token.find('*'), token.size() - 1);
  const auto weight = to_signed(token.substr(0, star));
  const auto literal = to_signed(token.substr(star + 1));
  if (!weight || is_huge(*weight) || !literal.value_or(0)) throw Fault("term", line_, token);
  weights_.push_back(*weight);
  on_literal(token.substr(star + 1));
}

void Tokenizer::on_relation(std::string_view token) {
  // In "1 2 0 <= 1" the literals are gone, as a clause.
  const bool has_list = list_ == List::kClause && (open_ > 0 || is_line_start_);
  if (!has_list && list_ != List::kWeighted) throw Fault("relation", line_, "");
  if (!header_line && !lenient_) throw Fault("no header", line_, token);
  list_ = token[0] == '<' ? List::kAtMost : token[0] == '>' ? List::kAtLeast : List::kExactly;
  expect_ = Expect::kBound;
  last_literal_line = line_;
  const size_t length = token.substr(1, 1) == "=" ? 2 : 1;
  if (token.size() > length) on_bound(token.substr(length));
}

void Tokenizer::on_bound(std::string_view token) {
  const auto bound = to_signed(token);
  if (!bound || (is_huge(*bound) && !weights_.empty())) throw Fault("bound", line_, token);
  bound_ = *bound;
  expect_ = Expect::kLiteral;
  if (list_ == List::kKnf) return;
  close_list();
  bound_line_ = line_;
}

void Tokenizer::begin(List list) {
  if (list_ == List::kShown) close_list();
  if (!is_between_lists()) throw Fault("unclosed", line_, "");
  if (!header_line && !lenient_) throw Fault("no header", line_, "");
  list_ = list;
  last_literal_line = line_;
}

void Tokenizer::close_list() {
  switch (std::exchange(list_, List::kClause)) {
    case List::kClause:
      literals_.push_back(0);
      ++clauses;
      break;
    case List::kXor:
      close_constraint(Constraint::Kind::kXor);
      break;
    case List::kKnf:
    case List::kAtLeast:
      close_constraint(Constraint::Kind::kAtLeast);
      break;
    case List::kAtMost:
      close_constraint(Constraint::Kind::kAtMost);
      break;
    case List::kExactly:
      close_constraint(Constraint::Kind::kExactly);
      break;
    case List::kWeighted:
      throw Fault("bound", line_, "");
    case List::kShown:
      comments.show(0, line_);
      for (; open_ > 0; --open_, literals_.pop_back()) {
        if (literals_.back() < 0) throw Fault("shown", line_, std::to_string(literals_.back()));
        comments.show(uint32_t(literals_.back()), line_);
      }
  }
  open_ = 0;
}

void Tokenizer::close_constraint(Constraint::Kind kind) {
  constrained_ += open_ + 1;
  if (constrained_ > max_constrained_) throw Fault("constrained", line_, "");
  bounds += kind != Constraint::Kind::kXor;
  constraints.push_back(
      {kind, bound_, {literals_.end() - open_, literals_.end()}, std::exchange(weights_, {})});
  literals_.resize(literals_.size() - open_);
}

}  // namespace cofactor::dimacs
