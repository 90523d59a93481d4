#include "search/components/narrow_table.hpp"

#include <algorithm>

namespace cofactor {
namespace {

// Where these places stand in the index of a table over `scope`.
uint32_t within(uint64_t scope, uint64_t places) {
  uint32_t index = 0;
  for_each_bit(places,
               [&](unsigned place) { index |= 1u << count_bits(scope & lowest_bits(place)); });
  return index;
}

}  // namespace

NarrowTable::NarrowTable([[maybe_unused]] bool vectors) {
#ifdef __x86_64__
  if (vectors && __builtin_cpu_supports("avx2")) eliminate_ = &NarrowTable::eliminate_avx2;
#endif
}

std::optional<uint64_t> NarrowTable::count(const Problem& problem) {
  floor_ = kLanes<false>;
  top_ = problem.variables;
  shown_ = top_ - count_bits(problem.hidden);
  if (top_ < floor_ || !choose_order(problem, top_ - floor_, floor_)) return std::nullopt;
  (this->*eliminate_)(false);

  const auto join = [&](unsigned place, double a, double b) {
    return place < shown_ ? a + b : std::max(a, b);
  };
  const Doubles last = Doubles(last_->lanes);
  const double total = join(0, join(1, last[0], last[2]), join(1, last[1], last[3]));
  if (total >= 0x1p53) return std::nullopt;
  return uint64_t(total);
}

std::optional<Span<const TableWord>> NarrowTable::rows(const Problem& problem) {
  const unsigned hidden = count_bits(problem.hidden);
  shown_ = problem.variables - hidden;
  floor_ = std::max(shown_, kLanes<true>);
  top_ = floor_ + hidden;
  if (top_ > kMaxVariables || !choose_order(problem, hidden, kLanes<true>)) return std::nullopt;
  (this->*eliminate_)(true);

  // Lanes that no variable has only repeat the others.
  const uint64_t rows = one_bit(shown_), used = lowest_bits(unsigned(std::min<uint64_t>(rows, 64)));
  words_.clear();
  for (uint32_t i = 0; 64 * i < rows; ++i) {
    if (const uint64_t bits = last_[i / 4].lanes[i % 4] & used) words_.push_back({i, bits});
  }
  ticks += rows / 64;
  return Span<const TableWord>(words_);
}

template <bool kBits>
[[gnu::always_inline]] inline void NarrowTable::multiply(Entry* table, uint64_t scope,
                                                         const Bucket& source, bool is_first) {
  uint32_t* const indices = indices_.data();
  uint32_t size = 1, stride = 1;
  indices[0] = 0;
  for (uint64_t left = scope; left; left &= left - 1, size *= 2) {
    const uint32_t step = left & -left & source.scope ? stride : 0;
    for (uint32_t i = 0; i < size; ++i) indices[size + i] = indices[i] + step;
    stride += step;
  }
  const Entry* const factor = source.result;
  if (is_first) {
    for (uint32_t i = 0; i < size; ++i) table[i].lanes = factor[indices[i]].lanes;
  } else {
    for (uint32_t i = 0; i < size; ++i) {
      const Words a = table[i].lanes, b = factor[indices[i]].lanes;
      table[i].lanes = kBits ? a & b : Words(Doubles(a) * Doubles(b));
    }
  }
  ticks += 10 + size / 5;
}

template <bool kBits>
[[gnu::always_inline]] inline void NarrowTable::impose(Entry* table, uint64_t scope,
                                                       const Clause& clause) {
  // The last two lanes pick a word.
  static constexpr uint64_t kAll = ~uint64_t(0);
  Words kept = {};
  const uint64_t lanes = (clause.positive | clause.negative) & lowest_bits(kLanes<kBits>);
  for (uint64_t left = lanes; left; left &= left - 1) {
    const unsigned lane = lowest_bit(left);
    const Words setting = lane == kLanes<kBits> - 1   ? Words{0, 0, kAll, kAll}
                          : lane == kLanes<kBits> - 2 ? Words{0, kAll, 0, kAll}
                                                      : Words{} + kRowsSetting[lane];
    kept |= setting ^ -(clause.negative >> lane & 1);
  }
  const uint32_t falsifying = within(scope, clause.negative & scope);
  const uint32_t others = uint32_t(lowest_bits(count_bits(scope))) ^ falsifying ^
                          within(scope, clause.positive & scope);
  uint32_t i = 0;
  do {
    table[falsifying | i].lanes &= kept;
  } while ((i = (i - others) & others) != 0);
  ticks += 6 + one_bit(count_bits(others)) / 5;
}

// Of all that is in the bucket. A result that is over the whole scope already becomes the table.
template <bool kBits>
[[gnu::always_inline]] inline NarrowTable::Entry* NarrowTable::product(const Bucket& bucket,
                                                                       uint64_t scope,
                                                                       Entry* unused) {
  uint32_t whole = bucket.sources;
  while (whole != kNone && buckets_[whole].scope != scope) whole = buckets_[whole].next;
  bool is_empty = whole == kNone;
  Entry* const table = is_empty ? unused : buckets_[whole].result;
  for (uint32_t source = bucket.sources; source != kNone; source = buckets_[source].next) {
    if (source == whole) continue;
    multiply<kBits>(table, scope, buckets_[source], is_empty);
    is_empty = false;
  }
  const Words one = kBits ? ~Words{} : Words(Doubles{1, 1, 1, 1});
  for (size_t i = 0; is_empty && i < one_bit(count_bits(scope)); ++i) table[i].lanes = one;
  for (uint32_t id = bucket.clauses; id != kNone; id = placed_[id].next) {
    impose<kBits>(table, scope, placed_[id].clause);
  }
  return table;
}

// It is inlined so that each caller compiles it for its own instruction set.
template <bool kBits>
[[gnu::always_inline]] inline void NarrowTable::eliminate() {
  Entry* unused = entries_.data();
  for (unsigned place = top_; place-- > floor_;) {
    Bucket& bucket = buckets_[place];
    const uint64_t scope = bucket.scope | one_bit(place);
    Entry* const table = product<kBits>(bucket, scope, unused);
    const uint32_t half = 1u << (count_bits(scope) - 1);
    if (place < shown_) {
      for (uint32_t i = 0; i < half; ++i) {
        table[i].lanes = Words(Doubles(table[i].lanes) + Doubles(table[half + i].lanes));
      }
    } else {
      // Until a shown variable is taken out, a double is 0 or 1.
      for (uint32_t i = 0; i < half; ++i) table[i].lanes |= table[half + i].lanes;
    }
    ticks += 8 + half / 4;
    if (table == unused) unused += half;
    bucket.result = table;
    bucket.scope = scope ^ one_bit(place);
    Bucket& parent = bucket_of(bucket.scope);
    bucket.next = std::exchange(parent.sources, place);
    parent.scope |= bucket.scope;
  }
  last_ = product<kBits>(buckets_[0], lowest_bits(floor_) ^ lowest_bits(kLanes<kBits>), unused);
}

void NarrowTable::eliminate_portable(bool bits) { bits ? eliminate<true>() : eliminate<false>(); }

#ifdef __x86_64__
[[gnu::target("avx2")]] void NarrowTable::eliminate_avx2(bool bits) {
  bits ? eliminate<true>() : eliminate<false>();
}
#endif

}  // namespace cofactor
