#include "search/diagrams/diagrams.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "search/cache/key.hpp"

namespace cofactor {
namespace {

constexpr Diagrams::Id kNoNode = ~Diagrams::Id(0);

uint64_t hash_of(uint32_t a, uint32_t b, uint32_t c) {
  return (a * 0x9e3779b97f4a7c15 + b * 0xbf58476d1ce4e5b9 + c * 0x94d049bb133111eb) >> 32;
}

size_t bytes_of_value(const Natural& value) { return sizeof(Natural) + 8 * value.limbs().size(); }

}  // namespace

Diagrams::Diagrams(Level levels, size_t most_bytes, Arithmetic& arithmetic, Effort& effort)
    : levels_(levels),
      most_bytes_(most_bytes),
      arithmetic_(arithmetic),
      effort_(effort),
      bound_above_(levels + 1),
      is_bound_(levels + 1) {
  rebuild_tables();
  leaf(0);
  leaf(1);
}

inline Diagrams::Id& Diagrams::chain_of(const Node& node) {
  const Id low = node.level == levels_ ? 0 : node.low;
  return chains_[hash_of(node.level, low, node.high) & (chains_.size() - 1)];
}

inline Diagrams::Memo& Diagrams::memo_of(uint32_t operation, Id f, Id g) {
  return memos_[hash_of(operation, f, g) & (memos_.size() - 1)];
}

void Diagrams::rebuild_tables() {
  size_t slots = 1024;
  while (slots < 2 * nodes_.size()) slots *= 2;
  chains_.assign(slots, kNoNode);
  for (Id id = 0; id < nodes_.size(); ++id) {
    nodes_[id].next = std::exchange(chain_of(nodes_[id]), id);
  }
  for (const Memo& memo : std::exchange(memos_, HugeVector<Memo>(slots / 2))) {
    if (memo.operation != kNone) memo_of(memo.operation, memo.f, memo.g) = memo;
  }
  effort_.spend(slots);
}

size_t Diagrams::bytes() const {
  return (3 * sizeof(Node) + 2 * sizeof(Id) + 2 * sizeof(Memo)) * nodes_.size() + 2 * value_bytes_;
}

Diagrams::Id Diagrams::append(const Node& node) {
  const bool is_full = bytes() > most_bytes_;
  if (nodes_.size() > kOne && (is_full || nodes_.size() >= kNoNode / 2)) throw std::bad_alloc();
  if (nodes_.size() == chains_.size()) rebuild_tables();
  const Id id = Id(nodes_.size());
  nodes_.push_back(node);
  nodes_[id].next = std::exchange(chain_of(node), id);
  return id;
}

inline Diagrams::Id Diagrams::node(Level level, Id low, Id high) {
  if (low == high) return low;
  ASSERT(level < nodes_[low].level && level < nodes_[high].level);
  const Node wanted{level, low, high, kNoNode};
  for (Id id = chain_of(wanted); id != kNoNode; id = nodes_[id].next) {
    if (nodes_[id].low == low && nodes_[id].high == high && nodes_[id].level == level) return id;
  }
  return append(wanted);
}

Diagrams::Id Diagrams::leaf(Natural value) {
  uint64_t hash = 0;
  for (uint64_t limb : value.limbs()) hash = mix(hash ^ limb);
  effort_.spend(5 + 2 * value.limbs().size());
  const Node wanted{levels_, Id(values_.size()), Id(hash), kNoNode};
  for (Id id = chain_of(wanted); id != kNoNode; id = nodes_[id].next) {
    if (nodes_[id].high == wanted.high && is_constant(id) && this->value(id) == value) return id;
  }
  const Id id = append(wanted);
  value_bytes_ += bytes_of_value(value);
  values_.push_back(std::move(value));
  return id;
}

Diagrams::Id Diagrams::clause(Span<const Lit> literals) {
  Id rest = kZero;
  for (size_t i = literals.size(); i-- > 0;) {
    const Lit lit = literals[i];
    rest = is_negative(lit) ? node(var_of(lit), kOne, rest) : node(var_of(lit), rest, kOne);
  }
  return rest;
}

// A step mostly waits for memory, and so longer in large tables.
inline void Diagrams::pay() {
  effort_.spend(nodes_.size() < 1 << 18 ? 16 : 48);
  if (!effort_.is_left()) throw OutOfEffort();
}

template <Diagrams::Operation kOperation>
Diagrams::Id Diagrams::apply(Id f, Id g) {
  if (f > g) std::swap(f, g);
  if (f == kZero) return kOperation == kMultiply ? kZero : g;
  if (f == kOne && kOperation != kAdd) return kOperation == kMultiply ? g : kOne;
  if (f == g && kOperation == kOr) return f;
  if (const Memo& memo = memo_of(kOperation, f, g);
      memo.f == f && memo.g == g && memo.operation == kOperation) {
    return memo.result;
  }
  pay();
  const Node a = nodes_[f], b = nodes_[g];
  const Level top = std::min(a.level, b.level);
  Id result;
  if (top == levels_) {
    ASSERT(kOperation != kOr);
    result = leaf(kOperation == kAdd ? arithmetic_.sum(value(f), value(g))
                                     : arithmetic_.product(value(f), value(g)));
  } else {
    const Id low = apply<kOperation>(a.level == top ? a.low : f, b.level == top ? b.low : g);
    const Id high = apply<kOperation>(a.level == top ? a.high : f, b.level == top ? b.high : g);
    result = node(top, low, high);
  }
  memo_of(kOperation, f, g) = {kOperation, f, g, result};
  return result;
}

Diagrams::Id Diagrams::multiply(Id f, Id g) { return apply<kMultiply>(f, g); }

inline Diagrams::Id Diagrams::weighted_sum(Id low, Id high, uint32_t bound) {
  const auto [if_false, if_true] = weights_[bound];
  if (if_false == kOne) return apply<kAdd>(low, high);
  low = multiply(low, if_false);
  return apply<kAdd>(low, multiply(high, if_true));
}

// Takes out all bound levels but the first `bound_above`, which lie above both operands.
template <Diagrams::Operation kJoin>
Diagrams::Id Diagrams::abstract(Id f, Id g, uint32_t bound_above) {
  if (f > g) std::swap(f, g);
  if (f == kZero) return kZero;
  const Node a = nodes_[f], b = nodes_[g];
  const Level top = std::min(a.level, b.level);
  Id result;
  if (bound_above_[top] == bound_above_[levels_]) {
    result = multiply(f, g);
  } else if (const Memo& memo = memo_of(abstraction_, f, g);
             memo.f == f && memo.g == g && memo.operation == abstraction_) {
    result = memo.result;
  } else {
    pay();
    const uint32_t above = bound_above_[top] + is_bound_[top];
    result = abstract<kJoin>(a.level == top ? a.low : f, b.level == top ? b.low : g, above);
    if (kJoin != kOr || !is_bound_[top] || result != kOne) {
      const Id high =
          abstract<kJoin>(a.level == top ? a.high : f, b.level == top ? b.high : g, above);
      result = !is_bound_[top] ? node(top, result, high)
               : kJoin == kOr  ? apply<kOr>(result, high)
                               : weighted_sum(result, high, bound_above_[top]);
    }
    memo_of(abstraction_, f, g) = {abstraction_, f, g, result};
  }
  // Neither operand depends on the bound levels that were skipped, so each is free in the sum.
  const uint32_t skipped = bound_above_[top] - bound_above;
  if (kJoin == kOr || skipped == 0 || result == kZero) return result;
  return multiply(result, leaf(arithmetic_.of_free(bound_.from(bound_above).first(skipped))));
}

void Diagrams::bind(const Abstraction& abstraction) {
  const auto& [number, support, bound] = abstraction;
  abstraction_ = kFirstAbstraction + number;
  uint32_t above = 0;
  for (Level level : support) {
    bound_above_[level] = above;
    above += is_bound_[level] = above < bound.size() && bound[above] == level;
  }
  ASSERT(above == bound.size());
  bound_above_[levels_] = above;
}

Diagrams::Id Diagrams::sum_of_product(Id f, Id g, const Abstraction& abstraction) {
  bind(abstraction);
  bound_ = abstraction.bound;
  weights_.assign(bound_.size(), {kOne, kOne});
  for (size_t i = 0; i < bound_.size(); ++i) {
    if (!arithmetic_.has_weights(bound_[i])) continue;
    for (bool value : {false, true})
      weights_[i][value] = leaf(arithmetic_.of_literal(bound_[i], value));
  }
  return abstract<kAdd>(f, g, 0);
}

Diagrams::Id Diagrams::exists_in_product(Id f, Id g, const Abstraction& abstraction) {
  bind(abstraction);
  return abstract<kOr>(f, g, 0);
}

// A node's children have lower ids, so one pass down marks and one pass up moves.
void Diagrams::keep_only(const std::vector<Id*>& roots) {
  std::vector<Id> moved(nodes_.size(), kNoNode);
  moved[kZero] = moved[kOne] = 0;
  for (const Id* root : roots) moved[*root] = 0;
  for (Id id = Id(nodes_.size()); id-- > 0;) {
    if (moved[id] != kNoNode && !is_constant(id))
      moved[nodes_[id].low] = moved[nodes_[id].high] = 0;
  }
  HugeVector<Natural> values;
  value_bytes_ = 0;
  Id kept = 0;
  for (Id id = 0; id < nodes_.size(); ++id) {
    if (moved[id] == kNoNode) continue;
    Node node = nodes_[id];
    if (is_constant(id)) {
      values.push_back(std::move(values_[std::exchange(node.low, Id(values.size()))]));
      value_bytes_ += bytes_of_value(values.back());
    } else {
      node.low = moved[node.low], node.high = moved[node.high];
    }
    nodes_[moved[id] = kept++] = node;
  }
  effort_.spend(nodes_.size());
  nodes_.resize(kept);
  values_ = std::move(values);
  for (Id* root : roots) *root = moved[*root];
  memos_.clear();
  rebuild_tables();
}

}  // namespace cofactor
