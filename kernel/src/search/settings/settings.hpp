// What a job sets on the native engine.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "search/settings/tuning.hpp"

namespace cofactor {

// See search/planning/prepare.hpp.
enum class Strategy {
  kAutomatic,
  kChecked,
  kUnchecked,
  kSweep,
  kFailFirst,
  kLookahead,
  kForward,
  kForwardChecked,
  kCheckedSweep,
};

// How much of the answer a plan must spell out. The less, the more it may do.
enum class Detail {
  kSupport,   // an independent support, from which a completion gives the other shown variables
  kShown,     // every shown variable, or one that is equal to it
  kExplicit,  // every shown variable itself, and with no recipe
};

struct Settings {
  bool count_only = false;  // or else the search keeps its trace, which is the graph
  Detail detail = Detail::kSupport;
  // Of a stream, the rows that its reader wants first. A plan that soon has them is good enough.
  std::optional<uint64_t> first_rows;
  int n0 = -1;                                                  // -1 for the measured best
  uint64_t task_budget = std::numeric_limits<uint64_t>::max();  // splits
  uint64_t memory = uint64_t(2) << 30;                          // bytes for the cache
  // Of that size, if the cache is shared. Only count-only searches of one plan may use it.
  std::optional<int> cache_file;

  Strategy strategy = Strategy::kAutomatic;
  Tuning tuning;
};

}  // namespace cofactor
