// The assignment, the clauses, and unit propagation over them.
//
// Long clauses have two watched literals (Moskewicz et al., Chaff) with a blocker (MiniSat).
// Clauses of two and three literals stand whole in the lists of their literals, so they are never
// fetched or moved. Learned clauses are watched apart, so that the search can do without them.
#pragma once

#include <limits>
#include <vector>

#include "base/assert.hpp"
#include "base/lists.hpp"

namespace cofactor {

using ClauseRef = uint32_t;
constexpr ClauseRef kNoClause = std::numeric_limits<ClauseRef>::max();

class Propagator {
 public:
  struct Binary {
    Lit other;
    ClauseRef clause;
  };
  struct Ternary {
    Lit first, second;
    ClauseRef clause;
  };

  Propagator(Var variables, const Clauses& clauses);

  Var variables() const { return Var(origins_.size()); }
  // False once the clauses are known to have no solution.
  bool consistent() const { return consistent_; }

  // 1 for true, -1 for false and 0 for open.
  int8_t value(Lit lit) const { return values_[lit]; }
  const int8_t* values() const { return values_.data(); }
  // For a caller that puts every value back before it calls anything else.
  int8_t* scratch_values() { return values_.data(); }
  bool is_open(Var v) const { return values_[make_lit(v, false)] == 0; }
  bool is_assigned_by(Var v, uint32_t level) const {
    return !is_open(v) && origins_[v].level <= level;
  }
  uint32_t level() const { return uint32_t(level_starts_.size()); }
  Span<const Lit> trail() const { return {trail_.data(), assigned_}; }

  Span<const Lit> top_level() const { return trail().from(level_starts_.back()); }

  // The other literals of the given clauses of two and three literals that hold `lit`.
  Span<const Binary> binaries(Lit lit) const { return binaries_[lit]; }
  Span<const Ternary> ternaries(Lit lit) const { return ternaries_[lit]; }

  void open_level() { level_starts_.push_back(assigned_); }
  void assign(Lit lit, ClauseRef reason = kNoClause) {
    ASSERT(values_[lit] == 0);
    values_[lit] = 1;
    values_[negated(lit)] = -1;
    origins_[var_of(lit)] = {level(), reason};
    trail_[assigned_++] = lit;
  }
  // Returns a clause that has become false, if any.
  ClauseRef propagate();
  void backtrack(uint32_t level);

  // Levels without the learned clauses miss what those imply, and nothing more.
  void use_learned(bool on) { use_learned_ = on; }
  bool uses_learned() const { return use_learned_; }

  // Work done, in units of a few nanoseconds. Budgets are in ticks, so that runs repeat exactly.
  uint64_t ticks = 0;

 protected:
  struct Origin {
    uint32_t level;
    ClauseRef reason;
  };

  Span<Lit> literals(ClauseRef clause) { return {&arena_[clause + kHeader], arena_[clause]}; }
  uint32_t level_start(uint32_t level) const { return level_starts_[level - 1]; }

  // Watches the first two literals.
  ClauseRef add_learned(Span<const Lit> clause, uint32_t glue);
  void mark_used(ClauseRef clause) { arena_[clause + 1] |= kUsed; }
  size_t learned() const { return learned_.size(); }
  // Deletes the worse half of the learned clauses, and moves the others.
  void reduce_learned(uint32_t core_glue);

  std::vector<Origin> origins_;
  Lists<ClauseRef> long_occurrences_;  // by literal, in given clauses of four literals or more
  bool consistent_ = true;

 private:
  struct Watch {
    Lit blocker;
    ClauseRef clause;
  };
  using Watches = std::vector<std::vector<Watch>>;

  // A clause in the arena: its size, its glue with the flags, then its literals.
  static constexpr uint32_t kHeader = 2, kUsed = 1u << 31, kDoomed = 1u << 30;

  ClauseRef store(Span<const Lit> clause, uint32_t glue);
  void watch(Watches& watches, ClauseRef clause);
  ClauseRef visit(Watches& watches, Lit falsified);

  std::vector<int8_t> values_;
  std::vector<Lit> trail_;
  uint32_t assigned_ = 0, propagated_ = 0;
  std::vector<uint32_t> level_starts_;

  std::vector<uint32_t> arena_;
  Lists<Binary> binaries_;
  Lists<Ternary> ternaries_;
  Watches watches_, learned_watches_;
  std::vector<ClauseRef> learned_;
  ClauseRef first_learned_ = 0;
  bool use_learned_ = true;
};

}  // namespace cofactor
