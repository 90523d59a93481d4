#include "search/ordering/separators.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assert.hpp"
#include "search/cache/key.hpp"

namespace cofactor {
namespace {

constexpr uint32_t kNone = ~0u;

// A vertex carries one unit of flow, from its half that is near a side to the far one.
constexpr uint32_t near(Vertex v) { return 2 * v; }
constexpr uint32_t far(Vertex v) { return 2 * v + 1; }

class FlowCutter {
 public:
  FlowCutter(const PrimalGraph& graph, Effort& effort)
      : graph_(graph), cliques_of_(graph.cliques_of_vertices()), effort_(effort) {}

  Separation run(uint64_t seed, uint32_t most) {
    if (!choose_ends(seed)) return {};
    const double least_side = effort_.tuning.least_side * graph_.size;
    Separation best;
    const Side* best_side = nullptr;
    size_t best_size = 0;
    double least_expansion = INFINITY;
    for (maximise_flow(most); flow_ < most && effort_.is_left();) {
      Side& side = sides_[sides_[1].inside < sides_[0].inside];
      settle(side);
      const size_t smaller = std::min<size_t>(side.inside, graph_.size - side.inside - flow_);
      if (smaller >= least_side && flow_ < least_expansion * double(smaller)) {
        least_expansion = flow_ / double(smaller);
        best.separator = side.cut, best_side = &side, best_size = side.inside;
      }
      const Vertex pierced = vertex_to_pierce(side);
      if (pierced == kNone || 2 * side.inside + flow_ >= graph_.size) break;
      take(side, pierced);
      side.reach(far(pierced), kNone);
      if (augments(side)) maximise_flow(most);
    }
    if (best_side) best.side.assign(&best_side->own[0], &best_side->own[0] + best_size);
    return best;
  }

 private:
  struct Side {
    std::vector<Vertex> own;
    std::vector<uint8_t> is_own, is_beside, has_clique;
    std::vector<uint32_t> distance;
    std::vector<Vertex> flow_from;  // the next vertex towards this side, on a path of the flow

    // The search for a path that has room for more flow.
    std::vector<uint32_t> reached, came_from;  // halves
    std::vector<uint8_t> is_reached, has_crossed;
    std::vector<Vertex> cut;
    size_t scanned = 0, settled = 0, inside = 0;

    void reach(uint32_t half, uint32_t from) {
      if (std::exchange(is_reached[half], 1)) return;
      came_from[half] = from;
      reached.push_back(half);
    }
  };

  Side& other(const Side& side) { return sides_[&side == sides_]; }

  // Returns false if the first is beside all others.
  bool choose_ends(uint64_t seed) {
    begin(sides_[0], Vertex(mix(seed) % graph_.size));
    std::vector<Vertex> apart;
    for (Vertex v = 0; v < graph_.size; ++v) {
      if (!sides_[0].is_beside[v]) apart.push_back(v);
    }
    if (!apart.empty()) begin(sides_[1], apart[mix(~seed) % apart.size()]);
    return !apart.empty();
  }

  void begin(Side& side, Vertex first) {
    side.is_own.resize(graph_.size);
    side.is_beside.resize(graph_.size);
    side.has_clique.resize(graph_.cliques.size());
    side.flow_from.resize(graph_.size, kNone);
    side.came_from.resize(2 * graph_.size);
    side.distance = distances_from(first);
    take(side, first);
  }

  std::vector<uint32_t> distances_from(Vertex first) {
    std::vector<uint32_t> distance(graph_.size, kNone), queue{first};
    std::vector<uint8_t> is_crossed(graph_.cliques.size());
    distance[first] = 0;
    for (size_t i = 0; i < queue.size(); ++i) {
      for (uint32_t clique : cliques_of_[queue[i]]) {
        if (std::exchange(is_crossed[clique], 1)) continue;
        for (Vertex v : graph_.cliques[clique]) {
          if (distance[v] == kNone) distance[v] = distance[queue[i]] + 1, queue.push_back(v);
        }
      }
    }
    effort_.spend(4 * graph_.cliques.total());
    return distance;
  }

