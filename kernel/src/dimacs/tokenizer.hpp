// Reads DIMACS as tokens, from pieces of any size: where a piece ends has no effect on the result.
// It throws a Fault for what no mode accepts, and notes the rest for its caller to judge.
#pragma once

#include <vector>

#include "dimacs/comments.hpp"
#include "dimacs/text.hpp"

namespace cofactor::dimacs {

class Tokenizer {
 public:
  Tokenizer(uint32_t max_variables, bool lenient, bool ignore_weights)
      : comments(max_variables, ignore_weights), max_variables_(max_variables), lenient_(lenient) {}

  void feed(std::string_view piece);
  void finish();

  std::vector<int32_t> literals;  // each clause closed by 0; the caller may empty it at any time
  Comments comments;

  Line header_line = 0;
  uint32_t declared_variables = 0;
  uint64_t declared_clauses = 0;
  uint32_t highest_variable = 0;
  uint64_t clauses = 0;        // those that a 0 has closed
  Line last_literal_line = 0;  // a closing 0 counts
  Line above_header_line = 0;  // the first variable that the header does not declare
  Line ignored_line = 0;       // the first text after `%`, but for SATLIB's 0
  bool is_clause_open = false;

 private:
  enum class Mode { kTokens, kComment, kSkipLine, kAfterPercent, kAfterCtrlZ };
  enum class Expect { kLiteral, kFormat, kVariables, kClauses, kFifthField, kSixthField };

  // Each consumes some of the text from `at` on, and returns where it stopped.
  const char* read_token(const char* at, const char* end);
  const char* read_rest_of_line(const char* at, const char* end);

  void read_space(char c);
  void read_trailer(char c);
  void end_line();
  void end_split_token();
  void on_token(std::string_view token);
  void on_header_field(std::string_view token);
  void on_literal(std::string_view token);
  void on_word(std::string_view token);

  const uint32_t max_variables_;
  const bool lenient_;
  Mode mode_ = Mode::kTokens;
  Expect expect_ = Expect::kLiteral;
  Line line_ = 1;
  bool is_line_start_ = true;
  bool is_after_cr_ = false;
  bool is_header_repeated_ = false;
  std::string split_token_;  // the start of a token that the last piece cut
  std::string fifth_field_;
};

}  // namespace cofactor::dimacs
