// The order in which a narrow table takes its variables out, and the buckets that follow from it.
#include <algorithm>

#include "search/components/narrow_table.hpp"

namespace cofactor {

// By least degree, hidden variables first.
bool NarrowTable::choose_order(const Problem& problem, unsigned turns, unsigned lanes) {
  constexpr int16_t kGone = 0x7fff;
  for (unsigned v = 0; v < problem.variables; ++v) bags_[v] = one_bit(v);
  for (const Clause& clause : problem.clauses) {
    const uint64_t all = clause.positive | clause.negative;
    for_each_bit(all, [&](unsigned v) { bags_[v] |= all; });
  }
  // The least rank names its variable, so the compiler can seek it with vectors.
  int16_t ranks[kMaxVariables];
  const auto rank = [&](unsigned v) {
    ranks[v] = int16_t(!(problem.hidden >> v & 1) << 13 | count_bits(bags_[v]) << 6 | v);
  };
  std::fill_n(ranks, kMaxVariables, kGone);
  for (unsigned v = 0; v < problem.variables; ++v) rank(v);
  ticks += 20 + 2 * problem.clauses.size() + problem.variables;

  uint64_t least_vectors = 0;
  for (unsigned turn = 0; turn < turns; ++turn) {
    int16_t least = kGone;
    for (int16_t other : ranks) least = std::min(least, other);
    const unsigned v = least % kMaxVariables, width = count_bits(bags_[v]);
    ticks += 5 + width / 2;
    least_vectors += one_bit(std::min(width, 40u)) >> lanes;
    if (least_vectors > problem.most_vectors) return false;
    taken_[turn] = uint8_t(v);
    place_of_[v] = uint8_t(top_ - 1 - turn);
    ranks[v] = kGone;
    for_each_bit(bags_[v] ^ one_bit(v), [&](unsigned u) {
      bags_[u] = (bags_[u] | bags_[v]) ^ one_bit(v);
      rank(u);
    });
  }
  place_the_rest(problem, turns);
  vectors_ = vectors_needed(problem, turns, lanes);
  return vectors_ <= problem.most_vectors;
}

// Of the variables that stay, those in the largest bags get the lanes.
void NarrowTable::place_the_rest(const Problem& problem, unsigned turns) {
  uint64_t rest = lowest_bits(problem.variables), uses[kMaxVariables];
  for (unsigned turn = 0; turn < turns; ++turn) rest ^= one_bit(taken_[turn]);
  unsigned size = 0;
  for_each_bit(rest, [&](unsigned v) {
    uint64_t use = 0;
    for (unsigned turn = 0; turn < turns; ++turn) {
      use += (bags_[taken_[turn]] >> v & 1) << count_bits(bags_[taken_[turn]]);
    }
    uses[size++] = use * kMaxVariables + v;
  });
  std::sort(uses, uses + size);
  for (unsigned i = 0; i < size; ++i) place_of_[uses[i] % kMaxVariables] = uint8_t(size - 1 - i);
  ticks += size * turns / 4;
}

uint64_t NarrowTable::vectors_needed(const Problem& problem, unsigned turns, unsigned lanes) const {
  uint64_t above_lanes = 0, vectors = one_bit(floor_ - lanes);
  for (unsigned v = 0; v < problem.variables; ++v)
    above_lanes |= uint64_t(place_of_[v] >= lanes) << v;
  for (unsigned turn = 0; turn < turns; ++turn) {
    vectors += one_bit(count_bits(bags_[taken_[turn]] & above_lanes));
  }
  return vectors;
}

// A clause goes to its highest place.
void NarrowTable::fill_buckets(const Problem& problem, unsigned lanes) {
  const auto placed = [&](uint64_t variables) {
    uint64_t places = 0;
    for_each_bit(variables, [&](unsigned v) { places |= one_bit(place_of_[v]); });
    return places;
  };
  std::fill_n(buckets_, top_, Bucket{kNone, kNone, kNone, 0, 0, 0});
  placed_.clear();
  for (const Clause& given : problem.clauses) {
    const Clause clause{placed(given.positive), placed(given.negative)};
    const uint64_t scope = (clause.positive | clause.negative) & ~lowest_bits(lanes);
    Bucket& bucket = bucket_of(scope);
    placed_.push_back({clause, bucket.clauses});
    bucket.clauses = uint32_t(placed_.size() - 1);
    bucket.scope |= scope;
  }
  ticks += 4 * problem.clauses.size();
}

}  // namespace cofactor
