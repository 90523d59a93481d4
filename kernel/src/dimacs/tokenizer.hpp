// Reads DIMACS as tokens, from pieces of any size: where a piece ends has no effect on the result.
// It throws a Fault for what no mode accepts, and notes the rest for its caller to judge.
#pragma once

#include <vector>

#include "dimacs/comments.hpp"
#include "dimacs/constraints.hpp"
#include "dimacs/text.hpp"

namespace cofactor::dimacs {

class Tokenizer {
 public:
  Tokenizer(uint32_t max_variables, uint64_t max_constrained, bool lenient, bool ignore_weights)
      : comments(max_variables, ignore_weights),
        max_variables_(max_variables),
        max_constrained_(max_constrained),
        lenient_(lenient) {}

  void feed(std::string_view piece);
  void finish();

  // Removes the finished clauses, each closed by 0. An open one may yet turn out a constraint.
  std::vector<int32_t> take_clauses();

  std::vector<Constraint> constraints;
  Comments comments;

  Line header_line = 0;
  uint32_t declared_variables = 0;
  uint64_t declared_clauses = 0;
  std::optional<uint64_t> declared_shown;  // by `p pcnf`
  uint32_t highest_variable = 0;
  uint64_t clauses = 0;        // without the constraints
  uint64_t bounds = 0;         // the constraints that are no XORs
  Line last_literal_line = 0;  // a closing 0 counts
  Line above_header_line = 0;  // the first variable that the header does not declare
  Line ignored_line = 0;       // the first text after `%`, but for SATLIB's 0
  bool is_wcnf = false;  // with `w` lines it is the competition's format of 2020, and else MaxSAT
  bool is_clause_open = false;  // at the end, and then taken as it is

 private:
  enum class Mode { kTokens, kComment, kAfterPercent, kAfterCtrlZ };
  enum class Expect { kLiteral, kBound, kFormat, kVariables, kClauses, kFifthField, kSixthField };
  // What the literals that are being read belong to.
  enum class List { kClause, kXor, kKnf, kAtLeast, kAtMost, kExactly, kWeighted, kShown };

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
  void on_term(std::string_view token);
  void on_relation(std::string_view token);
  void on_bound(std::string_view token);
  void begin(List list);
  void close_list();
  void close_constraint(Constraint::Kind kind);
  bool is_between_lists() const { return list_ == List::kClause && open_ == 0; }

  const uint32_t max_variables_;
  const uint64_t max_constrained_;
  const bool lenient_;
  std::vector<int32_t> literals_;
  size_t open_ = 0;  // how many of them, at the end, are in the open list
  List list_ = List::kClause;
  std::vector<int64_t> weights_;  // of the open list
  int64_t bound_ = 0;
  uint64_t constrained_ = 0;  // the literals of all constraints, and one for each
  Line bound_line_ = 0;       // of the last relation, while nothing has followed its bound
  bool is_plus_ = false, is_projected_ = false;  // `p cnf+`, `p pcnf`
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
