#include "search/ordering/narrowing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "search/cache/key.hpp"
#include "search/ordering/separators.hpp"

namespace cofactor {
namespace {

constexpr Vertex kNoVertex = ~Vertex(0);

// The graph on these vertices, each numbered by its place among them.
PrimalGraph induced(const PrimalGraph& graph, const std::vector<Vertex>& vertices) {
  std::vector<Vertex> place(graph.size, kNoVertex), clique;
  for (Vertex i = 0; i < vertices.size(); ++i) place[vertices[i]] = i;
  PrimalGraph part{Vertex(vertices.size()), {}, {}};
  for (uint32_t i = 0; i < graph.cliques.size(); ++i) {
    clique.clear();
    for (Vertex v : graph.cliques[i]) {
      if (place[v] != kNoVertex) clique.push_back(place[v]);
    }
    if (clique.size() > 1) part.cliques.add(clique);
  }
  return part;
}

// Cuts the largest part so many times, and makes a clique of each separator.
PrimalGraph dissected(PrimalGraph graph, uint32_t cuts, uint64_t seed, uint32_t width,
                      Effort& effort) {
  std::vector<std::vector<Vertex>> parts(1, std::vector<Vertex>(graph.size));
  std::iota(parts[0].begin(), parts[0].end(), 0);
  for (; cuts > 0; --cuts) {
    const auto is_smaller = [](const auto& a, const auto& b) { return a.size() < b.size(); };
    std::vector<Vertex>& part = *std::max_element(parts.begin(), parts.end(), is_smaller);
    effort.spend(4 * graph.cliques.total());
    auto [separator, side] = separate(induced(graph, part), seed + cuts, width, effort);
    if (side.empty()) continue;
    for (Vertex& v : separator) v = part[v];
    for (Vertex& v : side) v = std::exchange(part[v], kNoVertex);
    part.erase(std::remove(part.begin(), part.end(), kNoVertex), part.end());
    side.insert(side.end(), separator.begin(), separator.end());
    parts.push_back(std::move(side));
    graph.cliques.add(separator);
  }
  return graph;
}

class Narrowing {
 public:
  Narrowing(const PrimalGraph& graph, const Triangulation& triangulation, Effort& effort)
      : graph_(graph),
        cliques_of_(graph.cliques_of_vertices()),
        effort_(effort),
        order_(triangulation.order),
        bags_(graph.size),
        places_(graph.size),
        parents_(graph.size),
        local_(graph.size, kNoVertex),
        random_(effort.spent()) {
    for (uint32_t i = 0; i < order_.size(); ++i) {
      bags_[order_[i]].assign(triangulation.bags[i].begin(), triangulation.bags[i].end());
    }
    link_tree();
  }

  Triangulation run(uint64_t patience, uint64_t reward) {
    effort_.extend(reward);
    uint64_t halved_at = effort_.spent();
    double goal = cost_ / 2;
    while (effort_.spent() - halved_at < patience && is_worth_more(cost_, effort_)) {
      const Vertex wide = wide_[below(wide_.size())];
      const double doublings = effort_.tuning.narrowing_doublings * double(below(256)) / 256;
      retriangulate(region_around(wide, size_t(2 * bags_[wide].size() * std::exp2(doublings))));
      for (; cost_ <= goal; goal /= 2) effort_.extend(reward), halved_at = effort_.spent();
    }
    Triangulation result;
    for (Vertex v : order_) result.add(v, bags_[v]);
    return result;
  }

 private:
  uint64_t below(uint64_t end) { return mix(++random_) % end; }

  // A bag's parent is that of its first vertex to be eliminated.
  void link_tree() {
    for (uint32_t i = 0; i < order_.size(); ++i) places_[order_[i]] = i;
    size_t width = 0;
    cost_ = 0;
    for (Vertex v : order_) {
      const auto is_earlier = [&](Vertex a, Vertex b) { return places_[a] < places_[b]; };
      const std::vector<Vertex>& bag = bags_[v];
      parents_[v] = bag.empty() ? v : *std::min_element(bag.begin(), bag.end(), is_earlier);
      width = std::max(width, bag.size());
      cost_ += cost_of_bag(bag.size() + 1);
      effort_.spend(15 + bag.size());
    }
    children_ = Lists<Vertex>::gather(graph_.size, [&](auto add) {
      for (Vertex v : order_) {
        if (parents_[v] != v) add(parents_[v], v);
      }
    });
    wide_.clear();
    for (Vertex v : order_) {
      if (bags_[v].size() + 1 >= width) wide_.push_back(v);
    }
  }

