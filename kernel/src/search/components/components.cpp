#include "search/components/components.hpp"

#include <algorithm>

namespace cofactor {
namespace {

constexpr uint32_t kNoPart = ~0u;

uint64_t bit_of(Var v) { return uint64_t(1) << v % 64; }

}  // namespace

Components::Components(const Plan& plan, const Propagator& assignment)
    : plan_(plan),
      assignment_(assignment),
      groups_(plan.size()),
      weights_(2 * size_t(plan.size())),
      open_(plan.size() / 64 + 1),
      unvisited_(open_.size()),
      queue_(plan.size() + 1),
      leaders_(plan.size()),
      part_of_leader_(plan.size()) {
  for (uint32_t size = 2; size < by_size_.size(); ++size) {
    const uint32_t steep = std::max(1u, 4096 / (size * size * size)), flat = size == 2 ? 2 : 1;
    by_size_[size] = plan.branching == Branching::kFailFirst ? steep : flat;
  }
  for (uint32_t i = 0; i < plan.clauses.size(); ++i) {
    if (plan.clauses[i].size() <= 2) continue;
    long_clauses_.add(plan.clauses[i]);
    clause_keys_.push_back(nth_key(2 * uint64_t(i) + 1));
  }
  clause_groups_.resize(long_clauses_.size());
  scratch_.resize(std::max(plan.size(), long_clauses_.size()));

  std::vector<Lit> others;  // each with the sign that v has beside it
  std::vector<Neighbours> row;
  for (Var v = 0; v < plan.size(); ++v) {
    variable_keys_.push_back(nth_key(2 * uint64_t(v)));
    others.clear();
    for (bool negative : {false, true}) {
      for (const auto& binary : assignment.binaries(make_lit(v, negative))) {
        others.push_back(make_lit(var_of(binary.other), negative));
      }
    }
    std::sort(others.begin(), others.end());
    row.clear();
    for (Lit marked : others) {
      const Var other = var_of(marked);
      if (row.empty() || row.back().word != other / 64) row.push_back({{0, 0}, other / 64});
      row.back().bits[is_negative(marked)] |= bit_of(other);
    }
    neighbours_.add(row);
  }
}

Component Components::whole(Span<const Var> scope) {
  variables_.assign(scope.begin(), scope.end());
  clauses_.clear();
  for (Var v : scope) open_[v / 64] |= bit_of(v);
  const auto in_scope = [&](Lit lit) { return open_[var_of(lit) / 64] & bit_of(var_of(lit)); };
  for (uint32_t i = 0; i < long_clauses_.size(); ++i) {
    if (std::any_of(long_clauses_[i].begin(), long_clauses_[i].end(), in_scope)) {
      clauses_.push_back(i);
    }
  }
  std::fill(open_.begin(), open_.end(), 0);
  return {0, {0, uint32_t(variables_.size())}, {0, uint32_t(clauses_.size())}, 0};
}

Range Components::split(const Component& parent, std::vector<Component>& parts) {
  const Range open{parent.variables.begin, keep_open_variables(parent.variables)};
  uint32_t groups = group_by_binaries(variables(open));
  const Range active{parent.clauses.begin, join_by_long_clauses(parent.clauses, groups)};
  ticks += 30 + 6 * parent.variables.size() + 4 * parent.clauses.size();

  // Free variables go to the back, like the assigned ones.
  Component all{0, open, active, 0};
  for (uint32_t i = open.begin; i < all.variables.end;) {
    const Var v = variables_[i];
    open_[v / 64] = 0;
    if (weight_of_both(v) == 0) {
      std::swap(variables_[i], variables_[--all.variables.end]);
      --groups;
    } else {
      all.key += variable_keys_[v];
      all.shown += plan_.variables[v].role == Role::kShown;
      ++i;
    }
  }
  if (groups > 1) {
    distribute(all.variables, active, parts);
  } else if (groups == 1) {
    for (uint32_t i = active.begin; i < active.end; ++i) all.key += clause_keys_[clauses_[i]];
    parts.push_back(all);
  }
  return {all.variables.end, parent.variables.end};
}

uint32_t Components::keep_open_variables(Range range) {
  const int8_t* const values = assignment_.values();
  uint32_t end = range.begin;
  for (uint32_t i = range.begin; i < range.end; ++i) {
    const Var v = variables_[i];
    const bool is_open = values[make_lit(v, false)] == 0;
    variables_[i] = variables_[end];
    variables_[end] = v;
    end += is_open;
    unvisited_[v / 64] = open_[v / 64] |= uint64_t(is_open) << v % 64;
  }
  return end;
}

// A breadth-first search. Returns the number of groups.
uint32_t Components::group_by_binaries(Span<const Var> open) {
  const uint64_t binary_weight = weight_of_clause(2);
  uint32_t groups = 0;
  for (Var start : open) {
    if (!(unvisited_[start / 64] & bit_of(start))) continue;
    unvisited_[start / 64] ^= bit_of(start);
    queue_[0] = start;
    for (uint32_t head = 0, tail = 1; head < tail; ++head) {
      const Var v = queue_[head];
      uint32_t positive = 0, negative = 0;
      for (const Neighbours& row : neighbours_[v]) {
        positive += __builtin_popcountll(row.bits[0] & open_[row.word]);
        negative += __builtin_popcountll(row.bits[1] & open_[row.word]);
        uint64_t fresh = (row.bits[0] | row.bits[1]) & unvisited_[row.word];
        unvisited_[row.word] ^= fresh;
        for (; fresh; fresh &= fresh - 1) queue_[tail++] = 64 * row.word + __builtin_ctzll(fresh);
      }
      groups_[v] = groups;
      weights_[make_lit(v, false)] = binary_weight * positive;
      weights_[make_lit(v, true)] = binary_weight * negative;
    }
    leaders_[groups] = groups;
    ++groups;
  }
  return groups;
}

inline uint32_t Components::find(uint32_t group) {
  while (leaders_[group] != group) group = leaders_[group] = leaders_[leaders_[group]];
  return group;
}

// Moves the unsatisfied clauses to the front, and returns where they end.
uint32_t Components::join_by_long_clauses(Range range, uint32_t& groups) {
  const int8_t* const values = assignment_.values();
  uint32_t end = range.begin;
  for (uint32_t i = range.begin; i < range.end; ++i) {
    const uint32_t id = clauses_[i];
    const Span<const Lit> clause = long_clauses_[id];
    uint32_t size = 0;
    bool satisfied = false;
    for (Lit lit : clause) {
      satisfied |= values[lit] > 0;
      queue_[size] = lit;
      size += values[lit] == 0;
    }
    if (satisfied) continue;
    const uint32_t weight = weight_of_clause(size);
    for (uint32_t j = 0; j < size; ++j) weights_[queue_[j]] += weight;
    uint32_t leader = groups == 1 ? 0 : find(groups_[var_of(queue_[0])]);
    for (uint32_t j = 1; j < size && groups > 1; ++j) {
      const uint32_t other = find(groups_[var_of(queue_[j])]);
      groups -= other != leader;
      leaders_[std::max(leader, other)] = std::min(leader, other);
      leader = std::min(leader, other);
    }
    clause_groups_[end] = leader;
    clauses_[i] = clauses_[end];
    clauses_[end++] = id;
  }
  return end;
}

// A counting sort of the variables and the clauses by component.
void Components::distribute(Range open, Range active, std::vector<Component>& parts) {
  const size_t first = parts.size();
  for (Var v : variables(open)) part_of_leader_[groups_[v] = find(groups_[v])] = kNoPart;
  for (Var v : variables(open)) {
    uint32_t& index = part_of_leader_[groups_[v]];
    if (index == kNoPart) index = uint32_t(parts.size()), parts.emplace_back();
    parts[index].key += variable_keys_[v];
    parts[index].shown += plan_.variables[v].role == Role::kShown;
    ++parts[index].variables.end;
  }
  for (uint32_t i = active.begin; i < active.end; ++i) {
    Component& part = parts[clause_groups_[i] = part_of_leader_[find(clause_groups_[i])]];
    part.key += clause_keys_[clauses_[i]];
    ++part.clauses.end;
  }

  uint32_t next_variable = open.begin, next_clause = active.begin;
  const auto reserve = [](Range& range, uint32_t& next) {
    next += std::exchange(range, {next, next}).end;
  };
  for (Component& part : Span<Component>(parts).from(first)) {
    reserve(part.variables, next_variable);
    reserve(part.clauses, next_clause);
  }
  std::copy_n(variables_.begin() + open.begin, open.size(), scratch_.begin());
  for (Var v : Span<Var>(scratch_).first(open.size())) {
    variables_[parts[part_of_leader_[groups_[v]]].variables.end++] = v;
  }
  std::copy_n(clauses_.begin() + active.begin, active.size(), scratch_.begin());
  for (uint32_t i = 0; i < active.size(); ++i) {
    clauses_[parts[clause_groups_[active.begin + i]].clauses.end++] = scratch_[i];
  }
}

}  // namespace cofactor
