// What a job sets on the native engine. Only `count_only` changes what kind of answer it gives.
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

struct Settings {
  bool count_only = false;
  int n0 = -1;                                                  // -1 for the measured best
  uint64_t task_budget = std::numeric_limits<uint64_t>::max();  // splits
  uint64_t memory = uint64_t(2) << 30;                          // bytes for the cache
  // Of that size, if the cache is shared. Only count-only searches of one plan may use it.
  std::optional<int> cache_file;

  Strategy strategy = Strategy::kAutomatic;
  Tuning tuning;
};

}  // namespace cofactor
