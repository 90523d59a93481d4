// Conflict-driven clause learning (Marques-Silva and Sakallah, GRASP; the names are MiniSat's).
//
// It answers many small questions on top of its caller's decisions: can the present assignment be
// extended over these variables? It never undoes the caller's levels, the highest of which is the
// floor. It keeps the last solution found, the witness, and first tries to repair that.
#pragma once

#include "search/sat/activity.hpp"
#include "search/sat/propagator.hpp"
#include "search/settings/tuning.hpp"

namespace cofactor {

enum class Verdict { kSatisfiable, kUnsatisfiable, kUnknown };

class Solver : public Propagator {
 public:
  Solver(Var variables, const Clauses& clauses, const Tuning& tuning);

  // Opens a level for the literals, which may be assigned already. Returns false on a conflict.
  bool assume(Span<const Lit> lits);
  // The same without learning, for use while learned clauses are left out.
  bool assume_plainly(Lit lit);
  void undo(uint32_t level);
  // At level 0: asserts the unit clauses that were learned above it.
  void settle_units();
  void add_unit(Lit lit) { units_.push_back(lit); }

  // Poses a question. The witness must satisfy all clauses that have no variable in `scope` and
  // are not true yet. `repairable` says that it satisfies all clauses, and the levels below.
  void ask(Span<const Var> scope, bool repairable);
  // Works on it until `ticks` reaches the limit. After kUnknown, call it again or `give_up`;
  // otherwise the floor is the top level again, and may have gained implied literals.
  Verdict answer(uint64_t limit);
  // Returns false if what was learned refutes the floor after all.
  bool give_up();

  bool witness(Lit lit) const { return witness_[var_of(lit)] == lit % 2; }
  Lit witness_literal(Var v) const { return make_lit(v, witness_[v]); }
  void set_witness(Lit lit) { witness_[var_of(lit)] = is_negative(lit); }

  double activity(Var v) const { return activity_.recent(v); }
  uint64_t conflicts() const { return conflicts_; }
  uint64_t reductions() const { return reductions_; }

 private:
  // A literal that is implied at `level`, but had to be asserted at a higher one.
  struct Late {
    Lit lit;
    ClauseRef reason;
    uint32_t level;
    uint32_t asserted_at;
  };

  // analyze.cpp
  bool analyze(ClauseRef conflict);
  void minimize();
  bool is_redundant(Lit lit, uint32_t levels);
  Late learn();
  bool are_false(Span<const Lit> lits) const;

  // repair.cpp
  Lit next_repair();

  void assert_late(Late late);
  bool propagate_floor();
  void resolve_conflict(ClauseRef conflict);
  void backjump(uint32_t level);
  void begin_full_search();
  void return_to_floor();
  Lit next_decision();
  static void keep_units(std::vector<Late>& list, size_t from);
  void reduce();

  static constexpr Lit kNoLit = ~Lit(0);

  const Tuning& tuning_;
  Activity activity_;
  std::vector<uint8_t> witness_, phases_;  // 1 for negative
  std::vector<Late> late_, overdue_;
  std::vector<Lit> units_;

  // The open question.
  std::vector<Var> scope_;
  Span<const Var> asked_;
  uint32_t floor_ = 0, repaired_ = 0;
  bool repairing_ = false;
  uint64_t restart_at_ = 0, restarts_ = 0;

  uint64_t conflicts_ = 0, reductions_ = 0;
  size_t learned_limit_;

  std::vector<Lit> learnt_;
  std::vector<uint8_t> seen_;
  std::vector<Var> marked_, pending_;
  std::vector<uint64_t> level_stamps_;
};

}  // namespace cofactor
