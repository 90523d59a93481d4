#include "graph/core/support.hpp"

namespace cofactor {
namespace {

constexpr Lit kAlways = make_lit(0, false), kNever = negated(kAlways), kNoTwin = Support::kNoTwin;

// Runs the completion on literals in the place of values.
std::vector<Lit> twins_of(const Completion& completion) {
  std::vector<Lit> twins(completion.size, kNever);
  for (Var v = 0; v < completion.held.size(); ++v) twins[v] = make_lit(v, false);
  for (Var v : completion.sought) twins[v] = kNoTwin;
  const auto signed_as = [](Lit lit, Lit twin) { return twin == kNoTwin ? twin : twin ^ lit % 2; };
  const auto twin_of = [&](Lit lit) { return signed_as(lit, twins[var_of(lit)]); };
  const auto either = [](Lit a, Lit b) {
    return a == kAlways || b == kNever ? a : b == kAlways || a == kNever ? b : kNoTwin;
  };
  for (uint32_t i = 0; i < completion.steps.size(); ++i) {
    const Span<const Lit> step = completion.steps[i];
    Lit others = kNever;
    for (Lit lit : step.from(1)) others = either(others, twin_of(lit));
    const Lit needed = others == kNoTwin ? kNoTwin : negated(others);
    twins[var_of(step[0])] = signed_as(step[0], either(twin_of(step[0]), needed));
  }
  for (uint32_t i = 0; i < completion.parities.size(); ++i) {
    twins[var_of(completion.parities[i][0])] = kNoTwin;
  }
  return twins;
}

}  // namespace

Support::Support(std::string_view bytes, const Columns& shown)
    : bytes(bytes),
      completion(Completion::decode(bytes)),
      columns(std::make_shared<Columns>(completion.held.back(), completion.held)) {
  const std::vector<Lit> all = twins_of(completion);
  size_t dropped = 0;
  for (Column column = 0; column < shown.size(); ++column) {
    const Var external = shown.variable(column);
    const bool is_dropped =
        dropped < completion.dropped.size() && completion.dropped[dropped] == external;
    variables.push_back(is_dropped ? Var(columns->size() + dropped++) : columns->column(external));
    twins.push_back(all[variables.back()]);
  }
}

}  // namespace cofactor
