#include "search/records/builder.hpp"

#include <limits>

namespace cofactor {
namespace {

const Span<const uint32_t> kNothing;

bool any_open(Span<const Value> values) {
  return std::any_of(values.begin(), values.end(), [](const Value& v) { return v.is_open(); });
}

Natural finished_product(Span<const Value> parts) {
  constexpr size_t kFewParts = 8;
  Natural product = 1;
  std::vector<Natural> factors;
  for (const Value& part : parts) {
    if (part.is_open()) continue;
    if (parts.size() > kFewParts && !product.is_small()) {
      factors.push_back(std::exchange(product, 1));
    }
    product *= part.count;
  }
  if (!factors.empty()) product *= Natural::product(std::move(factors));
  return product;
}

}  // namespace

Builder::Builder(bool keeps_trace, const std::optional<Weights>& weights)
    : keeps_trace_(keeps_trace), weigher_(weights ? Weigher::of(*weights) : nullptr) {
  require(!keeps_trace || !weights, "only a count can be weighted");
}

Value Builder::conjunction(Span<const Lit> literals, Span<const Var> free,
                           Span<const Value> parts) {
  Value result{weigher_ ? weigher_->product(literals, free, parts) : finished_product(parts)};
  if (result.count.is_zero()) return {};
  if (!weigher_) result.count <<= free.size();
  if (any_open(parts)) result.open = tally_over(Kind::kAnd, parts, std::exchange(result.count, 0));
  if (!keeps_trace_) return result;

  children_.clear();
  for (const Value& part : parts) {
    if (part.node != kTrue) children_.push_back(part.node);
  }
  if (literals.empty() && free.empty() && children_.size() <= 1) {
    result.node = children_.empty() ? kTrue : children_[0];
    return result;
  }
  result.node = begin_node(Kind::kAnd);
  nodes_.list(literals);
  nodes_.list(free);
  nodes_.list(children_);
  return result;
}

Value Builder::any_of(Span<const Value> branches) {
  for (const Value& branch : branches) {
    if (!branch.count.is_zero()) return Value::truth();
  }
  return alternatives(Kind::kAny, branches);
}

Value Builder::alternatives(Kind kind, Span<const Value> branches) {
  Value result;
  if (weigher_) {
    result.count = weigher_->sum(branches);
  } else {
    for (const Value& branch : branches) result.count += branch.count;
  }
  if (any_open(branches)) result.open = tally_over(kind, branches, std::exchange(result.count, 0));
  if (!keeps_trace_ || result.is_false()) return result;

  children_.clear();
  for (const Value& branch : branches) {
    if (!branch.is_false()) children_.push_back(branch.node);
  }
  if (children_.size() == 1) {
    result.node = children_[0];
  } else {
    result.node = begin_node(kind);
    nodes_.list(children_);
  }
  return result;
}

Value Builder::leaf(Span<const Var> variables, Span<const TableWord> table) {
  if (table.empty()) return {};
  if (variables.empty()) return Value::truth();
  uint64_t rows = 0;
  for (const TableWord& word : table) rows += __builtin_popcountll(word.bits);
  if (!keeps_trace_) return {weigher_ ? weigher_->table(variables, table, rows) : rows};
  leaves_.list(variables);
  leaves_.number(table.size());
  for (const TableWord& word : table) {
    leaves_.number(word.index);
    leaves_.word(word.bits);
  }
  return {rows, begin_node(Kind::kLeaf)};
}

Value Builder::recipe(Span<const Var> variables, const Natural& count, std::string_view bytes) {
  if (count.is_zero()) return {};
  leaves_.list(variables);
  leaves_.natural(count);
  leaves_.text(bytes);
  return {count, begin_node(Kind::kRecipe)};
}

void Builder::completion(std::string_view bytes) {
  nodes_.number(uint64_t(Kind::kCompletion));
  nodes_.text(bytes);
}

Value Builder::hole(const std::string& key, std::string payload,
                    const std::optional<std::vector<Lit>>& seed) {
  const auto [entry, is_new] = hole_of_key_.emplace(key, int(holes_.size()));
  if (is_new) holes_.push_back({key, std::move(payload), 0});
  const int index = entry->second;

  Value result;
  result.open = begin_tally(Kind::kHole, {{}, {}, index});
  tally_.number(index);
  tally_.number(seed.has_value());
  tally_.list(kNothing);
  if (!keeps_trace_) return result;
  result.node = begin_node(Kind::kHole);
  nodes_.number(index);
  nodes_.number(seed.has_value());
  nodes_.list(seed ? Span<const Lit>(*seed) : kNothing);
  return result;
}

void Builder::set_share(const Value& open, const Value& branch, double share) {
  Estimate& estimate = estimates_[open.open - kFirstNode];
  for (size_t i = 0; i < estimate.children.size(); ++i) {
    if (estimate.children[i] == branch.open) estimate.fractions[i] = share;
  }
}

Piece Builder::finish(const Value& root) {
  // The tally's root must be its last node.
  spread_shares(root.is_open() ? tally_over(Kind::kOr, {&root, 1}, 0) : tally_number(root.count));
  Piece piece{first_,         next_,         keeps_trace_ ? root.node : kFalse, nodes_.take(),
              leaves_.take(), tally_.take(), std::exchange(holes_, {})};
  first_ = next_;
  estimates_.clear();
  hole_of_key_.clear();
  return piece;
}

NodeId Builder::begin_node(Kind kind) {
  if (next_ == std::numeric_limits<NodeId>::max()) {
    throw std::overflow_error("the graph has over four billion nodes");
  }
  nodes_.number(uint64_t(kind));
  return next_++;
}

NodeId Builder::begin_tally(Kind kind, Estimate estimate) {
  if (weigher_ && estimates_.empty()) {
    tally_.number(uint64_t(Kind::kWeighted));
    tally_.number(weigher_->precision());
  }
  tally_.number(uint64_t(kind));
  estimates_.push_back(std::move(estimate));
  return NodeId(kFirstNode + estimates_.size() - 1);
}

NodeId Builder::tally_number(const Natural& count) {
  const NodeId node = begin_tally(Kind::kNumber, {});
  tally_.natural(count);
  return node;
}

// A tally node over the open values and one number for all the others.
NodeId Builder::tally_over(Kind kind, Span<const Value> values, const Natural& finished) {
  Estimate estimate;
  for (const Value& value : values) {
    if (value.is_open()) estimate.children.push_back(value.open);
  }
  // A finished branch was real work, while a finished part beside open ones is mostly a tiny one.
  const size_t ways = kind == Kind::kAnd ? estimate.children.size() : values.size();
  estimate.fractions.assign(estimate.children.size(), 1.0 / double(ways));
  std::vector<NodeId> children = estimate.children;
  if (!finished.is_zero()) children.push_back(tally_number(finished));

  const NodeId node = begin_tally(kind, std::move(estimate));
  if (kind == Kind::kAnd) {
    tally_.list(kNothing);
    tally_.list(kNothing);
  }
  tally_.list(children);
  return node;
}

void Builder::spread_shares(NodeId root) {
  std::vector<double> shares(root + 1);
  shares[root] = 1;
  for (NodeId node = root; node >= kFirstNode; --node) {
    const Estimate& estimate = estimates_[node - kFirstNode];
    if (estimate.hole >= 0) holes_[estimate.hole].share += shares[node];
    for (size_t i = 0; i < estimate.children.size(); ++i) {
      shares[estimate.children[i]] += shares[node] * estimate.fractions[i];
    }
  }
}

}  // namespace cofactor
