#include "graph/core/graph.hpp"

#include <algorithm>

namespace cofactor {
namespace {

// A chunk may be a file, and a process can map only so many.
constexpr size_t kLeastChunk = 1 << 10, kUsualChunk = 1 << 18, kMostChunk = 1 << 26;

}  // namespace

std::vector<TableWord> Leaf::table() const {
  std::vector<TableWord> table(words());
  for (size_t i = 0; i < table.size(); ++i) table[i] = word(i);
  return table;
}

std::pair<uint32_t, uint64_t> Leaf::find(uint64_t rank) const {
  uint32_t place = 0;
  for (uint64_t rows; rank >= (rows = __builtin_popcountll(word(place).bits)); ++place)
    rank -= rows;
  uint64_t bits = word(place).bits;
  for (; rank > 0; --rank) bits &= bits - 1;
  return {place, bits};
}

Graph::Graph(std::shared_ptr<Arena> arena) : arena_(std::move(arena)), nodes_(arena_) {
  append(Kind::kOr, 0, {}, {}, 0);
  std::fill_n(append(Kind::kAnd, 1, {}, {}, 3), 3, 0);
}

Graph::~Graph() {
  for (Span<uint32_t> chunk : chunks_) arena_->give_back(chunk.begin(), 4 * chunk.size());
}

NodeId Graph::conjunction(Term term, Ids parts) {
  uint64_t solutions = term.free.size() < 64 ? uint64_t(1) << term.free.size() : kMany;
  Scope covered;
  kept_.clear();
  for (NodeId part : parts) {
    if (part == kFalse) return kFalse;
    if (part == kTrue) continue;
    kept_.push_back(part);
    solutions = saturating_product(solutions, count(part));
    covered.add(scope(part));
  }
  const size_t own = term.ones.size() + term.zeros.size() + term.free.size();
  if (own == 0 && kept_.size() <= 1) return kept_.empty() ? kTrue : kept_[0];

  // Small parts turn fastest, so that the odometer can multiply them out once. A part with a
  // single solution never turns: it wraps around to the front.
  const auto slower = [&](NodeId a, NodeId b) { return count(a) - 2 > count(b) - 2; };
  if (kept_.size() == 2) {
    if (slower(kept_[1], kept_[0])) std::swap(kept_[0], kept_[1]);
  } else if (!std::is_sorted(kept_.begin(), kept_.end(), slower)) {
    std::stable_sort(kept_.begin(), kept_.end(), slower);
  }

  const Ids lists[] = {term.ones, term.zeros, term.free};
  for (Ids list : lists) {
    for (Column column : list) covered.add(column);
  }
  uint32_t* at = append(Kind::kAnd, solutions, covered, kept_, 3 + own);
  for (Ids list : lists) *at++ = uint32_t(list.size());
  for (Ids list : lists) at = std::copy(list.begin(), list.end(), at);
  return last();
}

NodeId Graph::disjunction(Ids branches) {
  uint64_t solutions = 0;
  kept_.clear();
  for (NodeId branch : branches) {
    if (branch == kFalse) continue;
    kept_.push_back(branch);
    if (__builtin_add_overflow(solutions, count(branch), &solutions)) solutions = kMany;
  }
  if (kept_.size() <= 1) return kept_.empty() ? kFalse : kept_[0];
  append(Kind::kOr, solutions, scope(kept_[0]), kept_, 0);
  return last();
}

NodeId Graph::leaf(Ids columns, Span<const TableWord> table) {
  uint64_t rows = 0;
  uint32_t words = 0;
  for (const TableWord& word : table) {
    rows += __builtin_popcountll(word.bits);
    words += word.bits != 0;
  }
  if (rows == 0) return kFalse;
  if (columns.empty()) return kTrue;
  Scope covered;
  for (Column column : columns) covered.add(column);
  uint32_t* at = append(Kind::kLeaf, rows, covered, {}, 2 + columns.size() + 3 * size_t(words));
  *at++ = uint32_t(columns.size());
  *at++ = words;
  at = std::copy(columns.begin(), columns.end(), at);
  for (const TableWord& word : table) {
    if (word.bits == 0) continue;
    at[0] = word.index;
    std::memcpy(at + 1, &word.bits, sizeof word.bits);
    at += 3;
  }
  return last();
}

NodeId Graph::recipe(Ids columns, const Natural& count, std::string_view bytes) {
  if (count.is_zero()) return kFalse;
  if (columns.empty()) return kTrue;
  Scope covered;
  for (Column column : columns) covered.add(column);
  const size_t halves = 2 * count.length();
  uint32_t* at = append(Kind::kRecipe, count.is_small() ? count.small() : kMany, covered, {},
                        3 + columns.size() + halves + (bytes.size() + 3) / 4);
  for (size_t size : {columns.size(), halves, bytes.size()}) *at++ = uint32_t(size);
  at = std::copy(columns.begin(), columns.end(), at);
  std::memcpy(at, count.limbs().begin(), 4 * halves);
  std::memcpy(at + halves, bytes.data(), bytes.size());
  has_recipes_ = true;
  return last();
}

NodeId Graph::both(NodeId a, NodeId b) {
  const NodeId parts[] = {a, b};
  return conjunction({}, {parts, 2});
}

NodeId Graph::either(NodeId a, NodeId b) {
  const NodeId branches[] = {a, b};
  return disjunction({branches, 2});
}

NodeId Graph::copy(const Graph& from, NodeId node, Ids children) {
  if (from.kind(node) == Kind::kOr) return disjunction(children);
  if (from.kind(node) == Kind::kAnd) return conjunction(from.term(node), children);
  if (from.kind(node) == Kind::kRecipe) {
    const RecipeNode other = from.recipe(node);
    return recipe(other.columns, other.count(), other.bytes);
  }
  const std::vector<TableWord> table = from.leaf(node).table();
  return leaf(from.leaf(node).columns(), table);
}

uint32_t* Graph::append(Kind kind, uint64_t count, Scope scope, Ids children, size_t extra) {
  require(nodes_.size() < kMaxNodes, "the graph has over two billion nodes");
  require(scope.size >> 32 == 0, "parts of the graph share variables");
  const size_t size = 1 + children.size() + extra;
  if (size > spare_.size()) {
    const size_t usual = std::clamp(numbers_, kLeastChunk, kUsualChunk);
    const size_t chunk = std::max({size, usual, std::min(numbers_ / 16, kMostChunk)});
    spare_ = chunks_.emplace_back(static_cast<uint32_t*>(arena_->take(4 * chunk)), chunk);
  }
  uint32_t* data = spare_.begin();
  spare_ = spare_.from(size);
  numbers_ += size;

  unsigned tallest = kind == Kind::kRecipe ? kTall : 0;
  for (NodeId child : children) tallest = std::max(tallest, height(child) + 1);
  nodes_.push_back(Node{data, count, uint32_t(scope.size), scope.hash, uint32_t(kind),
                        std::min(tallest, kTall)});
  data[0] = uint32_t(children.size());
  return std::copy(children.begin(), children.end(), data + 1);
}

}  // namespace cofactor
