// Clauses that can be added, removed and found by literal, and that stay free of subsumed ones
// (Eén and Biere, SatELite).
#pragma once

#include <vector>

#include "base/lists.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

class ClauseSet {
 public:
  using Id = uint32_t;

  ClauseSet(Var variables, const Clauses& clauses, Effort& effort);

  // Literals are in rising order.
  Span<const Lit> operator[](Id id) const {
    return {&literals_[entries_[id].start], entries_[id].size};
  }
  const std::vector<Id>& holding(Lit lit);
  size_t occurrences(Lit lit) const { return counts_[lit]; }
  bool is_refuted() const { return refuted_; }

  void add(Span<const Lit> sorted);
  void remove(Id id);
  bool is_subsumed(Span<const Lit> sorted);

  // Lets each new clause remove those that it subsumes, and shorten those that it nearly does.
  void subsume();

  Clauses to_clauses() const;

 private:
  struct Entry {
    size_t start;
    uint32_t size;
    bool removed;
    uint64_t signature;  // of its variables
  };

  void subsume_with(Id id);

  std::vector<Lit> literals_;
  std::vector<Entry> entries_;
  std::vector<std::vector<Id>> holding_;  // may still name removed clauses
  std::vector<uint32_t> counts_;
  Id subsumed_up_to_ = 0;
  bool refuted_ = false;
  Effort& effort_;
};

}  // namespace cofactor
