// The pairs of nodes that a level's assignments lead to form a trellis, and the forward-backward
// algorithm sums its paths.
#include "search/diagrams/marginals.hpp"

#include "search/cache/key.hpp"

namespace cofactor {
namespace {

constexpr uint32_t kDeadEnd = ~uint32_t(0);

// The pairs of one level, numbered as they come.
class Pairs {
 public:
  explicit Pairs(size_t most) {
    size_t slots = 4;
    while (slots < most + most / 2) slots *= 2;
    slots_.assign(slots, kDeadEnd);
  }

  uint32_t number(Diagrams::Id f, Diagrams::Id g) {
    if (f == Diagrams::kZero || g == Diagrams::kZero) return kDeadEnd;
    for (size_t at = mix(uint64_t(f) << 32 | g);; ++at) {
      uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == kDeadEnd) slot = uint32_t(all.size()), all.emplace_back(f, g);
      if (all[slot] == std::pair(f, g)) return slot;
    }
  }

  std::vector<std::pair<Diagrams::Id, Diagrams::Id>> all;

 private:
  std::vector<uint32_t> slots_;
};

struct Layer {
  std::vector<std::array<uint32_t, 2>> next;  // by pair and value
  std::vector<Natural> before;                // the sum of the paths to each pair
};

}  // namespace

std::vector<Sides> marginals_of_product(const Diagrams& diagrams, Diagrams::Id f, Diagrams::Id g,
                                        Span<const Diagrams::Level> levels,
                                        const Arithmetic& arithmetic, Effort& effort) {
  const auto add = [&](Natural& sum, const Natural& more) {
    sum = arithmetic.sum(std::move(sum), more);
  };
  const auto weighed = [&](size_t i, bool value, Natural number) {
    if (!arithmetic.has_weights(levels[i])) return number;
    return arithmetic.product(std::move(number), arithmetic.of_literal(levels[i], value));
  };
  const auto pay = [&](size_t pairs) { effort.spend(30 * pairs), effort.is_left(); };

  Pairs pairs(1);
  pairs.number(f, g);
  std::vector<Layer> layers(levels.size() + 1);
  layers[0].before.assign(pairs.all.size(), 1);
  for (size_t i = 0; i < levels.size(); ++i) {
    Pairs below(2 * pairs.all.size());
    for (size_t k = 0; k < pairs.all.size(); ++k) {
      auto& next = layers[i].next.emplace_back();
      for (const bool value : {false, true}) {
        next[value] = below.number(diagrams.cofactor(pairs.all[k].first, levels[i], value),
                                   diagrams.cofactor(pairs.all[k].second, levels[i], value));
        if (next[value] == kDeadEnd) continue;
        if (next[value] == layers[i + 1].before.size()) layers[i + 1].before.emplace_back();
        add(layers[i + 1].before[next[value]], weighed(i, value, layers[i].before[k]));
      }
    }
    pairs = std::move(below);
    pay(pairs.all.size());
  }

  std::vector<Natural> after;
  for (const auto& [a, b] : pairs.all) {
    after.push_back(arithmetic.product(diagrams.value(a), diagrams.value(b)));
  }
  std::vector<Sides> totals(levels.size());
  for (size_t i = levels.size(); i-- > 0; layers.pop_back()) {
    std::vector<Natural> above(layers[i].next.size());
    for (size_t k = 0; k < above.size(); ++k) {
      for (const bool value : {false, true}) {
        if (layers[i].next[k][value] == kDeadEnd) continue;
        Natural rest = weighed(i, value, after[layers[i].next[k][value]]);
        add(above[k], rest);
        add(totals[i][value], arithmetic.product(std::move(rest), layers[i].before[k]));
      }
    }
    after = std::move(above);
    pay(after.size());
  }
  return totals;
}

}  // namespace cofactor
