// Backtracking with forward checking (Haralick and Elliott), over a BitFormula. It has no
// components, no cache and no learning. Where those find nothing, as on queens or a random
// constraint problem, its steps are ten times cheaper and it takes fewer.
#pragma once

#include <functional>

#include "search/forward/bit_formula.hpp"
#include "search/records/builder.hpp"
#include "search/sat/solver.hpp"

namespace cofactor {

class ForwardSearch {
 public:
  ForwardSearch(const Plan& plan, Solver& solver, const Components& components, Builder& builder,
                const Tuning& tuning);

  // Seeks one solution of what the solver's assignment leaves of the component, near its witness.
  // The solver takes that solution as its witness.
  void ask(const Component& component);
  Verdict answer(uint64_t limit);

  // Seeks all solutions. The component must have no hidden variable.
  void enumerate(const Component& component);
  bool is_enumerating() const { return wants_all_; }
  // Goes on until the solver's ticks reach the limit, or for so many splits. Gives the component's
  // value once it is known.
  std::optional<Value> run(uint64_t limit, uint64_t most_splits);
  // Goes on for a little, until the branches that were begun within so many ticks are finished.
  void finish_small_branches(uint64_t small, uint64_t most);
  // Ends the enumeration. `rest` gives the value of what some literals leave of the component, and
  // is asked only after a split.
  Value hand_back(const std::function<Value(Span<const Lit>)>& rest);

  Natural solutions_so_far() const;
  double share_done() const;
  uint64_t common_exclusions() const { return bits_.common_exclusions; }
  uint64_t splits = 0;

 private:
  struct Level {
    BitFormula::Choice choice;
    uint64_t started;
    bool second = false;
    Value first;
  };

  void begin(const Component& component);
  size_t depth() const { return levels_.size() + 1; }
  void step();
  Value solution();
  Value with_literals(Value below);
  void close_branch(Value value);
  Value take_result();

  const Plan& plan_;
  Solver& solver_;
  Builder& builder_;
  BitFormula bits_;

  bool wants_all_ = false;
  std::vector<Level> levels_;
  std::optional<Value> result_;
  std::vector<uint64_t> preferred_;
  std::vector<Lit> literals_;
  std::vector<Var> free_;
};

}  // namespace cofactor
