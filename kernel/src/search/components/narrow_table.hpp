// Solves a component that is too large for a truth table but has a narrow tree decomposition, by
// bucket elimination (Dechter) over plain arrays. The search conditions until a part is that
// narrow, as in w-cutset conditioning (Rish and Dechter).
//
// A count takes out every variable. A projection takes out only the hidden ones, and leaves rows.
#pragma once

#include <array>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "base/bits.hpp"
#include "base/node.hpp"
#include "base/span.hpp"
#include "search/components/narrow_entries.hpp"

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
  struct Weight {
    double high, low;
  };

  // `vectors` allows AVX2 where the processor has it.
  explicit NarrowTable(bool vectors);

  // Over the variables that are not hidden, which must be two or more. There is none if it has
  // more than 53 bits.
  std::optional<uint64_t> count(const Problem& problem);
  // The same, and for each of those variables how many of the solutions set it.
  std::optional<uint64_t> marginals(const Problem& problem, uint64_t* by_variable);
  // After a count, and a call of `set_weights` for each variable: four terms of the weighted count.
  std::array<Weight, 4> weigh(const Problem& problem);
  void set_weights(unsigned variable, const Weight (&if_false_and_true)[2]);

  // The truth table over the variables that are not hidden. Variable v is bit `place_of(v)`.
  std::optional<Span<const TableWord>> rows(const Problem& problem);
  unsigned place_of(unsigned variable) const { return place_of_[variable]; }

  uint64_t ticks = 0;

 private:
  static constexpr uint32_t kNone = ~uint32_t(0);

  // Lists through `next`, which are indices of placed_ and of buckets_.
  struct Placed {
    Clause clause;
    uint32_t next;
  };
  struct Bucket {
    uint32_t clauses, sources, next;
    uint32_t result;  // where it begins among the entries
    uint64_t scope;   // of the result, over the places above the lanes
    uint32_t kept;    // where its whole table begins among the kept ones
  };

  // narrow_order.cpp
  bool choose_order(const Problem& problem, unsigned turns, unsigned lanes);
  void place_the_rest(const Problem& problem, unsigned turns);
  uint64_t vectors_needed(const Problem& problem, unsigned turns, unsigned lanes) const;
  void fill_buckets(const Problem& problem, unsigned lanes);

  // The first one takes all that lies below the floor.
  Bucket& bucket_of(uint64_t scope) { return buckets_[scope >> floor_ ? highest_bit(scope) : 0]; }

  // Gives the table over the places below the floor.
  template <class Entry>
  const Entry* solve(const Problem& problem);
#ifdef __x86_64__
  template <class Entry>
  [[gnu::target("avx2,fma")]] const Entry* eliminate_avx2(Entry* entries);
  [[gnu::target("avx2,fma")]] void pass_back_avx2(double* by_place);
#endif
  template <class Entry>
  COFACTOR_INLINE const Entry* eliminate(Entry* entries);
  template <class Entry>
  COFACTOR_INLINE Entry* product(const Bucket& bucket, uint64_t scope, Entry* entries,
                                 Entry* unused);
  COFACTOR_INLINE void pass_back(double* by_place);
  // For each entry of a table over `scope`, its place in one over a part of that. Returns the size.
  COFACTOR_INLINE uint32_t index(uint64_t scope, uint64_t part);
  template <class Entry>
  COFACTOR_INLINE void multiply(Entry* table, uint64_t scope, const Entry* factor,
                                uint64_t factor_scope, bool is_first);
  template <class Entry>
  COFACTOR_INLINE void impose(Entry* table, uint64_t scope, const Clause& clause);
  template <class Entry>
  COFACTOR_INLINE void take_out(unsigned place, Entry* table, uint32_t half);

  bool has_avx2_ = false, keeps_ = false;

  // Variables get places in reverse order of their turns, and the lowest places are the lanes.
  // Those from `floor_` up to `top_` are taken out, and those from `shown_` up are hidden.
  unsigned floor_ = 0, shown_ = 0, top_ = 0;
  uint64_t vectors_ = 0;
  uint8_t place_of_[kMaxVariables], taken_[kMaxVariables];  // by variable, and by turn
  uint64_t bags_[kMaxVariables];
  Weight weights_[kMaxVariables][2];  // by place
  Bucket buckets_[kMaxVariables];
  std::vector<Placed> placed_;
  std::tuple<std::vector<BitEntry>, std::vector<CountEntry>, std::vector<WeightEntry>> entries_;
  std::vector<CountEntry> kept_;
  CountEntry last_;
  std::vector<uint32_t> indices_;
  std::vector<TableWord> words_;
};

}  // namespace cofactor
