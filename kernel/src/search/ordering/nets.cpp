#include "search/ordering/nets.hpp"

namespace cofactor {

Nets::Nets(const Plan& plan, Effort& effort) : largest_small(effort.tuning.small_net) {
  const Clauses& clauses = plan.clauses;
  std::vector<uint32_t> ids(clauses.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::stable_sort(ids.begin(), ids.end(),
                   [&](uint32_t a, uint32_t b) { return clauses[a].size() > clauses[b].size(); });
  std::vector<std::vector<uint32_t>> holding(plan.size());
  std::vector<Var> row;
  for (uint32_t id : ids) {
    if (clauses[id].size() < 2) break;
    row.clear();
    for (Lit lit : clauses[id]) row.push_back(var_of(lit));
    std::sort(row.begin(), row.end());
    const auto rarer = [&](Var a, Var b) { return holding[a].size() < holding[b].size(); };
    const auto& others = holding[*std::min_element(row.begin(), row.end(), rarer)];
    // One bit cannot stand for a large net and for the gates over its variables as well.
    const auto covers = [&](uint32_t other) {
      const Span<const Var> all = members[other];
      const auto is_in = [&](Var v) { return std::binary_search(all.begin(), all.end(), v); };
      const bool is_gate = row.size() > 2 && row.size() <= largest_small;
      return !(is_gate && is_large(other)) && std::all_of(row.begin(), row.end(), is_in);
    };
    effort.spend(20 + 3 * others.size());
    if (effort.is_left() && std::any_of(others.begin(), others.end(), covers)) continue;
    for (Var v : row) holding[v].push_back(members.size());
    members.add(row);
  }
  for (Var v = 0; v < plan.size(); ++v) {
    of_variable.add(holding[v]);
    row.clear();
    for (uint32_t net : holding[v]) {
      if (!is_large(net)) row.insert(row.end(), members[net].begin(), members[net].end());
    }
    row.erase(std::remove(row.begin(), row.end(), v), row.end());
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
    neighbours.add(row);
  }
}

Cut::Cut(const Nets& nets)
    : nets_(nets),
      is_before_(nets.variables()),
      members_before_(nets.members.size()),
      neighbours_across_(nets.variables()) {}

void Cut::cross(Var v) {
  const bool side = is_before_[v] ^= 1;
  for (uint32_t net : nets_.of_variable[v]) {
    const auto is_cut = [&] { return members_before_[net] - 1 < nets_.members[net].size() - 1; };
    const int was_cut = is_cut();
    members_before_[net] += side ? 1 : -1;
    open_[nets_.is_large(net)] += is_cut() - was_cut;
  }
  for (Var u : nets_.neighbours[v]) {
    const int was_border = neighbours_across_[u] > 0;
    neighbours_across_[u] += is_before_[u] == side ? -1 : 1;
    border_[is_before_[u]] += (neighbours_across_[u] > 0) - was_border;
  }
  border_[!side] -= neighbours_across_[v] > 0;
  neighbours_across_[v] = uint32_t(nets_.neighbours[v].size()) - neighbours_across_[v];
  border_[side] += neighbours_across_[v] > 0;
  ticks += 2 + (nets_.of_variable[v].size() + nets_.neighbours[v].size()) * 2 / 3;
}

}  // namespace cofactor
