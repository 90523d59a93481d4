#include "dimacs/tokenizer.hpp"

#include <utility>

namespace cofactor::dimacs {

void Tokenizer::feed(std::string_view piece) {
  const char* const end = piece.data() + piece.size();
  for (const char* at = piece.data(); at != end;) {
    const bool is_in_line = mode_ == Mode::kComment || mode_ == Mode::kSkipLine;
    if (is_in_line && !is_newline(*at)) {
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
  if (expect_ != Expect::kLiteral) throw Fault("header", header_line, "");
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
  if (mode_ == Mode::kComment) comments.append({at, size_t(stop - at)});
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
  if (mode_ == Mode::kComment || mode_ == Mode::kSkipLine) mode_ = Mode::kTokens;
  if (expect_ == Expect::kFifthField || expect_ == Expect::kSixthField) expect_ = Expect::kLiteral;
  is_line_start_ = true;
}

void Tokenizer::end_split_token() { on_token(std::exchange(split_token_, {})); }

void Tokenizer::on_token(std::string_view token) {
  if (token.size() == 1 && spells(token, "c")) {
    mode_ = Mode::kComment;
  } else if (expect_ == Expect::kLiteral) {
    on_literal(token);
  } else {
    on_header_field(token);
  }
  is_line_start_ = false;
}

void Tokenizer::on_header_field(std::string_view token) {
  const auto number = to_number(token);
  switch (expect_) {
    case Expect::kFormat:
      if (!spells(token, "cnf")) throw Fault("format", line_, token);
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
      expect_ = Expect::kSixthField;
      break;
    default:  // No header is this long: the clauses began on its line.
      expect_ = Expect::kLiteral;
      on_literal(fifth_field_);
      if (mode_ == Mode::kTokens) on_literal(token);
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
  literals.push_back(is_negative ? -int32_t(*variable) : int32_t(*variable));
  is_clause_open = *variable != 0;
  clauses += !is_clause_open;
  last_literal_line = line_;
}

// A token that is no number, where a literal may stand.
void Tokenizer::on_word(std::string_view token) {
  if (token == "%") {
    mode_ = Mode::kAfterPercent;
  } else if (spells(token, "p")) {
    if (last_literal_line) throw Fault("late header", line_, token);
    is_header_repeated_ = header_line != 0;  // as in UniGen's ISCAS-89 files
    header_line = line_;
    expect_ = Expect::kFormat;
  } else if (token == "w" && is_line_start_) {  // Cachet's weights
    comments.weights(line_);
    mode_ = Mode::kSkipLine;
  } else {
    throw Fault("token", line_, token);
  }
}

}  // namespace cofactor::dimacs