  void take(Side& side, Vertex v) {
    side.own.push_back(v);
    side.is_own[v] = true;
    for (uint32_t clique : cliques_of_[v]) {
      if (std::exchange(side.has_clique[clique], 1)) continue;
      for (Vertex u : graph_.cliques[clique]) side.is_beside[u] = true;
    }
  }

  void maximise_flow(uint32_t most) {
    do {
      search_anew(sides_[0]);
    } while (augments(sides_[0]) && flow_ < most);
    if (flow_ >= most) return;
    search_anew(sides_[1]);
    augments(sides_[1]);
  }

  void search_anew(Side& side) {
    side.is_reached.assign(2 * graph_.size, false);
    side.has_crossed.assign(graph_.cliques.size(), false);
    side.reached.clear();
    side.cut.clear();
    side.scanned = side.settled = side.inside = 0;
    for (Vertex v : side.own) side.is_reached[near(v)] = true, side.reach(far(v), kNone);
  }

  // Goes on with the side's search. If that meets the other side, it adds a unit of flow.
  bool augments(Side& side) {
    const Side& goal = other(side);
    while (side.scanned < side.reached.size()) {
      const uint32_t half = side.reached[side.scanned++];
      const Vertex v = half / 2;
      if (half == near(v)) {
        if (goal.is_own[v]) return add_flow(side, half), true;
        side.cut.push_back(v);
        side.reach(far(side.flow_from[v] == kNone ? v : side.flow_from[v]), half);
        continue;
      }
      ++side.inside;
      side.reach(near(v), half);
      effort_.spend(6 + 2 * cliques_of_[v].size());
      for (uint32_t clique : cliques_of_[v]) {
        if (std::exchange(side.has_crossed[clique], 1)) continue;
        for (Vertex u : graph_.cliques[clique]) side.reach(near(u), half);
      }
    }
    return false;
  }

  // Where the path runs against the flow, the steps before and after overwrite that.
  void add_flow(Side& side, uint32_t half) {
    for (uint32_t from; (from = side.came_from[half]) != kNone; half = from) {
      const Vertex u = from / 2, v = half / 2;
      if (half != near(v)) continue;
      side.flow_from[v] = u == v ? kNone : u;
      other(side).flow_from[u] = u == v ? kNone : v;
    }
    ++flow_;
  }

  // What the side has reached is its own from now on.
  void settle(Side& side) {
    for (; side.settled < side.reached.size(); ++side.settled) {
      const uint32_t half = side.reached[side.settled];
      if (half == far(half / 2) && !side.is_own[half / 2]) take(side, half / 2);
    }
    const auto is_own = [&](Vertex v) { return side.is_own[v]; };
    side.cut.erase(std::remove_if(side.cut.begin(), side.cut.end(), is_own), side.cut.end());
    ASSERT(side.cut.size() == flow_ && side.own.size() == side.inside);
  }

  // Best is one that does not enlarge the cut, and then one that keeps the side round.
  Vertex vertex_to_pierce(const Side& side) {
    const Side& goal = other(side);
    const auto merit = [&](Vertex v) {
      return std::pair(!goal.is_reached[near(v)], int64_t(goal.distance[v]) - side.distance[v]);
    };
    Vertex best = kNone;
    for (Vertex v : side.cut) {
      if (!goal.is_beside[v] && (best == kNone || merit(v) > merit(best))) best = v;
    }
    effort_.spend(3 * side.cut.size());
    return best;
  }

  const PrimalGraph& graph_;
  const Lists<uint32_t> cliques_of_;
  Effort& effort_;
  Side sides_[2];
  uint32_t flow_ = 0;
};

}  // namespace

Separation separate(const PrimalGraph& graph, uint64_t seed, uint32_t most, Effort& effort) {
  return FlowCutter(graph, effort).run(seed, most);
}

}  // namespace cofactor