  // A connected part of the tree, which grows where the bags are widest. Its top comes last.
  std::vector<Vertex> region_around(Vertex first, size_t size) {
    std::vector<Vertex> region;
    std::priority_queue<std::tuple<size_t, Vertex, Vertex>> border;
    border.push({0, first, first});
    while (!border.empty() && region.size() <= size) {
      const auto [_, v, from] = border.top();
      border.pop();
      region.push_back(v);
      for (Vertex child : children_[v]) {
        if (child != from) border.push({bags_[child].size(), child, v});
      }
      const Vertex parent = parents_[v];
      if (parent != v && parent != from) border.push({bags_[v].size(), parent, v});
    }
    std::sort(region.begin(), region.end(),
              [&](auto a, auto b) { return places_[a] < places_[b]; });
    return region;
  }

  // What is left of the graph in a region, when all below it is eliminated. `vertices` are those
  // of the region, and then so many that stay.
  PrimalGraph torso(const std::vector<Vertex>& vertices, Vertex staying) {
    PrimalGraph torso{Vertex(vertices.size()), {}, {}, staying};
    for (Vertex i = 0; i < torso.size; ++i) {
      local_[vertices[i]] = i;
      torso.early.push_back(graph_.early[vertices[i]]);
    }
    std::vector<Vertex> clique;
    const auto add = [&](Span<const Vertex> members) {
      clique.clear();
      for (Vertex v : members) clique.push_back(local_[v]);
      torso.cliques.add(clique);
    };
    const Span<const Vertex> all(vertices);
    add(all.from(torso.size - staying));
    for (Vertex v : all.first(torso.size - staying)) {
      const auto is_left = [&](Vertex u) { return places_[u] >= places_[v]; };
      for (uint32_t id : cliques_of_[v]) {
        const Span<const Vertex> members = graph_.cliques[id];
        if (std::all_of(members.begin(), members.end(), is_left)) add(members);
      }
      for (Vertex child : children_[v]) {
        if (local_[child] == kNoVertex) add(bags_[child]);
      }
      effort_.spend(50 + 4 * cliques_of_[v].size());
    }
    for (Vertex v : vertices) local_[v] = kNoVertex;
    return torso;
  }

  // No bag outside the region changes.
  void retriangulate(const std::vector<Vertex>& region) {
    const Vertex top = region.back();
    double cost = cost_of_bag(bags_[top].size());
    uint32_t width = 0;
    for (Vertex v : region) {
      cost += cost_of_bag(bags_[v].size() + 1);
      width = std::max(width, uint32_t(bags_[v].size() + 1));
    }
    std::vector<Vertex> vertices = region;
    vertices.insert(vertices.end(), bags_[top].begin(), bags_[top].end());
    const PrimalGraph graph = torso(vertices, Vertex(bags_[top].size()));
    const uint32_t cuts = uint32_t(below(effort_.tuning.narrowing_cuts + 1));
    const PrimalGraph guide = dissected(graph, cuts, mix(++random_), width, effort_);
    Triangulation found = by_min_fill(guide, ++random_, width + 1, effort_);
    if (found.order.size() < region.size()) return;
    // Not every edge of the separators' cliques is needed.
    if (cuts > 0) found = by_order(graph, found.order, width + 1, effort_);
    if (found.order.size() < region.size() || found.cost > cost) return;

    for (uint32_t i = 0; i < region.size(); ++i) {
      Vertex& v = found.order[i] = vertices[found.order[i]];
      bags_[v].clear();
      for (Vertex u : found.bags[i]) bags_[v].push_back(vertices[u]);
    }
    const uint32_t end = places_[top] + 1;
    for (Vertex v : region) order_[places_[v]] = kNoVertex;
    const auto rest = std::remove(order_.begin(), order_.begin() + end, kNoVertex);
    std::copy(found.order.begin(), found.order.end(), rest);
    link_tree();
  }

  const PrimalGraph& graph_;
  const Lists<uint32_t> cliques_of_;
  Effort& effort_;
  std::vector<Vertex> order_, wide_;
  // By vertex:
  std::vector<std::vector<Vertex>> bags_;
  std::vector<uint32_t> places_;
  std::vector<Vertex> parents_, local_;
  Lists<Vertex> children_;
  double cost_ = 0;
  uint64_t random_;
};

}  // namespace

Triangulation narrowed(const PrimalGraph& graph, const Triangulation& triangulation,
                       uint64_t patience, uint64_t reward, Effort& effort) {
  return Narrowing(graph, triangulation, effort).run(patience, reward);
}

}  // namespace cofactor
