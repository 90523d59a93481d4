// The one table of the search's tuning constants (after CaDiCaL's options). No value in its range
// changes an answer. It is not public: tests and benchmarks set it through `Settings.tune`.
//
// A tick is a few nanoseconds of work. Sizes that are part of a memory layout or of a stored format
// are not tuning, and stay with their code.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

// clang-format off
// ROW(type, name, default, least, most, meaning)
#define COFACTOR_TUNING(ROW) \
  /* Techniques that can be switched off */ \
  ROW(bool, caching, 1, 0, 1, "Remember finished components") \
  ROW(bool, definitions, 1, 0, 1, "Prove variables to be functions of the shown ones") \
  ROW(bool, elimination, 1, 0, 1, "Resolve variables away") \
  ROW(bool, ordering, 1, 0, 1, "Order the variables by a tree decomposition") \
  ROW(bool, probing, 1, 0, 1, "Find the backbone and equivalences, and shorten clauses") \
  ROW(bool, vectors, 1, 0, 1, "Use AVX2 for leaves, where the processor has it") \
  /* sat/ */ \
  ROW(double, activity_decay, 0.97, 0.5, 1, "What a conflict leaves of each variable's activity") \
  ROW(uint32_t, core_glue, 2, 0, 100, "Learned clauses up to this glue never count as idle") \
  ROW(uint32_t, learned_clauses, 2000, 0, 1e9, "Learned clauses kept before the first deletion") \
  ROW(uint32_t, overdue_literals, 32, 0, 1e6, "Implied literals asserted again after an undo") \
  ROW(uint32_t, restart_conflicts, 100, 1, 1e9, "Conflicts in one unit of Luby's restarts") \
  /* cache/ */ \
  ROW(uint32_t, cache_epochs, 32, 1, 1024, "Epochs of age while one table's worth is stored") \
  ROW(uint32_t, cache_free_blocks, 8192, 0, 1e9, "Blocks up to which the table always grows") \
  ROW(uint32_t, cache_stores_per_hit, 16, 1, 1e6, "With more stores than this it stops growing") \
  ROW(uint32_t, sharing_bytes, 4 << 20, 0, 1e9, "The longest message of counts") \
  ROW(uint32_t, sharing_counts_per_hit, 60, 1, 1e6, "With more received for a hit, less is sent") \
  ROW(uint32_t, sharing_doublings, 5, 0, 20, "How often `worth_sharing` may double then") \
  ROW(uint32_t, sharing_sample, 5000, 1, 1e9, "Counts received before their use is judged") \
  ROW(uint64_t, worth_sharing, 1000, 0, 1e12, "Ticks that a count must have taken to be sent") \
  /* heuristics/ */ \
  ROW(double, conflict_weight_most, 40, 0, 1e6, "The most clauses that a recent conflict weighs") \
  ROW(double, conflict_weight_slope, 500, 0, 1e6, "Its growth with the conflicts a split") \
  ROW(double, conflict_weight_splits, 1024, 1, 1e9, "Splits over which that rate is averaged") \
  ROW(float, lookahead_binary_weight, 3.3, 1, 100, "A binary clause's weight in ternary ones") \
  ROW(uint32_t, lookahead_candidates, 10, 1, 1e6, "Variables that lookahead always tries") \
  ROW(uint32_t, lookahead_one_in, 14, 1, 1e6, "It also tries one in so many of the open ones") \
  /* core/ */ \
  ROW(uint32_t, counting_n0, 16, 0, 24, "The default n0 of a count") \
  ROW(uint64_t, deepest_hand_back, 4e6, 0, 1e12, "Frames times variables that are handed back") \
  ROW(uint64_t, fragment_bytes, 32 << 20, 0, 1e12, "A fragment this large is handed back") \
  ROW(uint32_t, lazy_ticks_per_check, 16, 1, 1e6, "A stuck search's ticks for each of a check") \
  ROW(uint32_t, listing_n0, 12, 0, 24, "The default n0 of a listing, which stores its leaves") \
  ROW(uint64_t, patience, 2e6, 1, 1e15, "Ticks with no solution before a lazy search checks") \
  ROW(uint64_t, quick_check_ticks, 1e5, 1, 1e12, "For the check of a branch that is handed back") \
  ROW(uint64_t, seed_literals, 4e6, 0, 1e12, "Beyond these a fragment has only needed seeds") \
  ROW(uint64_t, task_ticks, 2e6, 1, 1e12, "What a trip through the queue costs") \
  ROW(uint32_t, tasks_per_branch, 16, 2, 1e6, "More parts of one branch share their tasks")
// clang-format on

namespace cofactor {

struct Tuning {
#define COFACTOR_FIELD(type, name, usual, least, most, meaning) type name = type(usual);
  COFACTOR_TUNING(COFACTOR_FIELD)
#undef COFACTOR_FIELD

  struct Row {
    const char* name;
    double usual, least, most;
    const char* meaning;
  };
  static std::vector<Row> table();

  // Throws std::invalid_argument for an unknown name, or a value outside the range.
  void set(const std::string& name, double value);
};

}  // namespace cofactor
