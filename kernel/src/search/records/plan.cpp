#include "search/records/plan.hpp"

#include "base/bytes.hpp"

namespace cofactor {
namespace {

constexpr uint64_t kVersion = 1;
constexpr Var kVariableLimit = 1u << 30;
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
  out.number(clauses.size());
  for (uint32_t i = 0; i < clauses.size(); ++i) out.list(clauses[i]);
  out.number(uint64_t(branching));
  out.number(lazy + 2 * forward);
  out.list(fixed);
  out.list(free);
  out.natural(factor);
  if (weights) weights->encode(out);
  return out.take();
}

Plan Plan::decode(std::string_view bytes) {
  Reader in(bytes);
  require(in.number() == kVersion, "its format version is unknown");
  Plan plan;
  plan.variables.resize(in.length());
  require(plan.variables.size() < kVariableLimit, "it has too many variables");
  for (Variable& variable : plan.variables) {
    variable.role = Role(in.below(uint64_t(Role::kShown) + 1));
    variable.external = Var(in.below(kVariableLimit));
    variable.priority = uint32_t(in.below(uint64_t(1) << 32));
  }
  std::vector<size_t> last_seen(plan.size());
  for (size_t left = in.length(); left > 0; --left) {
    const std::vector<Lit> clause = in.list(2 * plan.size());
    for (Lit lit : clause) {
      require(std::exchange(last_seen[var_of(lit)], left) != left, "a clause repeats a variable");
    }
    plan.clauses.add(clause);
  }
  plan.branching = Branching(in.below(uint64_t(Branching::kLookahead) + 1));
  const uint64_t flags = in.below(4);
  plan.lazy = flags & 1;
  plan.forward = flags & 2;
  require(!plan.forward || plan.fits_forward(), "it is too large for forward checking");
  plan.fixed = in.list(2 * kVariableLimit);
  plan.free = in.list(kVariableLimit);
  plan.factor = in.natural();
  if (!in.done()) plan.weights = Weights::decode(in, kVariableLimit);
  require(in.done(), "it goes on past its end");
  return plan;
}

}  // namespace cofactor
