// A formula of choices that exclude each other, with its assignment as a row of bits. One literal's
// exclusions are a few words, so a step costs the same however many there are (Lecoutre and Vion's
// bitwise arc consistency). Each depth has its own copy of the state, so nothing is undone.
#pragma once

#include <optional>
#include <vector>

#include "base/bits.hpp"
#include "search/components/components.hpp"
#include "search/sat/propagator.hpp"
#include "search/settings/tuning.hpp"

namespace cofactor {

class BitFormula {
 public:
  // A literal's place in a row. The first half of a row has the literals that pick: of a
  // variable's two, the one that excludes more.
  using Bit = uint32_t;

  struct Choice {
    Bit bit;
    uint32_t among;  // how many ways there are to go on, this one included
  };

  // Its work is added to the assignment's ticks.
  BitFormula(Propagator& assignment, const Components& components, const Tuning& tuning);

  Bit bit_of(Lit lit) const { return bits_[lit]; }
  Bit opposite(Bit bit) const { return bit < 64 * half_ ? bit + 64 * half_ : bit - 64 * half_; }

  // Depth 0 becomes what the assignment leaves of the component, and depth 1 what follows from it.
  // Both this and `assume` return false on a conflict.
  bool begin(const Component& component);
  // Makes `depth` the depth before it, with this literal true.
  bool assume(size_t depth, Bit bit);

  // From the clause with the fewest literals left for how often it has failed (Boussemart et al.,
  // dom/wdeg). A preferred literal goes first.
  std::optional<Choice> in_shortest_clause(size_t depth, Span<const uint64_t> preferred);
  // A literal that still excludes an open one. Without `picking_too` it is one that does not pick.
  std::optional<Choice> in_any_pair(size_t depth, bool picking_too);

  // The literals that are true at `depth` and were open at `since`.
  template <class Visit>
  void for_each_assigned(size_t since, size_t depth, Visit visit) const {
    const uint64_t *const before = falsified(since), *const now = falsified(depth);
    for (uint32_t word = 0; word < 2 * half_; ++word) {
      for_each_in(now[word] & ~before[word], word, [&](Bit bit) { visit(negated(lits_[bit])); });
    }
  }
  // The picking literal of each open variable.
  template <class Visit>
  void for_each_open(size_t depth, Visit visit) const {
    const uint64_t* const now = falsified(depth);
    for (uint32_t word = 0; word < half_; ++word) {
      for_each_in(~(now[word] | now[half_ + word]), word, [&](Bit bit) { visit(lits_[bit]); });
    }
  }

  uint32_t row_words() const { return 2 * half_; }
  uint64_t common_exclusions = 0;

 private:
  struct Word {
    uint64_t bits;
    uint32_t index;
  };

  template <class Visit>
  static void for_each_in(uint64_t bits, uint32_t word, Visit visit) {
    for_each_bit(bits, [&](unsigned i) { visit(64 * word + i); });
  }

  void number_literals();
  void tabulate();
  void reserve(size_t depth);
  bool propagate(size_t depth);
  bool follow_pairs(uint64_t* now, uint64_t* active);
  bool exclude_common(uint32_t clause, uint64_t* now);

  // A variable outside the component has both of its literals false.
  uint64_t* falsified(size_t depth) { return &states_[depth * state_words_]; }
  const uint64_t* falsified(size_t depth) const { return &states_[depth * state_words_]; }
  uint16_t* sizes(size_t depth) { return &sizes_[depth * clauses_.size()]; }
  const uint64_t* excluded_by(Bit bit) const { return &exclusions_[size_t(bit) * 2 * half_]; }
  const uint64_t* clauses_with(Bit bit) const {
    return occurrences_.data() + size_t(bit) * clause_words_;
  }

  Propagator& assignment_;
  const Components& components_;
  const Tuning& tuning_;
  const Clauses& long_clauses_;
  const uint32_t half_, clause_words_, state_words_;

  std::vector<Bit> bits_;
  std::vector<Lit> lits_;
  std::vector<uint64_t> exclusions_, occurrences_;
  std::vector<Range> excluding_words_;  // the part of each row of exclusions that is not 0
  std::vector<uint64_t> has_effect_;    // the literals that exclude or satisfy anything
  Lists<Word> clauses_;
  std::vector<float> failures_;

  // For each depth the false literals, then the long clauses that are not satisfied.
  std::vector<uint64_t> states_;
  std::vector<uint16_t> sizes_;
  std::vector<uint64_t> fresh_, touched_, common_;
};

}  // namespace cofactor
