// What can be set on the native engine. The switches exist so that tests and benchmarks can take
// each technique away; none changes the answer.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>

namespace cofactor {

// See search/planning/prepare.hpp.
enum class Strategy { kAutomatic, kChecked, kUnchecked, kSweep, kFailFirst, kLookahead };

struct Settings {
  bool count_only = false;
  int n0 = -1;                                                  // -1 for the measured best
  uint64_t task_budget = std::numeric_limits<uint64_t>::max();  // splits
  uint64_t memory = uint64_t(2) << 30;                          // bytes for the cache
  // Of that size, if the cache is shared. Only count-only searches of one plan may use it.
  std::optional<int> cache_file;

  Strategy strategy = Strategy::kAutomatic;
  bool caching = true;
  bool definitions = true;
  bool elimination = true;
  bool ordering = true;
  bool vectors = true;
  bool probing = true;
  uint64_t patience = 2'000'000;  // ticks without a solution before a lazy search first checks
  uint64_t worth_sharing = 1000;  // ticks that a count must have taken to go to other workers
  uint64_t deepest_hand_back = 4'000'000;  // frames times variables
  uint32_t learned_clauses = 2000;         // kept before the first are deleted

  void switch_off(const std::string& technique);
};

inline const std::map<std::string, bool Settings::*> kTechniques = {
    {"caching", &Settings::caching},         {"definitions", &Settings::definitions},
    {"elimination", &Settings::elimination}, {"ordering", &Settings::ordering},
    {"vectors", &Settings::vectors},         {"probing", &Settings::probing},
};

inline void Settings::switch_off(const std::string& technique) {
  this->*kTechniques.at(technique) = false;
}

}  // namespace cofactor
