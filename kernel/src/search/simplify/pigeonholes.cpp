#include "search/simplify/pigeonholes.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace cofactor {
namespace {

constexpr Lit kNoHole = ~Lit(0);

// A hole is three literals or more that exclude each other and nothing else. Gives for each literal
// the least one of its hole.
std::vector<Lit> find_holes(const WorkingFormula& formula) {
  const auto excluded = Lists<Lit>::gather(2 * size_t(formula.size()), [&](auto add) {
    for (uint32_t id = 0; id < formula.clauses.size(); ++id) {
      const Span<const Lit> clause = formula.clauses[id];
      if (clause.size() != 2) continue;
      for (int i : {0, 1}) add(negated(clause[i]), negated(clause[1 - i]));
    }
  });
  const auto circle_of = [&](Lit lit) {
    std::vector<Lit> circle(excluded[lit].begin(), excluded[lit].end());
    circle.push_back(lit);
    std::sort(circle.begin(), circle.end());
    circle.erase(std::unique(circle.begin(), circle.end()), circle.end());
    return circle;
  };
  std::vector<Lit> holes(excluded.size(), kNoHole);
  std::vector<bool> is_tried(excluded.size());
  for (Lit lit = 0; lit < excluded.size(); ++lit) {
    if (is_tried[lit] || excluded[lit].size() < 2) continue;
    const std::vector<Lit> circle = circle_of(lit);
    bool is_hole = circle.size() > 2;
    for (Lit other : circle) {
      is_hole = is_hole && !is_tried[other] && circle_of(other) == circle;
      is_tried[other] = true;
    }
    if (!is_hole) continue;
    for (Lit other : circle) holes[other] = circle[0];
  }
  return holes;
}

// The long clauses that lie in holes alone, by those holes.
std::map<std::set<Lit>, std::vector<uint32_t>> find_flocks(const Clauses& clauses,
                                                           const std::vector<Lit>& holes) {
  std::map<std::set<Lit>, std::vector<uint32_t>> flocks;
  for (uint32_t id = 0; id < clauses.size(); ++id) {
    const auto is_in_hole = [&](Lit lit) { return holes[lit] != kNoHole; };
    const Span<const Lit> clause = clauses[id];
    if (clause.size() < 3 || !std::all_of(clause.begin(), clause.end(), is_in_hole)) continue;
    std::set<Lit> reached;
    for (Lit lit : clause) reached.insert(holes[lit]);
    flocks[reached].push_back(id);
  }
  return flocks;
}

std::vector<Span<const Lit>> disjoint_among(const Clauses& clauses, Span<const uint32_t> ids) {
  std::vector<Span<const Lit>> disjoint;
  std::set<Lit> taken;
  for (uint32_t id : ids) {
    const Span<const Lit> clause = clauses[id];
    if (std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return taken.count(lit); }))
      continue;
    taken.insert(clause.begin(), clause.end());
    disjoint.push_back(clause);
  }
  return disjoint;
}

}  // namespace

size_t fill_pigeonholes(WorkingFormula& formula) {
  const std::vector<Lit> holes = find_holes(formula);
  const auto members = Lists<Lit>::gather(holes.size(), [&](auto add) {
    for (Lit lit = 0; lit < holes.size(); ++lit) {
      if (holes[lit] != kNoHole) add(holes[lit], lit);
    }
  });
  std::set<std::vector<Lit>> implied;
  const auto imply = [&](std::vector<Lit> clause) {
    std::sort(clause.begin(), clause.end());
    implied.insert(std::move(clause));
  };
  for (const auto& [reached, ids] : find_flocks(formula.clauses, holes)) {
    if (reached.size() < 2 || ids.size() < reached.size()) continue;
    const std::vector<Span<const Lit>> pigeons = disjoint_among(formula.clauses, ids);
    if (pigeons.size() > reached.size()) imply({});
    if (pigeons.size() != reached.size()) continue;
    std::map<Lit, std::vector<Lit>> by_hole;
    for (Span<const Lit> pigeon : pigeons) {
      for (size_t i = 0; i < pigeon.size(); ++i) {
        by_hole[holes[pigeon[i]]].push_back(pigeon[i]);
        for (Lit other : pigeon.first(i)) {
          if (holes[other] != holes[pigeon[i]]) imply({negated(pigeon[i]), negated(other)});
        }
      }
    }
    for (const auto& [hole, literals] : by_hole) {
      imply(literals);
      for (Lit lit : members[hole]) {
        if (!std::count(literals.begin(), literals.end(), lit)) imply({negated(lit)});
      }
    }
  }

  // An exclusion between two holes cannot have been given, but a hole's clause can.
  for (uint32_t id = 0; id < formula.clauses.size() && !implied.empty(); ++id) {
    const Span<const Lit> clause = formula.clauses[id];
    if (clause.size() > 2) implied.erase({clause.begin(), clause.end()});
  }
  for (const std::vector<Lit>& clause : implied) formula.clauses.add(clause);
  formula.propagate_units();
  return implied.size();
}

}  // namespace cofactor
