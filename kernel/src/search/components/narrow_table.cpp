#include "search/components/narrow_table.hpp"

#include <algorithm>

#include "base/assert.hpp"

namespace cofactor {
namespace {

// Where these places stand in the index of a table over `scope`.
uint32_t within(uint64_t scope, uint64_t places) {
  uint32_t index = 0;
  for_each_bit(places, [&](unsigned at) { index |= 1u << count_bits(scope & lowest_bits(at)); });
  return index;
}

template <class Entry>
constexpr uint64_t ticks_for(uint64_t entries) {
  return entries * (std::is_same_v<Entry, WeightEntry> ? 5 : 1) / 5;
}

// Each lane gets the weight for its bit of `values`.
COFACTOR_INLINE void spread(const NarrowTable::Weight* sides, unsigned values, WeightEntry& entry) {
  for (int i = 0; i < 4; ++i) {
    entry.high[i] = sides[values >> i & 1].high;
    entry.low[i] = sides[values >> i & 1].low;
  }
}

}  // namespace

NarrowTable::NarrowTable([[maybe_unused]] bool vectors) {
#ifdef __x86_64__
  has_avx2_ = vectors && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
}

COFACTOR_INLINE uint32_t NarrowTable::index(uint64_t scope, uint64_t part) {
  uint32_t* const indices = indices_.data();
  uint32_t size = 1, stride = 1;
  indices[0] = 0;
  for (uint64_t left = scope; left; left &= left - 1, size *= 2) {
    const uint32_t step = left & -left & part ? stride : 0;
    for (uint32_t i = 0; i < size; ++i) indices[size + i] = indices[i] + step;
    stride += step;
  }
  return size;
}

template <class Entry>
COFACTOR_INLINE void NarrowTable::multiply(Entry* table, uint64_t scope, const Entry* factor,
                                           uint64_t factor_scope, bool is_first) {
  const uint32_t size = index(scope, factor_scope), *const indices = indices_.data();
  if (is_first) {
    for (uint32_t i = 0; i < size; ++i) table[i] = factor[indices[i]];
  } else {
    for (uint32_t i = 0; i < size; ++i) table[i].multiply(factor[indices[i]]);
  }
  ticks += 10 + ticks_for<Entry>(size);
}

template <class Entry>
COFACTOR_INLINE void NarrowTable::impose(Entry* table, uint64_t scope, const Clause& clause) {
  constexpr uint64_t kAll = ~uint64_t(0);
  Words kept = {};
  const uint64_t lanes = (clause.positive | clause.negative) & lowest_bits(Entry::kLanes);
  for (uint64_t left = lanes; left; left &= left - 1) {
    // The last two lanes pick a word.
    const unsigned lane = lowest_bit(left);
    const Words setting = lane == Entry::kLanes - 1   ? Words{0, 0, kAll, kAll}
                          : lane == Entry::kLanes - 2 ? Words{0, kAll, 0, kAll}
                                                      : Words{} + kRowsSetting[lane];
    kept |= setting ^ -(clause.negative >> lane & 1);
  }
  const uint32_t falsifying = within(scope, clause.negative & scope);
  const uint32_t others = uint32_t(lowest_bits(count_bits(scope))) ^ falsifying ^
                          within(scope, clause.positive & scope);
  uint32_t i = 0;
  do {
    table[falsifying | i].keep(kept);
  } while ((i = (i - others) & others) != 0);
  ticks += 6 + one_bit(count_bits(others)) / 5;
}

// Of all that is in the bucket. A result that is over the whole scope already becomes the table.
template <class Entry>
COFACTOR_INLINE Entry* NarrowTable::product(const Bucket& bucket, uint64_t scope, Entry* entries,
                                            Entry* unused) {
  uint32_t whole = bucket.sources;
  while (whole != kNone && buckets_[whole].scope != scope) whole = buckets_[whole].next;
  bool is_empty = whole == kNone;
  Entry* const table = is_empty ? unused : entries + buckets_[whole].result;
  for (uint32_t id = bucket.sources; id != kNone; id = buckets_[id].next) {
    if (id == whole) continue;
    multiply(table, scope, entries + buckets_[id].result, buckets_[id].scope, is_empty);
    is_empty = false;
  }
  for (size_t i = 0; is_empty && i < one_bit(count_bits(scope)); ++i) table[i] = Entry();
  for (uint32_t id = bucket.clauses; id != kNone; id = placed_[id].next) {
    impose(table, scope, placed_[id].clause);
  }
  return table;
}

// The place is the highest in the table's scope, so its two values are the two halves.
template <class Entry>
COFACTOR_INLINE void NarrowTable::take_out(unsigned place, Entry* table, uint32_t half) {
  ticks += 8 + ticks_for<Entry>(half);
  if (place >= shown_) {
    for (uint32_t i = 0; i < half; ++i) table[i].join(table[half + i]);
  } else if constexpr (std::is_same_v<Entry, CountEntry>) {
    for (uint32_t i = 0; i < half; ++i) table[i].add(table[half + i]);
  } else if constexpr (std::is_same_v<Entry, WeightEntry>) {
    WeightEntry if_false, if_true;
    spread(weights_[place], 0b0000, if_false);
    spread(weights_[place], 0b1111, if_true);
    for (uint32_t i = 0; i < half; ++i) {
      WeightEntry sum = table[i], other = table[half + i];
      sum.multiply(if_false);
      other.multiply(if_true);
      sum.add(other);
      table[i] = sum;
    }
  }
}

template <class Entry>
COFACTOR_INLINE const Entry* NarrowTable::eliminate(Entry* entries) {
  Entry* unused = entries;
  for (unsigned place = top_; place-- > floor_;) {
    Bucket& bucket = buckets_[place];
    const uint64_t scope = bucket.scope | one_bit(place);
    Entry* const table = product(bucket, scope, entries, unused);
    const uint32_t half = 1u << (count_bits(scope) - 1);
    if constexpr (std::is_same_v<Entry, CountEntry>) {
      bucket.kept = uint32_t(kept_.size());
      if (keeps_ && place < shown_) kept_.insert(kept_.end(), table, table + 2 * half);
    }
    take_out(place, table, half);
    if (table == unused) unused += half;
    bucket.result = uint32_t(table - entries);
    bucket.scope = scope ^ one_bit(place);
    Bucket& parent = bucket_of(bucket.scope);
    bucket.next = std::exchange(parent.sources, place);
    parent.scope |= bucket.scope;
  }
  return product(buckets_[0], lowest_bits(floor_) ^ lowest_bits(Entry::kLanes), entries, unused);
}

#ifdef __x86_64__
template <class Entry>
[[gnu::target("avx2,fma")]] const Entry* NarrowTable::eliminate_avx2(Entry* entries) {
  return eliminate(entries);
}
#endif

template <class Entry>
const Entry* NarrowTable::solve(const Problem& problem) {
  std::vector<Entry>& entries = std::get<std::vector<Entry>>(entries_);
  if (entries.size() < vectors_) entries.resize(vectors_);
  if (indices_.size() < vectors_) indices_.resize(vectors_);
  fill_buckets(problem, Entry::kLanes);
#ifdef __x86_64__
  if (has_avx2_) return eliminate_avx2(entries.data());
#endif
  return eliminate(entries.data());
}

std::optional<uint64_t> NarrowTable::count(const Problem& problem) {
  floor_ = CountEntry::kLanes;
  top_ = problem.variables;
  shown_ = top_ - count_bits(problem.hidden);
  ASSERT(shown_ >= floor_);
  if (!choose_order(problem, top_ - floor_, floor_)) return std::nullopt;
  last_ = *solve<CountEntry>(problem);
  const Doubles& last = last_.count;
  const double total = last[0] + last[1] + last[2] + last[3];
  if (total >= 0x1p53) return std::nullopt;
  return uint64_t(total);
}

// From the last bucket to the first, each table turns into the solutions that go through its
// entries (Hugin's way to pass messages back). Every quotient is a whole number.
COFACTOR_INLINE void NarrowTable::pass_back(double* by_place) {
  const Doubles& last = last_.count;
  by_place[0] = last[1] + last[3];
  by_place[1] = last[2] + last[3];
  CountEntry* const sums = std::get<std::vector<CountEntry>>(entries_).data();
  for (unsigned place = floor_; place < shown_; ++place) {
    const uint64_t scope = buckets_[place].scope;
    const uint32_t half = 1u << count_bits(scope);
    std::fill_n(sums, half, CountEntry{scope ? Doubles{} : last});
    if (scope) {
      const Bucket& parent = bucket_of(scope);
      const uint32_t size = index(parent.scope | one_bit(highest_bit(scope)), scope);
      for (uint32_t i = 0; i < size; ++i) sums[indices_[i]].add(kept_[parent.kept + i]);
    }
    CountEntry *const no = &kept_[buckets_[place].kept], *const yes = no + half;
    Doubles set = {};
    for (uint32_t i = 0; i < half; ++i) {
      const Doubles own = no[i].count + yes[i].count;
      const Doubles each = sums[i].count / (own > 0 ? own : Doubles{1, 1, 1, 1});
      no[i].count *= each;
      set += yes[i].count *= each;
    }
    by_place[place] = set[0] + set[1] + set[2] + set[3];
  }
}

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] void NarrowTable::pass_back_avx2(double* by_place) {
  pass_back(by_place);
}
#endif

