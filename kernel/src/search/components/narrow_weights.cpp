#include "search/components/narrow_weights.hpp"

#include <cmath>

#include "base/weights/packed.hpp"

namespace cofactor {
namespace {

// Doubles end at 2^-1022, and the lower of a pair needs 106 bits more.
constexpr int64_t kWidestRange = 900;
// At most 64 sums and 130 products lead to an entry, and each weight has lost its last 22 bits.
// That is less than 2^-90 of it, in the fast numbers' roundings of 2^-124.
constexpr uint64_t kRoundings = uint64_t(1) << 34;

// The power of 2 just above a weight that is not 0.
int64_t size_of(const Float& weight) { return weight.exponent() + 128; }

NarrowTable::Weight as_doubles(const Float& weight, int64_t exponent) {
  const int shift = int(std::max(size_of(weight) - exponent, -2 * kWidestRange));
  const auto part = [&](int above) {
    return std::ldexp(double(uint64_t(weight.bits() << above >> 75)), shift - above - 53);
  };
  return weight.is_zero() ? NarrowTable::Weight{0, 0} : NarrowTable::Weight{part(0), part(53)};
}

Float as_float(NarrowTable::Weight weight, int64_t exponent) {
  if (weight.high == 0) return {};
  const int shift = 125 - std::ilogb(weight.high);
  const Wide low = Wide(std::ldexp(std::abs(weight.low), shift));
  const Wide bits = Wide(std::ldexp(weight.high, shift)) + (weight.low < 0 ? -low : low);
  return Float::near(bits, exponent - shift, kRoundings);
}

}  // namespace

NarrowWeights::NarrowWeights(const Plan& plan) : scaled_(plan.size()) {
  const WeightTable<Float> table(*plan.weights);
  for (Var v = 0; v < plan.size(); ++v) {
    const Var external = plan.variables[v].external;
    if (!table.has(external)) continue;
    int64_t least = INT64_MAX, most = 0;
    for (bool value : {false, true}) {
      if (const Float& weight = table.of(external, value); !weight.is_zero()) {
        least = std::min(least, size_of(weight)), most = std::max(most, size_of(weight));
      }
    }
    scaled_[v].exponent = most;
    scaled_[v].range = 1 + most - std::min(least, most);
    for (bool value : {false, true}) {
      scaled_[v].sides[value] = as_doubles(table.of(external, value), most);
    }
  }
}

bool NarrowWeights::are_in_range(Span<const Var> variables) const {
  int64_t range = 0;
  for (Var v : variables) range += scaled_[v].range;
  return range <= kWidestRange;
}

Natural NarrowWeights::weigh(NarrowTable& table, const NarrowTable::Problem& problem,
                             Span<const Var> variables, uint64_t count) {
  int64_t exponent = 0, range = 0;
  for (unsigned i = 0; i < variables.size(); ++i) {
    const Scaled& scaled = scaled_[variables[i]];
    table.set_weights(i, scaled.sides);
    exponent += scaled.exponent, range += scaled.range;
  }
  if (range == 0 || count == 0) return count;
  Weighed<Float> both{count, {}};
  for (const NarrowTable::Weight& part : table.weigh(problem))
    both.weight += as_float(part, exponent);
  return both.pack(words_);
}

}  // namespace cofactor
