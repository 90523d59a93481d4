// The paper's Decompose, one variable at a time: split, propagate, and recurse into the components
// of what remains. The recursion is a stack of frames, so it can pause and be handed back.
//
// A learned clause can make a component's count too low while a sibling has no solution. So learned
// clauses are used only where all siblings are known to be satisfiable. As in d4 (Lagniez and
// Marquis), a solver checks a branch; the first branch below follows its witness and needs no
// check.
#pragma once

#include "search/cache/cache.hpp"
#include "search/cache/sharing.hpp"
#include "search/components/components.hpp"
#include "search/components/leaves.hpp"
#include "search/forward/forward_search.hpp"
#include "search/heuristics/conflict_weight.hpp"
#include "search/heuristics/lookahead.hpp"
#include "search/heuristics/sweep.hpp"
#include "search/records/builder.hpp"
#include "search/records/plan.hpp"
#include "search/sat/solver.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

class Search {
 public:
  Search(Plan plan, const Settings& settings);
  Search(const Search&) = delete;  // its members refer to one another

  // handover.cpp
  // An empty payload is the whole formula. The last task must have been handed back.
  void start(std::string_view payload);
  // Ends the task at any point. Gives a fragment whose holes are exactly the work that is left, and
  // keeps the cache and the learned clauses for the next task. It first tries to finish the
  // branches that have had less than the share `grain` of its ticks.
  Piece hand_back(double grain);
  // For a count that has finished the whole formula: a plan that holds only the answer.
  Plan solved();
  // Between tasks: the next fragment will refer to no earlier one. Learned clauses stay.
  void forget();

  // Works until `ticks()` reaches the limit. Returns true if it is time to hand back.
  bool run(uint64_t limit);
  bool finished() const { return frames_.empty(); }
  uint64_t ticks() const { return solver_.ticks + components_.ticks + leaves_.ticks(); }

  // progress.cpp
  // Exact once it is finished. Before, each part that is not begun counts as one solution.
  Natural solutions_so_far() const;
  double share_done() const;

  const Plan& plan() const { return plan_; }

  Sharing& sharing() { return sharing_; }
  size_t cache_capacity() const { return cache_.capacity(); }
  size_t cache_bytes() const { return cache_.bytes(); }
  std::map<std::string, uint64_t> statistics() const;

 private:
  enum class Stage { kOpening, kChecking, kParts };

  // A component that is being split. The lowest frame is the task, and has one branch.
  struct Frame {
    Component component;
    Lit decision = 0;
    bool witnessed = false;  // the witness solves the component
    bool second = false;
    uint64_t started = 0;
    Value first;
    uint64_t sweep = 0;  // the number of the sweep that has ordered its variables, if any

    // The present branch.
    Stage stage = Stage::kOpening;
    bool checked = false;  // the witness solves it
    bool looked_ahead = false;
    bool swept = false;  // and so not taken apart
    size_t parts_begin = 0, next_part = 0, values_begin = 0;
    Range rest;
  };

  static constexpr size_t kNoFrame = ~size_t(0);
  static constexpr uint64_t kForever = uint64_t(1) << 60;

  bool is_due() const;
  void step(uint64_t limit);
  void push(const Component& component, bool witnessed);
  void open_branch(Frame& frame);
  void enter_branch(Frame& frame, bool checked);
  bool is_sweeping() const { return frames_.back().swept; }
  Span<const Component> find_parts(Frame& frame);
  bool decompose(Frame& frame);
  void next_part(Frame& frame, uint64_t limit);
  Value conjoin(const Frame& frame);
  void close_branch(Value value);
  void remember(const Component& component, const Value& value, uint64_t cost);

  // branching.cpp
  Lit choose(const Component& component, bool looked_ahead);

  // enumerating.cpp
  bool is_enumerating() const { return forward_ && forward_->is_enumerating(); }
  void enumerate(Frame& task, uint64_t limit);
  bool find_witnesses(const Frame& task);
  Value rest_of(const Component& part, Span<const Lit> assigned);

  // pure_literals.cpp
  bool assign_pure_literals(const Frame& frame);

  // progress.cpp
  double share_of_first_branch(uint32_t depth) const;

  // checking.cpp
  uint64_t quick_check(const Frame& frame) const;
  uint64_t thorough_check(const Frame& frame) const;
  void begin_check(Frame& frame, uint64_t budget);
  void continue_check(Frame& frame, uint64_t limit);
  bool abandon_check();
  void note_solution();
  void retreat();

  // handover.cpp
  Value with_settled(const Value& searched);
  void finish_small_branches();
  void drop_deep_frames();
  void give_away_parts(Frame& frame);
  void give_away_unchecked(Frame& frame);
  Value hole(Span<const Component> parts, bool witnessed, bool seeded);

  const Plan plan_;
  const Settings settings_;
  const Tuning& tuning_ = settings_.tuning;
  Solver solver_;
  Lookahead lookahead_;
  Components components_;
  Sweep sweep_;
  Builder builder_;
  Leaves leaves_;
  Cache cache_;
  Sharing sharing_;
  ConflictWeight conflict_weight_;
  std::optional<ForwardSearch> forward_;

  std::vector<Frame> frames_;
  std::vector<Component> parts_;  // of the frames' present branches, still to be solved
  std::vector<Value> values_;     // of their parts that are solved
  std::vector<Lit> literals_;
  std::vector<Var> free_;

  // The present task.
  Value result_;
  std::vector<Lit> context_;
  bool is_root_ = false, handing_back_ = false;
  uint64_t splits_before_ = 0, ticks_before_ = 0, seed_literals_ = 0, salt_ = 0;
  uint64_t small_ = 0;  // the ticks of a branch that is not worth handing back

  uint64_t check_until_ = 0;
  bool has_pure_literals_ = false, enumerates_ = false;

  // The lowest frame whose branch has shown no solution yet, and the lowest whose branch is
  // unchecked and has several parts, one of which may be empty.
  size_t unsolved_from_ = 0, unchecked_from_ = kNoFrame;
  uint64_t waiting_since_ = 0, patience_ = 0;

  uint64_t splits_ = 0, decompositions_ = 0, checks_ = 0, check_ticks_ = 0, refuted_ = 0,
           retreats_ = 0, pure_literals_ = 0;
};

}  // namespace cofactor
