#include "search/records/plan.hpp"

#include "base/bytes.hpp"

namespace cofactor {
namespace {

constexpr uint64_t kVersion = 2;  // 1 had no recipes and no completion
constexpr size_t kMostForward = 5000;

}  // namespace

bool Plan::has_hidden() const {
  const auto is_hidden = [](const Variable& v) { return v.role == Role::kHidden; };
  return std::any_of(variables.begin(), variables.end(), is_hidden);
}

bool Plan::fits_forward() const {
  size_t long_clauses = 0;
  for (uint32_t i = 0; i < clauses.size(); ++i) long_clauses += clauses[i].size() > 2;
  return size() <= kMostForward && long_clauses <= kMostForward;
}

std::string Plan::encode() const {
  Writer out;
  out.number(kVersion);
  out.number(variables.size());
  for (const Variable& variable : variables) {
    out.number(uint64_t(variable.role));
    out.number(variable.external);
    out.number(variable.priority);
  }
  out.clauses(clauses);
  out.number(uint64_t(branching));
  out.number(lazy + 2 * forward + 4 * narrow_recipes);
  out.list(fixed);
  out.list(free);
  out.natural(factor);
  out.text(recipe);
  out.list(recipe_variables);
  out.text(completion);
  if (weights) weights->encode(out);
  return out.take();
}

Plan Plan::decode(std::string_view bytes) {
  Reader in(bytes);
  const uint64_t version = in.number();
  require(version >= 1 && version <= kVersion, "its format version is unknown");
  Plan plan;
  plan.variables.resize(in.length());
  require(plan.variables.size() < kVariableLimit, "it has too many variables");
  for (Variable& variable : plan.variables) {
    variable.role = Role(in.below(uint64_t(Role::kShown) + 1));
    variable.external = Var(in.below(kVariableLimit));
    variable.priority = uint32_t(in.below(uint64_t(1) << 32));
  }
  plan.clauses = in.clauses(plan.size());
  plan.branching = Branching(in.below(uint64_t(Branching::kLookahead) + 1));
  const uint64_t flags = in.below(8);
  plan.lazy = flags & 1;
  plan.forward = flags & 2;
  plan.narrow_recipes = flags & 4;
  require(!plan.forward || plan.fits_forward(), "it is too large for forward checking");
  plan.fixed = in.list(2 * kVariableLimit);
  plan.free = in.list(kVariableLimit);
  plan.factor = in.natural();
  if (version > 1) {
    plan.recipe = in.text();
    plan.recipe_variables = in.list(kVariableLimit);
    plan.completion = in.text();
  }
  if (!in.done()) plan.weights = Weights::decode(in, kVariableLimit);
  require(in.done(), "it goes on past its end");
  return plan;
}

}  // namespace cofactor
