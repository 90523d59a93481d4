#include "search/ordering/interleaving.hpp"

#include <algorithm>
#include <cmath>

#include "search/ordering/path.hpp"

namespace cofactor {
namespace {

struct Part {
  std::vector<Var> variables;
  std::vector<uint32_t> clauses;
  size_t shared = 0;
};

// The one with the most of the middle comes first.
std::vector<Part> parts_around(const Plan& plan, Span<const Var> middle) {
  const Clauses& clauses = plan.clauses;
  const auto holding = Lists<uint32_t>::gather(plan.size(), [&](auto add) {
    for (uint32_t id = 0; id < clauses.size(); ++id) {
      for (Lit lit : clauses[id]) add(var_of(lit), id);
    }
  });
  std::vector<bool> is_middle(plan.size()), is_seen(plan.size()), is_taken(clauses.size());
  for (Var v : middle) is_middle[v] = true;
  std::vector<Part> parts;
  for (Var first = 0; first < plan.size(); ++first) {
    if (is_middle[first] || is_seen[first]) continue;
    Part& part = parts.emplace_back();
    const auto reach = [&](Var v) {
      if (is_seen[v]) return;
      is_seen[v] = true;
      part.variables.push_back(v);
      part.shared += is_middle[v];
    };
    reach(first);
    for (size_t next = 0; next < part.variables.size(); ++next) {
      if (is_middle[part.variables[next]]) continue;
      for (uint32_t id : holding[part.variables[next]]) {
        if (is_taken[id]) continue;
        is_taken[id] = true;
        part.clauses.push_back(id);
        for (Lit lit : clauses[id]) reach(var_of(lit));
      }
    }
    for (Var v : middle) is_seen[v] = false;
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](auto& a, auto& b) { return a.shared > b.shared; });
  return parts;
}

// Its variables are numbered as the part lists them. `local` is room for those numbers.
Plan formula_of(const Part& part, const Plan& plan, std::vector<Var>& local) {
  Plan formula;
  for (Var v : part.variables) {
    local[v] = formula.size();
    formula.variables.push_back(plan.variables[v]);
  }
  std::vector<Lit> clause;
  for (uint32_t id : part.clauses) {
    clause.clear();
    for (Lit lit : plan.clauses[id]) clause.push_back(make_lit(local[var_of(lit)], false));
    formula.clauses.add(clause);
  }
  return formula;
}

// Each variable that has no place yet gets one just after its predecessor on the path.
void merge(std::vector<Var> path, std::vector<double>& places, double& end) {
  std::vector<double> known;
  for (Var v : path) {
    if (!std::isnan(places[v])) known.push_back(places[v]);
  }
  double rise = 0;
  for (size_t i = 0; i < known.size(); ++i) rise += known[i] * (2.0 * i + 1 - known.size());
  if (rise < 0) std::reverse(path.begin(), path.end());
  const double step = known.empty() ? 1 : 1.0 / double(path.size());
  double place = known.empty() ? end : (rise < 0 ? known.back() : known[0]) - 1;
  for (Var v : path) {
    if (std::isnan(places[v])) places[v] = place + step;
    end = std::max(end, place = places[v]);
  }
}

}  // namespace

std::vector<Var> interleaved_order(const Plan& plan, Span<const Var> middle, const Tuning& tuning,
                                   const Caller& caller) {
  std::vector<Var> hub;
  std::vector<uint32_t> holders(plan.size());
  for (const Part& part : parts_around(plan, middle)) {
    for (Var v : part.variables) {
      if (++holders[v] == 2) hub.push_back(v);
    }
  }
  const std::vector<Part> parts = parts_around(plan, hub);
  if (parts.size() < 2 || parts[1].shared <= tuning.hub_share * hub.size()) return {};
  std::vector<double> places(plan.size(), NAN);
  std::vector<Var> local(plan.size());
  double end = 0;
  for (const Part& part : parts) {
    Effort effort(tuning.interleaving_ticks * part.variables.size() / plan.size(), tuning, caller);
    std::vector<Var> path = narrow_paths(formula_of(part, plan, local), effort)[0].order;
    for (Var& v : path) v = part.variables[v];
    merge(std::move(path), places, end);
  }
  for (Var v : hub) merge({v}, places, end);
  std::vector<Var> order(plan.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Var a, Var b) { return places[a] < places[b]; });
  return order;
}

}  // namespace cofactor
