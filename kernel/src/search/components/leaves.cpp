#include "search/components/leaves.hpp"

#include "base/recipe.hpp"

namespace cofactor {
namespace {

// A large table is quick to count, but takes more room than the nodes that it replaces.
unsigned n0_of(const Plan& plan, const Settings& settings) {
  return settings.n0 >= 0      ? settings.n0
         : plan.weights        ? settings.tuning.weighted_n0
         : settings.count_only ? settings.tuning.counting_n0
                               : settings.tuning.listing_n0;
}

}  // namespace

Leaves::Leaves(const Plan& plan, const Propagator& assignment, const Components& components,
               Builder& builder, const Settings& settings)
    : plan_(plan),
      assignment_(assignment),
      components_(components),
      builder_(builder),
      tuning_(settings.tuning),
      n0_(std::min(n0_of(plan, settings), TruthTable::kMaxVariables)),
      // Whoever gives an n0 wants no larger leaf.
      tries_narrow_(tuning_.narrow_leaves && settings.n0 < 0),
      table_(tuning_.vectors),
      narrow_(tuning_.vectors),
      bits_(plan.size()) {
  if (plan.weights && plan.weights->precision == kFast) narrow_weights_.emplace(plan);
}

std::optional<Value> Leaves::solve(const Component& component) {
  if (component.variables.size() <= n0_) return by_table(component);
  if (component.clauses.size() == 1 && n0_ > 0) {
    if (std::optional<Value> value = as_clause(component)) return value;
  }
  return tries_narrow_ ? as_narrow(component) : std::nullopt;
}

// The component's clauses over `bits_`, which it clears.
template <class Clause>
void Leaves::gather(const Component& component, std::vector<Clause>& clauses) {
  using Bits = decltype(Clause::positive);
  const auto add = [&](Clause& clause, Lit lit) {
    const Bits bit = Bits(bits_[var_of(lit)]), negative = -Bits(is_negative(lit));
    clause.positive |= bit & ~negative;
    clause.negative |= bit & negative;
  };
  clauses.clear();
  for (Var v : components_.variables(component.variables)) {
    for (Lit lit : {make_lit(v, false), make_lit(v, true)}) {
      table_.ticks += assignment_.binaries(lit).size();
      for (const auto& binary : assignment_.binaries(lit)) {
        if (bits_[var_of(binary.other)] <= bits_[v]) continue;
        add(clauses.emplace_back(), lit);
        add(clauses.back(), binary.other);
      }
    }
  }
  components_.for_each_long_clause(component, [&](Span<const Lit> literals) {
    Clause clause{};
    for (Lit lit : literals) add(clause, lit);
    clauses.push_back(clause);
  });
  for (Var v : components_.variables(component.variables)) bits_[v] = 0;
}

std::optional<Value> Leaves::as_narrow(const Component& component) {
  const unsigned size = component.variables.size();
  if (size > NarrowTable::kMaxVariables || component.shown == 0) return std::nullopt;
  const bool as_rows = component.shown <= std::max(n0_, 1u);
  if (!as_rows && builder_.needs_literals() && !narrow_weights_ && !plan_.narrow_recipes) {
    return std::nullopt;
  }
  // Finding that a component is too wide costs half as much as splitting it.
  uint32_t& misses = misses_[as_rows][size];
  if (++misses > tuning_.narrow_misses && misses % tuning_.narrow_misses != 0) return std::nullopt;
  std::optional<Value> value = as_rows ? narrow_rows(component) : narrow_count(component);
  if (value) misses = 0, ++solved_narrow;
  return value;
}

NarrowTable::Problem Leaves::narrow_problem(const Component& component, Role last_hidden) {
  const Span<const Var> variables = components_.variables(component.variables);
  uint64_t hidden = 0;
  for (unsigned i = 0; i < variables.size(); ++i) {
    bits_[variables[i]] = one_bit(i);
    if (plan_.variables[variables[i]].role <= last_hidden) hidden |= one_bit(i);
  }
  gather(component, narrow_clauses_);
  return {component.variables.size(), hidden, narrow_clauses_, tuning_.narrow_vectors};
}

// A defined variable has one value in each solution, so a count may take it out at any time.
std::optional<Value> Leaves::narrow_count(const Component& component) {
  const Span<const Var> variables = components_.variables(component.variables);
  if (narrow_weights_ && !narrow_weights_->are_in_range(variables)) return std::nullopt;
  NarrowTable::Problem problem = narrow_problem(component, Role::kHidden);
  if (narrow_weights_) problem.most_vectors /= tuning_.weighted_vector_cost;
  const std::optional<uint64_t> count = narrow_.count(problem);
  if (!count) return std::nullopt;
  if (builder_.keeps_trace()) return narrow_recipe(problem, variables, *count);
  return Value{narrow_weights_ ? narrow_weights_->weigh(narrow_, problem, variables, *count)
                               : *count};
}

// The variables are numbered by their places in the table that has just counted them.
Value Leaves::narrow_recipe(const NarrowTable::Problem& problem, Span<const Var> variables,
                            uint64_t count) {
  if (count == 0) return {};
  ++recipes;
  Recipe recipe;
  recipe.size = problem.variables;
  std::vector<Var> external;
  for (unsigned i = 0; i < recipe.size; ++i) {
    const Plan::Variable& variable = plan_.variables[variables[i]];
    recipe.elimination.push_back(recipe.size - 1 - i);
    if (variable.role == Role::kHidden) recipe.hidden.push_back(narrow_.place_of(i));
    if (variable.role != Role::kShown) continue;
    recipe.shown.push_back(narrow_.place_of(i));
    external.push_back(variable.external);
  }
  for (const NarrowTable::Clause& clause : problem.clauses) {
    Lit literals[NarrowTable::kMaxVariables];
    size_t size = 0;
    for_each_bit(clause.positive | clause.negative, [&](unsigned i) {
      literals[size++] = make_lit(narrow_.place_of(i), clause.negative >> i & 1);
    });
    recipe.clauses.add(Span<const Lit>(literals, size));
  }
  return builder_.recipe(external, count, recipe.encode());
}

std::optional<Value> Leaves::narrow_rows(const Component& component) {
  const Span<const Var> variables = components_.variables(component.variables);
  const NarrowTable::Problem problem = narrow_problem(component, Role::kDefined);
  const std::optional<Span<const TableWord>> rows = narrow_.rows(problem);
  if (!rows) return std::nullopt;
  Var external[TruthTable::kMaxVariables];
  for_each_bit(lowest_bits(problem.variables) ^ problem.hidden, [&](unsigned i) {
    external[narrow_.place_of(i)] = plan_.variables[variables[i]].external;
  });
  return builder_.leaf({external, component.shown}, *rows);
}

Value Leaves::by_table(const Component& component) {
  ++solved;
  // Hidden variables go on top, where they fold away. The most constrained come next, to prune.
  // Those without weights go below all others, where their rows are just counted.
  const unsigned size = component.variables.size();
  uint64_t order[TruthTable::kMaxVariables];
  unsigned filled = 0;
  bool has_hidden = false, has_weights = false;
  for (Var v : components_.variables(component.variables)) {
    const bool hidden = plan_.variables[v].role != Role::kShown;
    has_hidden |= plan_.variables[v].role == Role::kHidden;
    const bool weighted = builder_.is_weighted(plan_.variables[v].external);
    has_weights |= weighted;
    order[filled++] = uint64_t(hidden) << 63 | uint64_t(weighted) << 62 |
                      uint64_t(components_.weight_of_both(v) & 0x3fffffff) << 32 | v;
  }
  std::sort(order, order + size);
  for (unsigned i = 0; i < size; ++i) bits_[Var(order[i])] = 1u << i;

  gather(component, clauses_);
  Var external[TruthTable::kMaxVariables];
  for (unsigned i = 0; i < size; ++i) external[i] = plan_.variables[Var(order[i])].external;

  // A defined variable has one value in each solution, so it does not change their number.
  if (!builder_.keeps_trace() && !has_hidden && !has_weights && component.shown > 0)
    return {table_.count(size, clauses_)};
  return builder_.leaf({external, component.shown}, table_.rows(size, component.shown, clauses_));
}

std::optional<Value> Leaves::as_clause(const Component& component) {
  std::vector<Lit> literals;
  const uint32_t weight = components_.weight_of_clause(component.variables.size());
  bool alone = component.shown == component.variables.size();
  components_.for_each_long_clause(component, [&](Span<const Lit> clause) {
    for (Lit lit : clause) {
      if (!assignment_.is_open(var_of(lit))) continue;
      alone = alone && components_.weight_of_both(var_of(lit)) == weight;
      literals.push_back(make_lit(plan_.variables[var_of(lit)].external, is_negative(lit)));
    }
  });
  if (!alone || literals.size() != component.variables.size()) return std::nullopt;

  return clause_over(literals);
}

// The orthonormal chain l1 + l1'l2 + l1'l2'l3 + ..., folded in halves: the first half is satisfied
// and the second free, or else the second is satisfied. Link by link it would be of quadratic size.
Value Leaves::clause_over(Span<const Lit> literals) {
  if (!builder_.needs_literals()) return {(Natural(1) <<= literals.size()) -= 1};
  if (literals.size() == 1) return builder_.conjunction(literals, {}, {});
  const Span<const Lit> left = literals.first(literals.size() / 2),
                        right = literals.from(left.size());
  const Value in_left = clause_over(left), in_right = clause_over(right);
  std::vector<Lit> none_left(left.size());
  std::vector<Var> free_right(right.size());
  std::transform(left.begin(), left.end(), none_left.begin(), negated);
  std::transform(right.begin(), right.end(), free_right.begin(), var_of);
  const Value branches[] = {builder_.conjunction({}, free_right, {&in_left, 1}),
                            builder_.conjunction(none_left, {}, {&in_right, 1})};
  return builder_.disjunction({branches, 2});
}

}  // namespace cofactor
