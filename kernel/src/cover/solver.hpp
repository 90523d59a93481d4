// Conflict-driven clause learning that finds one whole solution, as near to some wishes as it can.
// It decides in move-to-front order (Ryan; Biere and Fröhlich), which is cheap to shuffle.
#pragma once

#include <optional>
#include <vector>

#include "base/literal.hpp"
#include "base/span.hpp"
#include "cover/clock.hpp"
#include "cover/random.hpp"

namespace cofactor::cover {

// For each variable, 1 if it is false. Variables have their DIMACS numbers, so 0 is unused.
using Row = std::vector<uint8_t>;
using Lits = Span<const Lit>;

inline bool has(const Row& row, Lit lit) { return row[var_of(lit)] == is_negative(lit); }

constexpr uint64_t kNever = ~uint64_t(0);

class Solver {
 public:
  Solver(Var variables, Clock& clock);

  // At level 0.
  void add(Lits clause, bool may_forget = false);
  Var add_variable();

  bool is_true(Lit lit) const { return values_[lit] > 0; }
  bool is_false(Lit lit) const { return values_[lit] < 0; }
  // How much the variable has had to do with recent conflicts (VSIDS, from Chaff).
  double activity(Var v) const { return variables_[v].activity; }
  bool is_refuted() const { return is_refuted_; }
  uint32_t level() const { return uint32_t(levels_.size()); }
  // What was assigned above level 0, in order.
  Lits trail() const { return Lits(trail_).from(level() ? levels_[0].start : trail_.size()); }

  // Opens a level and propagates. On a conflict it undoes that, and returns false.
  bool push(Lit lit);
  void undo(uint32_t level);

  // Looks for a solution with all `needed` literals. From the last, it tries each run of `width` in
  // `wishes` in turn, and then the values in `row`. It begins and ends at level 0.
  bool solve(Lits needed, Lits wishes = {}, size_t width = 1);
  // The same, but with no answer after so many `conflicts`, and with the wishes dropped after
  // `wish_conflicts`. The open levels must be those of the first needed literals, and stay open.
  std::optional<bool> search(Lits needed, Lits wishes, size_t width, uint64_t wish_conflicts,
                             uint64_t conflicts);
  void shuffle(Random& random);

  Row row;  // the preferred values, and after a success the solution

 private:
  using ClauseRef = uint32_t;  // the place in `arena_` of its size, its glue and its literals
  static constexpr ClauseRef kNone = ~ClauseRef(0);
  static constexpr Lit kNoLit = ~Lit(0);

  struct Watch {
    Lit blocker;
    ClauseRef clause;
  };
  struct Level {
    size_t start, wish;
  };
  struct Variable {
    uint32_t level = 0;
    ClauseRef reason = kNone;
    Var older = 0, newer = 0;
    uint64_t stamp = 0;
    double activity = 0;
  };

  Span<Lit> literals(ClauseRef clause) { return {&arena_[clause + 2], arena_[clause]}; }
  ClauseRef store(Lits clause, uint32_t glue);
  void assign(Lit lit, ClauseRef reason);
  void decide(Lit lit);
  ClauseRef propagate();
  void learn(ClauseRef conflict);
  void reduce();
  void bump(Var v);
  Lit next_wish(Lits wishes, size_t width);
  Lit next_variable(size_t choices);

  Clock& clock_;
  std::vector<uint32_t> arena_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<int8_t> values_;
  std::vector<Variable> variables_;
  std::vector<Lit> trail_, learnt_;
  std::vector<Level> levels_;
  std::vector<uint8_t> seen_;
  std::vector<Var> analyzed_;
  size_t propagated_ = 0, wish_ = 0, learned_ = 0, most_learned_ = 1000;
  Var newest_ = 0, next_ = 0;  // all that are newer than `next_` are assigned
  uint64_t stamps_ = 0;
  double activity_step_ = 1;
  bool is_refuted_ = false;
};

}  // namespace cofactor::cover
