// Finds the clauses that repeat an earlier one, in an array of literals with 0 after each clause.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace cofactor::dimacs {

inline std::string_view bytes_of(const int32_t* begin, const int32_t* end) {
  return {reinterpret_cast<const char*>(begin), size_t(end - begin) * sizeof(int32_t)};
}

// Whether a sample meets many clauses twice. By the birthday paradox, a few times the square root
// of the size is enough: if each clause stands twice, 64 pairs or more are expected.
inline bool seems_repetitive(const int32_t* literals, size_t size) {
  constexpr size_t kFewestPairs = 32;
  std::mt19937_64 generator;  // The standard fixes its numbers, so all machines decide alike.
  std::vector<size_t> places(8 * size_t(std::sqrt(double(size))));
  for (size_t& place : places) place = generator() % size;
  std::sort(places.begin(), places.end());

  std::unordered_set<std::string_view> met;
  size_t pairs = 0, end = 0;
  for (size_t begin : places) {
    if (begin < end) continue;
    end = std::find(literals + begin, literals + size, 0) - literals + 1;
    while (begin > 0 && literals[begin - 1] != 0) --begin;
    if (end <= size) pairs += !met.insert(bytes_of(literals + begin, literals + end)).second;
  }
  return pairs >= kFewestPairs;
}

// A hash set of the clauses of one array, which grows between the calls.
class DistinctClauses {
 public:
  // Closes up the array over the repeats that were added since the last call, and returns its new
  // size. A last clause that has no 0 yet is left for the next call.
  size_t compact(int32_t* literals, size_t size) {
    const int32_t* const last = literals + size;
    const int32_t* begin = literals + kept_;
    for (const int32_t* end; (end = std::find(begin, last, 0)) != last; begin = end) {
      const auto hash = uint32_t(std::hash<std::string_view>()(bytes_of(begin, ++end)));
      Slot& slot = find(hash, [&](size_t at) { return std::equal(begin, end, literals + at); });
      if (slot.at != kEmpty) continue;
      slot = {hash, uint32_t(kept_)};
      kept_ += move(begin, end, literals + kept_);
      if (4 * ++clauses_ > 3 * slots_.size()) grow();
    }
    return kept_ + move(begin, last, literals + kept_);
  }

 private:
  static constexpr uint32_t kEmpty = ~uint32_t(0);

  struct Slot {
    uint32_t hash = 0, at = kEmpty;
  };

  static size_t move(const int32_t* begin, const int32_t* end, int32_t* to) {
    if (to != begin) std::copy(begin, end, to);
    return end - begin;
  }

  // The slot of an equal clause, or else the empty one that it would take.
  template <class IsEqual>
  Slot& find(uint32_t hash, IsEqual is_equal) {
    for (size_t i = hash;; ++i) {
      Slot& slot = slots_[i & (slots_.size() - 1)];
      if (slot.at == kEmpty || (slot.hash == hash && is_equal(slot.at))) return slot;
    }
  }

  void grow() {
    std::vector<Slot> before(2 * slots_.size());
    before.swap(slots_);
    for (const Slot& slot : before) {
      if (slot.at != kEmpty) find(slot.hash, [](size_t) { return false; }) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  size_t clauses_ = 0, kept_ = 0;
};

}  // namespace cofactor::dimacs