std::optional<uint64_t> NarrowTable::marginals(const Problem& problem, uint64_t* by_variable) {
  keeps_ = true;
  kept_.clear();
  const std::optional<uint64_t> total = count(problem);
  keeps_ = false;
  if (!total) return std::nullopt;
  double by_place[kMaxVariables] = {};
#ifdef __x86_64__
  has_avx2_ ? pass_back_avx2(by_place) : pass_back(by_place);
#else
  pass_back(by_place);
#endif
  for (unsigned v = 0; v < top_; ++v) by_variable[v] = uint64_t(by_place[place_of_[v]]);
  return total;
}

void NarrowTable::set_weights(unsigned variable, const Weight (&if_false_and_true)[2]) {
  std::copy_n(if_false_and_true, 2, weights_[place_of_[variable]]);
}

std::array<NarrowTable::Weight, 4> NarrowTable::weigh(const Problem& problem) {
  WeightEntry last = *solve<WeightEntry>(problem), lane;
  for (unsigned place : {0, 1}) {
    spread(weights_[place], place == 0 ? 0b1010 : 0b1100, lane);
    last.multiply(lane);
  }
  std::array<Weight, 4> terms;
  for (int i = 0; i < 4; ++i) terms[i] = {last.high[i], last.low[i]};
  return terms;
}

std::optional<Span<const TableWord>> NarrowTable::rows(const Problem& problem) {
  const unsigned hidden = count_bits(problem.hidden);
  shown_ = problem.variables - hidden;
  floor_ = std::max(shown_, BitEntry::kLanes);
  top_ = floor_ + hidden;
  if (top_ > kMaxVariables || !choose_order(problem, hidden, BitEntry::kLanes)) return std::nullopt;
  const BitEntry* const last = solve<BitEntry>(problem);

  // Lanes that no variable has only repeat the others.
  const uint64_t rows = one_bit(shown_), used = lowest_bits(unsigned(std::min<uint64_t>(rows, 64)));
  words_.clear();
  for (uint32_t i = 0; 64 * i < rows; ++i) {
    if (const uint64_t bits = last[i / 4].bits[i % 4] & used) words_.push_back({i, bits});
  }
  ticks += rows / 64;
  return Span<const TableWord>(words_);
}

}  // namespace cofactor
