// The one table of the search's tuning constants (after CaDiCaL's options). No value in its range
// changes an answer. It is not public: tests and benchmarks set it through `Settings.tune`.
//
// A tick is a few nanoseconds of work. What a step costs in ticks is not tuning, and stays with its
// code. So do the sizes of a memory layout or a stored format, and the guards against overflow.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

// clang-format off
// ROW(type, name, default, least, most, meaning)
#define COFACTOR_TUNING(ROW) \
  /* Techniques that can be switched off */ \
  ROW(bool, blocked_clauses, 1, 0, 1, "Remove clauses that a hidden literal can always satisfy") \
  ROW(bool, bottom_up, 1, 0, 1, "Try to count with decision diagrams") \
  ROW(bool, caching, 1, 0, 1, "Remember finished components") \
  ROW(bool, definitions, 1, 0, 1, "Prove variables to be functions of the shown ones") \
  ROW(bool, elimination, 1, 0, 1, "Resolve variables away") \
  ROW(bool, explicit_first, 1, 0, 1, "Give an easy formula a graph that spells everything out") \
  ROW(bool, forward, 1, 0, 1, "Try forward checking on choices that exclude each other") \
  ROW(bool, interleaving, 1, 0, 1, "Order the diagrams by merging the paths of several parts") \
  ROW(bool, narrow_leaves, 1, 0, 1, "Count narrow components by dynamic programming") \
  ROW(bool, narrowing, 1, 0, 1, "Triangulate wide parts of the tree anew, by separators") \
  ROW(bool, ordering, 1, 0, 1, "Order the variables by a tree decomposition") \
  ROW(bool, paths, 1, 0, 1, "Seek a narrow path that does not follow the numbers") \
  ROW(bool, pigeonholes, 1, 0, 1, "Add what follows where k choices share k places") \
  ROW(bool, probing, 1, 0, 1, "Find the backbone and equivalences, and shorten clauses") \
  ROW(bool, pure_literals, 1, 0, 1, "Assign hidden variables that are left with one sign") \
  ROW(bool, support, 1, 0, 1, "Show only an independent support") \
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
  ROW(double, sharing_overlap, 0.7, 0, 1e9, "With this share had or needed, more machines repeat") \
  ROW(double, sharing_overlap_fall, 3, 1, 1e9, "Once seen, so many times less overlap still counts") \
  ROW(uint32_t, sharing_sample, 5000, 1, 1e9, "Counts received before their use is judged") \
  ROW(uint64_t, worth_sharing, 1000, 0, 1e12, "Ticks that a count must have taken to be sent") \
  /* components/ and forward/ */ \
  ROW(uint32_t, common_exclusion_size, 3, 0, 1e3, "Longer clauses are not asked what they exclude") \
  ROW(uint32_t, narrow_misses, 8, 1, 1e6, "Failures after which one leaf in so many is tried") \
  ROW(uint64_t, narrow_vectors, 12000, 0, 1e6, "The most vectors in the tables of a narrow leaf") \
  ROW(uint64_t, weighted_vector_cost, 2, 1, 1e6, "For how many of those one with weights counts") \
  /* heuristics/ */ \
  ROW(double, conflict_weight_most, 40, 0, 1e6, "The most clauses that a recent conflict weighs") \
  ROW(double, conflict_weight_slope, 500, 0, 1e6, "Its growth with the conflicts a split") \
  ROW(double, conflict_weight_splits, 1024, 1, 1e9, "Splits over which that rate is averaged") \
  ROW(float, lookahead_binary_weight, 3.3, 1, 100, "A binary clause's weight in ternary ones") \
  ROW(uint32_t, lookahead_candidates, 10, 1, 1e6, "Variables that lookahead always tries") \
  ROW(uint32_t, lookahead_leaves, 3, 0, 1e3, "No lookahead up to so many times n0 variables") \
  ROW(uint32_t, lookahead_one_in, 14, 1, 1e6, "It also tries one in so many of the open ones") \
  /* simplify/, in the first pass; each further pass has four times the effort */ \
  ROW(uint64_t, backbone_literal_ticks, 2e5, 0, 1e12, "Added for each backbone literal found") \
  ROW(uint64_t, backbone_ticks, 5e6, 0, 1e12, "For the backbone") \
  ROW(uint64_t, backbone_weight, 7, 0, 1e3, "The backbone gets `ticks_per_literal` so many times") \
  ROW(uint64_t, definition_question_ticks, 2e5, 0, 1e12, "For the proof of one definition") \
  ROW(uint64_t, elimination_pairs, 1e4, 0, 1e12, "A variable with more pairs of clauses stays") \
  ROW(uint64_t, elimination_ticks, 1e7, 0, 1e12, "For a round of elimination") \
  ROW(uint64_t, elimination_weight, 10, 0, 1e3, "Elimination gets them so many times") \
  ROW(uint32_t, first_growth, 16, 0, 1e6, "Clauses that a hidden variable may add at first") \
  ROW(uint32_t, fruitless_passes, 2, 1, 100, "Passes in a row that gain little, before the end") \
  ROW(uint32_t, gate_clauses, 40, 0, 1e6, "A variable's clauses among which a gate is sought") \
  ROW(uint64_t, hidden_definition_ticks, 2e7, 0, 1e12, "For definitions of hidden variables") \
  ROW(size_t, least_gain_one_in, 20, 1, 1e6, "A pass gains if it removes one variable in so many") \
  ROW(uint64_t, longest_step, 3e8, 0, 1e12, "The most for a step, however large the formula") \
  ROW(uint32_t, most_growth, 256, 0, 1e6, "Where that growth ends") \
  ROW(uint64_t, probing_ticks, 2e6, 0, 1e12, "For a round of equivalences, or of vivification") \
  ROW(uint32_t, resolvent_literals, 8, 0, 1e6, "The longest resolvent, unless a clause is longer") \
  ROW(uint32_t, shrinking_rounds, 6, 0, 100, "Rounds of probing and elimination") \
  ROW(uint64_t, support_ticks, 8e6, 0, 1e12, "For the independent support") \
  ROW(uint64_t, ticks_per_literal, 30, 0, 1e6, "Added to a step for each literal of the formula") \
  /* diagrams/ */ \
  ROW(uint32_t, diagram_garbage, 20000, 0, 1e9, "Dead nodes that are not worth collecting") \
  ROW(double, trend_doubt, 16, 1, 1e9, "The most that an estimate may exceed the recent trend") \
  /* ordering/ */ \
  ROW(uint32_t, force_rounds, 16, 0, 1e6, "Rounds of FORCE for each try at a path") \
  ROW(double, hub_share, 0.5, 0, 1, "Parts are interleaved if two hold more of the hub than this") \
  ROW(uint64_t, interleaving_ticks, 8e6, 0, 1e12, "For the paths of all parts together") \
  ROW(double, least_side, 0.1, 0, 0.5, "The share of the vertices that a separator must cut off") \
  ROW(uint32_t, longest_clique, 24, 2, 1e3, "A longer clause is a vertex of its own") \
  ROW(uint32_t, narrowest_to_improve, 4, 2, 1e3, "Up to this width the first tree will do") \
  ROW(uint32_t, narrowing_cuts, 3, 0, 100, "The most separators for a region of the tree") \
  ROW(double, narrowing_doublings, 4, 0, 20, "How often a region may be twice a bag, at most") \
  ROW(uint64_t, narrowing_patience, 2, 0, 1e6, "Times min-fill's ticks that it may gain nothing") \
  ROW(uint64_t, narrowing_reward, 1e7, 0, 1e12, "Ticks added in a round for each halving of cost") \
  ROW(double, ordering_ticks_per_split, 20, 0, 1e9, "The most to spend for each that may be saved") \
  ROW(uint32_t, ordering_tries, 6, 1, 1e6, "Runs of min-fill, before the best is narrowed") \
  ROW(double, path_lead, 4, 0, 1e9, "How much narrower a path must be than the numbers' order") \
  ROW(uint32_t, path_tries, 12, 0, 1e6, "Starts from which a narrow path is sought") \
  ROW(double, sifting_progress, 0.98, 0, 1, "A pass that leaves more of the cost is the last") \
  ROW(uint32_t, sifting_reach, 48, 0, 1e6, "Places by which sifting may move a variable") \
  ROW(uint32_t, small_net, 8, 2, 100, "A constraint of more variables counts as one bit in a cut") \
  ROW(double, tree_weight, 100, 0, 1e6, "The decomposition's weight against clauses in a choice") \
  ROW(double, useful_narrowness, 2, 0, 1e9, "With fewer variables for its width, a tree is ignored") \
  ROW(uint32_t, widest_bag, 150, 40, 1e3, "A larger bag is no guide any more") \
  ROW(uint32_t, width_worth_tries, 64, 0, 1e3, "A wider tree is improved only in the rounds") \
  /* core/ */ \
  ROW(uint64_t, check_ticks_per_variable, 100, 0, 1e9, "Added to a quick check") \
  ROW(uint32_t, counting_n0, 16, 0, 24, "The default n0 of a count") \
  ROW(uint64_t, deepest_hand_back, 4e6, 0, 1e12, "Frames times variables that are handed back") \
  ROW(uint64_t, fragment_bytes, 32 << 20, 0, 1e12, "A fragment this large is handed back") \
  ROW(uint32_t, lazy_ticks_per_check, 16, 1, 1e6, "A stuck search's ticks for each of a check") \
  ROW(uint32_t, listing_n0, 12, 0, 24, "The default n0 of a listing, which stores its leaves") \
  ROW(uint64_t, patience, 2e6, 1, 1e15, "Ticks with no solution before a lazy search checks") \
  ROW(uint64_t, quick_check_ticks, 1e5, 1, 1e12, "For the check of a branch that is handed back") \
  ROW(uint64_t, seed_literals, 4e6, 0, 1e12, "Beyond these a fragment has only needed seeds") \
  ROW(uint64_t, small_branch_patience, 4, 0, 1e3, "Times a small branch's ticks, to finish them all") \
  ROW(uint64_t, swept_ticks, 500, 0, 1e9, "For each variable: after more, a checked sweep looks") \
  ROW(uint64_t, task_ticks, 2e6, 1, 1e12, "What a trip through the queue costs") \
  ROW(uint32_t, tasks_per_branch, 16, 2, 1e6, "More parts of one branch share their tasks") \
  ROW(uint64_t, thorough_checks, 30, 1, 1e6, "Quick checks that make a thorough one") \
  ROW(uint32_t, weighted_n0, 12, 0, 24, "The default n0 of a weighted count") \
  /* planning/: what kind of formula it is, and of search */ \
  ROW(double, cached_share, 0.25, 0, 1, "With more hits a lookup, a search lives on its cache") \
  ROW(double, checking_share, 0.5, 0, 1, "With more of its ticks in checks, it may do without") \
  ROW(double, choice_share, 0.75, 0, 1, "Of the variables in choices, for forward checking") \
  ROW(double, exclusion_share, 0.6666666, 0, 1, "Of the clauses that are exclusions, in a puzzle") \
  ROW(double, falling_share, 0.25, 0, 1, "With more decompositions a split, it falls apart") \
  ROW(double, long_narrowness, 4, 0, 1e9, "With fewer variables for its width, no path is sought") \
  ROW(double, narrow_checking_share, 0.125, 0, 1, "The most in checks, to live on narrow leaves") \
  ROW(double, narrow_share, 0.25, 0, 1, "With more narrow leaves a split, it lives on them") \
  ROW(double, puzzle_narrowness, 2, 0, 1e9, "The most variables for its width, in a puzzle") \
  ROW(double, random_density, 2, 0, 1e9, "The least clauses a variable, in a random formula") \
  ROW(double, random_narrowness, 3, 0, 1e9, "The most variables for its width, in a random one") \
  ROW(double, random_triples, 0.9, 0, 1, "Of its clauses that are on three variables of their own") \
  ROW(double, vain_checking_share, 0.75, 0, 1, "The most in checks, to split in vain") \
  ROW(double, vain_share, 0.125, 0, 1, "With fewer decompositions and hits a split, it is in vain") \
  /* planning/; a cost is a number of splits */ \
  ROW(double, cached_pace_doubt, 8, 1, 1e9, "How far the pace may flatter a search of many hits") \
  ROW(double, diagram_lead, 2, 1e-9, 1e9, "Diagrams go on if they seem so many times as fast as search") \
  ROW(double, diagram_overtime, 4, 1, 1e9, "Once well on, they may take so many times their limit") \
  ROW(double, diagram_path_slack, 1.4, 1, 1e9, "Diagrams try paths up to so many times as wide") \
  ROW(double, diagram_round, 0.5, 0, 1e3, "Their ticks in a round, for each of a trial") \
  ROW(double, diagram_round_limit, 2, 0, 1e3, "The same, while their end is in sight") \
  ROW(double, diagram_well_on, 2, 0, 1e9, "With less left for each tick spent, they are well on") \
  ROW(uint32_t, diagram_width, 100, 0, 1e9, "On a wider tree, diagrams need a narrow path") \
  ROW(double, easy_doubt, 100, 0, 1e99, "How far too long an easy formula's trial may seem") \
  ROW(uint64_t, easy_ticks, 3e7, 0, 1e15, "A formula is easy if its trial needs no more") \
  ROW(uint64_t, first_round, 4e7, 0, 1e15, "The ticks that a trial gets before deeper planning") \
  ROW(double, glance_cost, 1e9, 0, 1e99, "Up to this cost, a short job has a glance at diagrams") \
  ROW(double, glance_share, 32, 1, 1e9, "The job is so many times as long as that glance") \
  ROW(double, hard_density, 3.25, 0, 1e9, "From so many clauses a variable, lookahead pays") \
  ROW(double, hopeless_diagram_ticks, 1e12, 0, 1e99, "Diagrams that need more are given up") \
  ROW(uint64_t, hurried_round, 1.2e7, 0, 1e15, "The last round of a projected job in a hurry") \
  ROW(uint64_t, listing_trial_bytes, 32 << 20, 0, 1e12, "The cache of a trial of an explicit plan") \
  ROW(uint64_t, longest_race_round, 9e7, 0, 1e15, "The last round that is held for a race alone") \
  ROW(uint64_t, longest_round, 2e8, 0, 1e15, "The last round of planning") \
  ROW(uint32_t, lookahead_variables, 2000, 0, 1e9, "The most variables for lookahead") \
  ROW(double, most_diagram_ticks, 4e9, 0, 1e99, "Diagrams go on alone if this will finish them") \
  ROW(double, narrow_cost, 1e11, 0, 1e99, "Up to this cost a formula is narrow") \
  ROW(double, near_end, 4, 0, 1e9, "With less left for each tick spent, a trial may finish the job") \
  ROW(double, ordering_round, 0.125, 0, 1e3, "Ticks for the tree in a round, for each of a trial") \
  ROW(uint64_t, ordering_ticks, 2e7, 0, 1e12, "For the tree decomposition, once simplified") \
  ROW(uint64_t, overtime_rounds, 4, 1, 1e3, "A trial near its end may have so much longer rounds") \
  ROW(double, path_round, 0.25, 0, 1e3, "Ticks for the path in a round, for each of a trial") \
  ROW(uint64_t, path_ticks, 4e6, 0, 1e12, "For the first search of a narrow path") \
  ROW(uint64_t, plain_ticks, 100, 0, 1e9, "For each literal, before a large formula is simplified") \
  ROW(double, planning_share, 32, 0, 1e9, "A round needs a job so many times as long as itself") \
  ROW(double, quick_sweep_cost, 1e9, 0, 1e99, "A sweep up to this cost needs no more planning") \
  ROW(uint64_t, race_lead, 4, 1, 1e6, "A trial with so many times fewer solutions is dropped") \
  ROW(double, race_pace_lead, 1.5, 1, 1e6, "The lead in pace that beats an earlier trial") \
  ROW(double, race_pace_near_end, 0.05, 0, 1, "A pace that can outweigh more solutions") \
  ROW(double, race_pace_outrun, 4, 1, 1e9, "The lead in pace that can outweigh more solutions") \
  ROW(double, race_pace_without_solutions, 0.2, 0, 1, "The least that counts without any") \
  ROW(uint64_t, race_solutions, 256, 1, 1e15, "With fewer solutions the pace decides a race") \
  ROW(double, sweep_steps_per_split, 8, 0, 1e9, "Steps of a sweep that cost as much as a split") \
  ROW(uint32_t, sweep_variables, 4000, 0, 1e9, "A longer sweep would mostly add huge counts") \
  ROW(uint64_t, ticks_per_row, 300, 1, 1e15, "A stream that needs no more for a row is fast enough") \
  ROW(double, tree_lead, 4, 0, 1e9, "A tree so many times cheaper is worth a new trial") \
  ROW(uint64_t, trial_ticks, 3e6, 1, 1e12, "The shortest trial, about a hundredth of a second") \
  ROW(double, trivial_cost, 16, 0, 1e9, "Up to this cost a variable, nothing is prepared") \
  ROW(double, wide_path_cost, 1e9, 0, 1e99, "Beyond this cost, the numbers' order races a path")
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
