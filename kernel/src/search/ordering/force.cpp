#include <utility>

#include "search/ordering/layouts.hpp"

namespace cofactor {
namespace {

// The lowest variable that each is connected to.
std::vector<Var> connected_parts(const Nets& nets) {
  std::vector<Var> leaders(nets.variables());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto find = [&](Var v) {
    while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
    return v;
  };
  for (uint32_t net = 0; net < nets.members.size(); ++net) {
    for (Var v : nets.members[net]) {
      const Var a = find(v), b = find(nets.members[net][0]);
      leaders[std::max(a, b)] = std::min(a, b);
    }
  }
  for (Var v = 0; v < leaders.size(); ++v) leaders[v] = find(v);
  return leaders;
}

}  // namespace

// Each variable moves to the mean of its nets' centres. A net is cut only once however large it
// is, so a large one pulls weakly. Spreading the variables out evenly after every few steps keeps
// them from gathering in one point.
void force(const Nets& nets, std::vector<Var>& order, Effort& effort) {
  constexpr uint32_t kStepsBetweenSorts = 20;
  const Var size = nets.variables();
  const std::vector<Var> parts = connected_parts(nets);
  std::vector<double> pull(nets.members.size()), mass(size, 1e-9), places(size), pulled(size);
  for (uint32_t net = 0; net < pull.size(); ++net) {
    const double members = double(nets.members[net].size());
    pull[net] = 1 / (nets.is_large(net) ? members * members : members);
    for (Var v : nets.members[net]) mass[v] += pull[net];
  }
  for (uint32_t round = 0; round < effort.tuning.force_rounds && effort.is_left(); ++round) {
    for (uint32_t i = 0; i < size; ++i) places[order[i]] = i;
    for (uint32_t step = 0; step < kStepsBetweenSorts; ++step) {
      for (uint32_t net = 0; net < pull.size(); ++net) {
        double centre = 0;
        for (Var v : nets.members[net]) centre += places[v];
        centre *= pull[net] / double(nets.members[net].size());
        for (Var v : nets.members[net]) pulled[v] += centre;
      }
      for (Var v = 0; v < size; ++v) places[v] = std::exchange(pulled[v], 0) / mass[v];
    }
    std::stable_sort(order.begin(), order.end(), [&](Var a, Var b) {
      return std::pair(parts[a], places[a]) < std::pair(parts[b], places[b]);
    });
    effort.spend(kStepsBetweenSorts * (nets.members.total() / 2 + size) + 20 * size);
  }
}

}  // namespace cofactor
