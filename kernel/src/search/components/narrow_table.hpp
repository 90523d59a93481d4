// Solves a component that is too large for a truth table but has a narrow tree decomposition, by
// bucket elimination (Dechter) over plain arrays. The search conditions until a part is that
// narrow, as in w-cutset conditioning (Rish and Dechter).
//
// A count takes out every variable, and its entries are doubles, for which every processor has
// vector products. They are whole numbers that never shrink except to 0, so a count below 2^53
// cannot have been rounded. A projection takes out only the hidden variables, and has bits.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "base/bits.hpp"
#include "base/node.hpp"
#include "base/span.hpp"

namespace cofactor {

class NarrowTable {
 public:
  static constexpr unsigned kMaxVariables = 64;

  // Bit i says that the clause holds variable i with that sign.
  struct Clause {
    uint64_t positive, negative;
  };
  struct Problem {
    unsigned variables;
    uint64_t hidden;
    Span<const Clause> clauses;
    uint64_t most_vectors;  // in all of the tables; with more there is no result
  };

  // `vectors` allows AVX2 where the processor has it.
  explicit NarrowTable(bool vectors);

  // Over the variables that are not hidden. There is none if it has more than 53 bits.
  std::optional<uint64_t> count(const Problem& problem);
  // The truth table over them, in which variable v is bit `place_of(v)` of a row.
  std::optional<Span<const TableWord>> rows(const Problem& problem);
  unsigned place_of(unsigned variable) const { return place_of_[variable]; }

  uint64_t ticks = 0;

 private:
  // Variables get places in reverse order of their turns. The lowest places span one vector.
  template <bool kBits>
  static constexpr unsigned kLanes = kBits ? 8 : 2;
  static constexpr uint32_t kNone = ~uint32_t(0);
  using Words = uint64_t __attribute__((vector_size(32)));
  using Doubles = double __attribute__((vector_size(32)));
  struct alignas(32) Entry {
    Words lanes;
  };

  // Lists through `next`, which are indices of placed_ and of buckets_.
  struct Placed {
    Clause clause;
    uint32_t next;
  };
  struct Bucket {
    uint32_t clauses, sources, next;
    uint64_t scope;  // of its result, over the places above the lanes
    Entry* result;
  };

  // narrow_order.cpp
  bool choose_order(const Problem& problem, unsigned turns, unsigned lanes);
  void place_the_rest(const Problem& problem, unsigned turns);
  bool reserve(const Problem& problem, unsigned turns, unsigned lanes);
  void fill_buckets(const Problem& problem, unsigned lanes);

  // The first one takes all that lies below the floor.
  Bucket& bucket_of(uint64_t scope) { return buckets_[scope >> floor_ ? highest_bit(scope) : 0]; }

  template <bool kBits>
  void eliminate();
  template <bool kBits>
  Entry* product(const Bucket& bucket, uint64_t scope, Entry* unused);
  template <bool kBits>
  void multiply(Entry* table, uint64_t scope, const Bucket& source, bool is_first);
  template <bool kBits>
  void impose(Entry* table, uint64_t scope, const Clause& clause);

  void eliminate_portable(bool bits);
  void eliminate_avx2(bool bits);
  void (NarrowTable::*eliminate_)(bool) = &NarrowTable::eliminate_portable;

  // Places from `floor_` up to `top_` are taken out, and those from `shown_` up are hidden.
  unsigned floor_ = 0, shown_ = 0, top_ = 0;
  uint8_t place_of_[kMaxVariables], taken_[kMaxVariables];  // by variable, and by turn
  uint64_t bags_[kMaxVariables];
  Bucket buckets_[kMaxVariables];
  std::vector<Placed> placed_;
  std::vector<Entry> entries_;
  const Entry* last_ = nullptr;  // the table over the places below the floor
  std::vector<uint32_t> indices_;
  std::vector<TableWord> words_;
};

}  // namespace cofactor
