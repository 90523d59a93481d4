#include "search/ordering/path.hpp"

#include "search/cache/key.hpp"
#include "search/ordering/layouts.hpp"
#include "search/ordering/triangulation.hpp"

namespace cofactor {
namespace {

Path measured(const Nets& nets, std::vector<Var> order, Effort& effort) {
  Cut cut(nets);
  double cost = 0;
  for (Var v : order) {
    cut.cross(v);
    cost += cost_of_bag(cut.width());
  }
  effort.spend(cut.ticks);
  return {std::move(order), cost, false};
}

std::vector<Var> shuffled(std::vector<Var> order, uint64_t seed) {
  for (uint32_t i = 1; i < order.size(); ++i)
    std::swap(order[i], order[mix(seed << 32 | i) % (i + 1)]);
  return order;
}

}  // namespace

std::vector<Path> narrow_paths(const Plan& plan, Effort& effort) {
  const Tuning& tuning = effort.tuning;
  const Nets nets(plan, effort);
  std::vector<Var> starts(plan.size());
  std::iota(starts.begin(), starts.end(), 0);
  Path given = measured(nets, starts, effort), greedy, sifted;
  given.is_given = true;
  const auto consider = [&](Path& best, std::vector<Var> order) {
    if (&best == &sifted) sift(nets, order, effort);
    Path path = measured(nets, std::move(order), effort);
    if (path.cost < best.cost) best = std::move(path);
  };
  const auto is_worth_a_try = [&] {
    return tuning.paths && is_worth_more(std::min({given.cost, greedy.cost, sifted.cost}), effort);
  };
  for (uint32_t tries = 0; tries < tuning.path_tries && is_worth_a_try(); ++tries) {
    // Where a search ends is a far corner, and a good start (Gibbs, Poole and Stockmeyer).
    std::swap(starts[0], starts[mix(tries) % starts.size()]);
    for (int turn = 0; turn < 2; ++turn) {
      starts = greedy_order(nets, Greed::kNothing, starts, effort);
      std::reverse(starts.begin(), starts.end());
    }
    consider(greedy, starts);
    consider(greedy, greedy_order(nets, Greed::kOpenNets, starts, effort));
    consider(greedy, greedy_order(nets, Greed::kFrontier, starts, effort));
    if (!is_worth_a_try()) break;
    std::vector<Var> pulled = tries % 2 ? shuffled(starts, tries) : starts;
    force(nets, pulled, effort);
    consider(sifted, std::move(pulled));
    if (tries % 2 && is_worth_a_try()) {
      consider(sifted, (given.cost < greedy.cost ? given : greedy).order);
    }
  }

  std::vector<Path> paths{given};
  for (const Path& path : {greedy, sifted}) {
    if (!path.order.empty()) paths.push_back(path);
  }
  const auto rank = [&](const Path& p) { return p.is_given ? p.cost : tuning.path_lead * p.cost; };
  std::stable_sort(paths.begin(), paths.end(),
                   [&](const Path& a, const Path& b) { return rank(a) < rank(b); });
  return paths;
}

Plan renumbered(const Plan& plan, Span<const Var> order) {
  Plan result = plan;
  std::vector<Var> place(plan.size());
  for (Var v = 0; v < plan.size(); ++v) {
    place[order[v]] = v;
    result.variables[v] = plan.variables[order[v]];
  }
  result.clauses = renamed(plan.clauses, place);
  return result;
}

}  // namespace cofactor
