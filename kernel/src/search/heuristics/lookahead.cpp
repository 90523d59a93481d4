#include "search/heuristics/lookahead.hpp"

#include <algorithm>

namespace cofactor {
namespace {

constexpr float kFailed = -1;

}  // namespace

Lookahead::Lookahead(Propagator& assignment, const Tuning& tuning)
    : assignment_(assignment),
      tuning_(tuning),
      weights_(2 * size_t(assignment.variables()), 1),
      next_weights_(weights_.size()),
      scores_(assignment.variables()),
      probed_(assignment.variables() + 1) {}

bool Lookahead::examine(Span<const Var> variables) {
  open_.clear();
  for (Var v : variables) {
    if (assignment_.is_open(v)) open_.push_back(v);
  }
  if (open_.empty()) return true;
  weigh();
  preselect();

  // Round and round, until no candidate has failed for a whole turn.
  for (size_t i = 0, quiet = 0; quiet < candidates_.size(); ++quiet) {
    const Var v = candidates_[i];
    if (++i == candidates_.size()) i = 0;
    if (!assignment_.is_open(v)) continue;
    const Lit first = negated(likelier(v));
    const float one = probe(first), other = one == kFailed ? 0 : probe(negated(first));
    if (one != kFailed && other != kFailed) {
      scores_[v] = 1 + (one + 0.1f) * (other + 0.1f);
      continue;
    }
    ++failed_literals;
    assignment_.assign(one == kFailed ? negated(first) : first);
    if (assignment_.propagate() != kNoClause) return false;
    quiet = 0;
  }
  return true;
}

// A literal weighs as much as the clauses that it shortens, and a clause as much as its literals.
void Lookahead::weigh() {
  const int8_t* const values = assignment_.values();
  const float binary_weight = tuning_.lookahead_binary_weight;
  float sum = 0;
  for (Var v : open_) {
    for (Lit lit : {make_lit(v, false), make_lit(v, true)}) {
      float weight = 0.1f;
      for (const auto& binary : assignment_.binaries(negated(lit))) {
        weight += values[binary.other] == 0 ? binary_weight * weights_[binary.other] : 0;
      }
      for (const auto& ternary : assignment_.ternaries(negated(lit))) {
        // An open literal counts with its weight, a false one as a shortening, a true one as 0.
        const float first[] = {binary_weight, weights_[ternary.first], 0};
        const float second[] = {binary_weight, weights_[ternary.second], 0};
        weight += first[values[ternary.first] + 1] * second[values[ternary.second] + 1];
      }
      assignment_.ticks += 2 + assignment_.binaries(negated(lit)).size() / 2 +
                           assignment_.ternaries(negated(lit)).size() / 2;
      sum += next_weights_[lit] = weight;
    }
  }
  const float scale = float(2 * open_.size()) / sum;
  for (Var v : open_) {
    for (Lit lit : {make_lit(v, false), make_lit(v, true)})
      weights_[lit] = next_weights_[lit] * scale;
  }
}

void Lookahead::preselect() {
  for (Var v : open_) {
    const float product = weights_[make_lit(v, false)] * weights_[make_lit(v, true)];
    scores_[v] = product / (1 + product);  // below that of every candidate
  }
  const size_t wanted = std::min(
      open_.size(), tuning_.lookahead_candidates + open_.size() / tuning_.lookahead_one_in);
  candidates_ = open_;
  const auto better = [&](Var a, Var b) { return scores_[a] > scores_[b]; };
  std::nth_element(candidates_.begin(), candidates_.begin() + wanted - 1, candidates_.end(),
                   better);
  candidates_.resize(wanted);
}

// The weight of the binary clauses that `lit` leaves, or kFailed.
float Lookahead::probe(Lit lit) {
  int8_t* const values = assignment_.scratch_values();
  Lit *next = probed_.data(), *end = next;
  const auto imply = [&](Lit implied) {
    values[implied] = 1;
    values[negated(implied)] = -1;
    *end++ = implied;
  };
  imply(lit);
  float weight = 0;
  bool failed = false;
  uint64_t work = 0;
  while (next != end && !failed) {
    const Lit falsified = negated(*next++);
    for (const auto& binary : assignment_.binaries(falsified)) {
      failed |= values[binary.other] < 0;
      if (values[binary.other] == 0) imply(binary.other);
    }
    for (const auto& ternary : assignment_.ternaries(falsified)) {
      const int first = values[ternary.first], second = values[ternary.second];
      weight += float((first | second) == 0) * weights_[ternary.first] * weights_[ternary.second];
      failed |= first + second == -2;
      if (first + second == -1) imply(first == 0 ? ternary.first : ternary.second);
    }
    work += 3 + assignment_.binaries(falsified).size() / 2 +
            assignment_.ternaries(falsified).size() / 2;
  }
  for (next = probed_.data(); next != end; ++next) values[*next] = values[negated(*next)] = 0;
  assignment_.ticks += work;
  return failed ? kFailed : weight;
}

}  // namespace cofactor
