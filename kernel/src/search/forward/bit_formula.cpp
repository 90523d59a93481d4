#include "search/forward/bit_formula.hpp"

#include <algorithm>
#include <utility>

namespace cofactor {
namespace {

constexpr BitFormula::Bit kNoBit = ~BitFormula::Bit(0);

void set(uint64_t* row, uint32_t bit) { row[bit / 64] |= one_bit(bit % 64); }
void clear(uint64_t* row, uint32_t bit) { row[bit / 64] &= ~one_bit(bit % 64); }

}  // namespace

BitFormula::BitFormula(Propagator& assignment, const Components& components, const Tuning& tuning)
    : assignment_(assignment),
      components_(components),
      tuning_(tuning),
      long_clauses_(components.long_clauses()),
      half_(assignment.variables() / 64 + 1),
      clause_words_(long_clauses_.size() / 64 + 1),
      state_words_(2 * half_ + clause_words_),
      bits_(2 * size_t(assignment.variables()), kNoBit),
      lits_(128 * half_),
      exclusions_(lits_.size() * 2 * half_),
      occurrences_(lits_.size() * clause_words_),
      excluding_words_(lits_.size()),
      has_effect_(2 * half_),
      failures_(long_clauses_.size(), 1),
      fresh_(2 * half_),
      touched_(clause_words_),
      common_(half_) {
  number_literals();
  tabulate();
}

// A clause's literals get places side by side, however the file numbers them.
void BitFormula::number_literals() {
  Bit next = 0;
  const auto place = [&](Lit lit) {
    if (bits_[lit] != kNoBit) return;
    if (assignment_.binaries(lit).size() > assignment_.binaries(negated(lit)).size()) {
      lit = negated(lit);
    }
    lits_[bits_[lit] = next] = lit;
    lits_[bits_[negated(lit)] = opposite(next)] = negated(lit);
    ++next;
  };
  for (uint32_t id = 0; id < long_clauses_.size(); ++id) {
    for (Lit lit : long_clauses_[id]) place(lit);
  }
  for (Lit lit = 0; lit < bits_.size(); ++lit) place(lit);
}

void BitFormula::tabulate() {
  for (Lit lit = 0; lit < bits_.size(); ++lit) {
    const Bit bit = bits_[lit];
    Range words{2 * half_, 0};
    for (const auto& binary : assignment_.binaries(negated(lit))) {
      const Bit other = bits_[negated(binary.other)];
      set(&exclusions_[size_t(bit) * 2 * half_], other);
      words = {std::min(words.begin, other / 64), std::max(words.end, other / 64 + 1)};
    }
    if (words.end == 0) continue;
    excluding_words_[bit] = words;
    set(has_effect_.data(), bit);
  }
  std::vector<Bit> sorted;
  std::vector<Word> words;
  for (uint32_t id = 0; id < long_clauses_.size(); ++id) {
    sorted.clear();
    words.clear();
    for (Lit lit : long_clauses_[id]) sorted.push_back(bits_[lit]);
    std::sort(sorted.begin(), sorted.end());
    for (Bit bit : sorted) {
      if (words.empty() || words.back().index != bit / 64) words.push_back({0, bit / 64});
      set(&words.back().bits, bit % 64);
      set(&occurrences_[size_t(bit) * clause_words_], id);
      set(has_effect_.data(), bit);
    }
    clauses_.add(words);
  }
}

void BitFormula::reserve(size_t depth) {
  if (states_.size() > depth * state_words_) return;
  states_.resize((depth + 1) * state_words_);
  sizes_.resize((depth + 1) * clauses_.size() + 1);
}

bool BitFormula::begin(const Component& component) {
  reserve(1);
  uint64_t *const now = falsified(0), *const active = now + 2 * half_;
  std::fill(now, active, ~uint64_t(0));
  std::fill_n(active, clause_words_, 0);
  for (Var v : components_.variables(component.variables)) {
    if (!assignment_.is_open(v)) continue;
    for (bool negative : {false, true}) clear(now, bits_[make_lit(v, negative)]);
  }
  const auto is_true = [&](Lit lit) { return assignment_.value(lit) > 0; };
  for (uint32_t id : components_.clause_ids(component.clauses)) {
    const Span<const Lit> clause = long_clauses_[id];
    if (std::none_of(clause.begin(), clause.end(), is_true)) set(active, id);
    assignment_.ticks += 1 + clause.size() / 4;
  }
  assignment_.ticks += component.variables.size();
  std::copy_n(now, state_words_, falsified(1));
  std::copy_n(active, clause_words_, touched_.begin());
  std::fill(fresh_.begin(), fresh_.end(), 0);
  return propagate(1);
}

bool BitFormula::assume(size_t depth, Bit bit) {
  reserve(depth);
  std::copy_n(falsified(depth - 1), state_words_, falsified(depth));
  std::copy_n(sizes(depth - 1), clauses_.size(), sizes(depth));
  std::fill(fresh_.begin(), fresh_.end(), 0);
  std::fill(touched_.begin(), touched_.end(), 0);
  set(falsified(depth), opposite(bit));
  set(fresh_.data(), opposite(bit));
  assignment_.ticks += 15 + state_words_ / 4 + clauses_.size() / 32;
  return propagate(depth);
}

// Takes the literals that have just become false to their end in the binary clauses, and notes the
// long clauses that they shorten.
inline bool BitFormula::follow_pairs(uint64_t* now, uint64_t* active) {
  uint64_t *const fresh = fresh_.data(), *const touched = touched_.data();
  const uint32_t half = half_, clause_words = clause_words_;
  uint64_t work = 0;
  bool consistent = true;
  for (bool more = true; more && consistent;) {
    more = false;
    work += half;
    for (uint32_t word = 0; word < 2 * half && consistent; ++word) {
      const uint64_t bits = std::exchange(fresh[word], 0);
      if (bits == 0) continue;
      const uint32_t other = word < half ? word + half : word - half;
      consistent = !(bits & now[other]);
      if (!consistent) break;
      for_each_in(bits, word, [&](Bit bit) {
        const uint64_t* const shortened = clauses_with(bit);
        for (uint32_t i = 0; i < clause_words; ++i) touched[i] |= shortened[i];
        work += 1 + clause_words / 4;
      });
      for_each_in(bits & has_effect_[other], other, [&](Bit bit) {
        const uint64_t *const satisfied = clauses_with(bit), *const excluded = excluded_by(bit);
        for (uint32_t i = 0; i < clause_words; ++i) active[i] &= ~satisfied[i];
        const Range words = excluding_words_[bit];
        for (uint32_t i = words.begin; i < words.end; ++i) {
          fresh[i] |= excluded[i] & ~now[i];
          now[i] |= excluded[i];
        }
        more |= words.size() > 0;
        work += 4 + (clause_words + words.size()) / 4;
      });
    }
  }
  assignment_.ticks += work;
  return consistent;
}

// One of the clause's literals will hold, so what all of them exclude is false already.
inline bool BitFormula::exclude_common(uint32_t clause, uint64_t* now) {
  uint64_t* const common = common_.data();
  const uint32_t half = half_;
  for (uint32_t i = 0; i < half; ++i) common[i] = ~now[i];
  for (const Word& word : clauses_[clause]) {
    for_each_in(word.bits & ~now[word.index], word.index, [&](Bit bit) {
      const uint64_t* const excluded = excluded_by(bit);
      for (uint32_t i = 0; i < half; ++i) common[i] &= excluded[i];
    });
  }
  uint64_t any = 0;
  for (uint32_t i = 0; i < half; ++i) now[i] |= common[i], fresh_[i] |= common[i], any |= common[i];
  common_exclusions += any != 0;
  assignment_.ticks += 4 + half;
  return any != 0;
}

bool BitFormula::propagate(size_t depth) {
  uint64_t *const now = falsified(depth), *const active = now + 2 * half_;
  uint16_t* const size_of = sizes(depth);
  for (bool more = true; more;) {
    if (!follow_pairs(now, active)) return false;
    more = false;
    for (uint32_t at = 0; at < clause_words_; ++at) {
      for (uint64_t ids = std::exchange(touched_[at], 0) & active[at]; ids; ids &= ids - 1) {
        const uint32_t id = 64 * at + lowest_bit(ids);
        const Span<const Word> words = clauses_[id];
        uint32_t size = 0;
        for (const Word& word : words) size += count_bits(word.bits & ~now[word.index]);
        size_of[id] = uint16_t(size);
        assignment_.ticks += 1 + words.size() / 3;
        if (size == 0) {
          ++failures_[id];
          return false;
        }
        if (size > 1) {
          if (size <= tuning_.common_exclusion_size) more |= exclude_common(id, now);
          continue;
        }
        for (const Word& word : words) {
          const uint32_t other = word.index < half_ ? word.index + half_ : word.index - half_;
          const uint64_t refuted = word.bits & ~now[word.index] & ~now[other];
          now[other] |= refuted;
          fresh_[other] |= refuted;
        }
        more = true;
      }
    }
  }
  return true;
}

std::optional<BitFormula::Choice> BitFormula::in_shortest_clause(size_t depth,
                                                                 Span<const uint64_t> preferred) {
  const uint64_t *const now = falsified(depth), *const active = now + 2 * half_;
  const uint16_t* const size_of = sizes(depth);
  uint32_t best = 0, seen = 0;
  float best_score = 0;
  for (uint32_t at = 0; at < clause_words_; ++at) {
    for_each_in(active[at], at, [&](uint32_t id) {
      const float score = failures_[id] / size_of[id];
      if (score > best_score) best = id, best_score = score;
      ++seen;
    });
  }
  assignment_.ticks += seen / 4;
  if (seen == 0) return std::nullopt;
  Bit first = kNoBit;
  for (const Word& word : clauses_[best]) {
    const uint64_t open = word.bits & ~now[word.index];
    if (const uint64_t liked = preferred.empty() ? open : open & preferred[word.index]) {
      return Choice{64 * word.index + lowest_bit(liked), size_of[best]};
    }
    if (open && first == kNoBit) first = 64 * word.index + lowest_bit(open);
  }
  return Choice{first, size_of[best]};
}

std::optional<BitFormula::Choice> BitFormula::in_any_pair(size_t depth, bool picking_too) {
  const uint64_t* const now = falsified(depth);
  for (uint32_t word = picking_too ? 0 : half_; word < 2 * half_; ++word) {
    const uint64_t open = ~(now[word % half_] | now[half_ + word % half_]);
    for (uint64_t bits = open & has_effect_[word]; bits; bits &= bits - 1) {
      const Bit bit = 64 * word + lowest_bit(bits);
      const Range words = excluding_words_[bit];
      assignment_.ticks += 1 + words.size() / 2;
      for (uint32_t i = words.begin; i < words.end; ++i) {
        if (excluded_by(bit)[i] & ~now[i]) return Choice{bit, 2};
      }
    }
  }
  return std::nullopt;
}

}  // namespace cofactor
