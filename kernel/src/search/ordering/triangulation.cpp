#include "search/ordering/triangulation.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "search/cache/key.hpp"

namespace cofactor {
namespace {

// A matrix for a small graph, else a hash set: a hub's neighbours are too many to scan.
class Edges {
 public:
  explicit Edges(Vertex size) : stride_(size <= kMatrixVertices ? size / 64 + 1 : 0) {
    size_t slots = 1;
    while (slots < 2 * size_t(size)) slots *= 2;
    slots_.resize(stride_ ? stride_ * size : slots);
  }

  uint64_t ticks_per_lookup() const { return stride_ ? 1 : 8; }

  bool has(Vertex a, Vertex b) const {
    if (stride_) return slots_[a * stride_ + b / 64] >> b % 64 & 1;
    return slots_[slot_of(code(a, b))] != 0;
  }

  void add(Vertex a, Vertex b) {
    if (stride_) {
      slots_[a * stride_ + b / 64] |= uint64_t(1) << b % 64;
      slots_[b * stride_ + a / 64] |= uint64_t(1) << a % 64;
      return;
    }
    if (++size_ > slots_.size() / 2) {
      for (uint64_t edge : std::exchange(slots_, std::vector<uint64_t>(2 * slots_.size()))) {
        if (edge) slots_[slot_of(edge)] = edge;
      }
    }
    slots_[slot_of(code(a, b))] = code(a, b);
  }

 private:
  static constexpr Vertex kMatrixVertices = 4096;

  static uint64_t code(Vertex a, Vertex b) {
    return uint64_t(std::max(a, b)) << 32 | std::min(a, b);
  }

  size_t slot_of(uint64_t edge) const {
    size_t slot = mix(edge) & (slots_.size() - 1);
    while (slots_[slot] && slots_[slot] != edge) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  const size_t stride_;
  size_t size_ = 0;
  std::vector<uint64_t> slots_;
};

class Eliminator {
 public:
  Eliminator(const PrimalGraph& graph, bool track_fill, Effort& effort)
      : fill(graph.size),
        degree(graph.size),
        gone(graph.size),
        edges_(graph.size),
        neighbours_(graph.size),
        is_changed_(graph.size),
        track_fill_(track_fill),
        effort_(effort) {
    for (uint32_t i = 0; i < graph.cliques.size() && effort.is_left(); ++i)
      connect(graph.cliques[i]);
  }

  void eliminate(Vertex v) {
    const std::vector<Vertex> bag = living_neighbours(v);
    connect(bag);
    gone[v] = true;
    for (Vertex u : bag) {
      fill[u] -= degree[u]-- - degree[v];
      touch(u);
    }
    result_.add(v, bag);
  }

  // The vertices whose fill or degree has changed since the last call.
  std::vector<Vertex> take_changed() {
    for (Vertex v : changed_) is_changed_[v] = false;
    return std::exchange(changed_, {});
  }

  Triangulation finish() {
    for (Vertex v = 0; v < gone.size(); ++v) {
      if (!gone[v]) result_.core.push_back(v);
    }
    result_.account(result_.core.size());
    return std::move(result_);
  }

  std::vector<int64_t> fill;  // pairs of neighbours that are not adjacent
  std::vector<int64_t> degree;
  std::vector<bool> gone;

 private:
  std::vector<Vertex>& living_neighbours(Vertex v) {
    std::vector<Vertex>& list = neighbours_[v];
    if (int64_t(list.size()) > degree[v]) {
      list.erase(std::remove_if(list.begin(), list.end(), [&](Vertex u) { return gone[u]; }),
                 list.end());
    }
    return list;
  }

  void touch(Vertex v) {
    if (!std::exchange(is_changed_[v], 1)) changed_.push_back(v);
  }

  void connect(Span<const Vertex> clique) {
    effort_.spend(10 + clique.size() * clique.size() / 2 * edges_.ticks_per_lookup());
    for (size_t i = 0; i < clique.size(); ++i) {
      for (Vertex other : clique.first(i)) {
        if (!edges_.has(clique[i], other)) add_edge(clique[i], other);
      }
    }
  }

  void add_edge(Vertex a, Vertex b) {
    if (track_fill_) {
      if (degree[a] > degree[b]) std::swap(a, b);
      int64_t common = 0;
      for (Vertex u : living_neighbours(a)) {
        if (!edges_.has(b, u)) continue;
        ++common;
        --fill[u];
        touch(u);
      }
      fill[a] += degree[a] - common;
      fill[b] += degree[b] - common;
      effort_.spend(degree[a] * edges_.ticks_per_lookup());
    }
    effort_.spend(5);
    edges_.add(a, b);
    neighbours_[a].push_back(b);
    neighbours_[b].push_back(a);
    ++degree[a];
    ++degree[b];
  }

  Edges edges_;
  std::vector<std::vector<Vertex>> neighbours_;
  std::vector<Vertex> changed_;
  std::vector<uint8_t> is_changed_;
  const bool track_fill_;
  Effort& effort_;
  Triangulation result_;
};

// Lowest first. Most entries are there from the start, and are sorted once: as a heap, millions of
// them would miss the processor's cache at every step.
template <class Rank>
class Queue {
 public:
  explicit Queue(std::vector<Rank> ranks) : first_(std::move(ranks)) {
    std::sort(first_.begin(), first_.end());
  }

  bool empty() const { return next_ == first_.size() && later_.empty(); }
  void push(const Rank& rank) { later_.push(rank); }

  Rank pop() {
    if (later_.empty() || (next_ < first_.size() && first_[next_] < later_.top())) {
      return first_[next_++];
    }
    const Rank lowest = later_.top();
    later_.pop();
    return lowest;
  }

 private:
  std::vector<Rank> first_;
  size_t next_ = 0;
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> later_;
};

}  // namespace

Triangulation by_min_fill(const PrimalGraph& graph, uint64_t seed, uint32_t widest,
                          Effort& effort) {
  Eliminator state(graph, true, effort);
  using Rank = std::tuple<bool, int64_t, uint32_t, Vertex>;
  const auto rank_of = [&](Vertex v) {
    const uint32_t tie = seed ? uint32_t(mix(seed << 32 | v)) : uint32_t(state.degree[v]);
    return Rank(!graph.early[v], state.fill[v], tie, v);
  };
  std::vector<Rank> ranks(graph.size - graph.staying);
  for (Vertex v = 0; v < ranks.size(); ++v) ranks[v] = rank_of(v);
  Queue queue(std::move(ranks));
  state.take_changed();

  while (!queue.empty() && effort.is_left()) {
    const Rank best = queue.pop();
    const Vertex v = std::get<3>(best);
    effort.spend(20);
    if (state.gone[v] || best != rank_of(v)) continue;
    if (state.degree[v] >= widest) break;
    state.eliminate(v);
    for (Vertex u : state.take_changed()) {
      if (!state.gone[u] && u < graph.size - graph.staying) queue.push(rank_of(u));
    }
  }
  return state.finish();
}

Triangulation by_order(const PrimalGraph& graph, Span<const Vertex> order, uint32_t widest,
                       Effort& effort) {
  Eliminator state(graph, false, effort);
  for (Vertex v : order) {
    if (state.degree[v] >= widest || !effort.is_left()) break;
    state.eliminate(v);
  }
  return state.finish();
}

}  // namespace cofactor
