// What can be set on the native engine. The switches exist so that tests and benchmarks can take
// each technique away; none changes the answer.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>

namespace cofactor {

struct Settings {
  bool count_only = false;
  int n0 = -1;                                                  // -1 for the measured best
  uint64_t task_budget = std::numeric_limits<uint64_t>::max();  // splits
  uint64_t memory = uint64_t(2) << 30;                          // bytes for the cache

  bool attempts = true;  // search a branch without waiting for a slow check
  bool caching = true;
  bool checks = true;  // ask the solver before entering a branch
  bool definitions = true;
  bool elimination = true;
  bool ordering = true;
  bool trial = true;  // skip the costly preparation if a short search finishes without it
  bool vectors = true;
  bool vivification = true;
  uint32_t learned_clauses = 2000;  // kept before the first are deleted

  void switch_off(const std::string& technique);
};

inline const std::map<std::string, bool Settings::*> kTechniques = {
    {"attempts", &Settings::attempts},
    {"caching", &Settings::caching},
    {"checks", &Settings::checks},
    {"definitions", &Settings::definitions},
    {"elimination", &Settings::elimination},
    {"ordering", &Settings::ordering},
    {"trial", &Settings::trial},
    {"vectors", &Settings::vectors},
    {"vivification", &Settings::vivification},
};

inline void Settings::switch_off(const std::string& technique) {
  this->*kTechniques.at(technique) = false;
}

}  // namespace cofactor
