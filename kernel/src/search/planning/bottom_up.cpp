#include "search/planning/bottom_up.hpp"

#include <cmath>

#include "search/cache/key.hpp"
#include "search/diagrams/unfolding.hpp"
#include "search/ordering/interleaving.hpp"

namespace cofactor {

void BottomUp::enter(const Plan& entered, const Shape& shape, const std::vector<Path>& paths) {
  const Entrant plan = std::make_shared<Plan>(entered);
  const Tuning& tuning = settings_.tuning;
  const std::vector<Var>& tree = shape.elimination;
  // Along a path it is mostly best to take out the lowest level, so the first call does.
  const bool is_odd = entries_++ % 2;
  if (tuning.interleaving) {
    std::vector<Var> levels = interleaved_order(*plan, shape.middle, tuning, caller_);
    if (!levels.empty()) {
      ++caller_.statistics["interleavings"];
      caller_.note("interleaved paths: the formula has parts that hang on the same variables");
      if (!is_odd) std::reverse(levels.begin(), levels.end());
      attempt(plan, tree, levels);
    }
  }
  for (const Path& path : paths) {
    if (std::log2(path.cost) > tuning.diagram_path_slack * std::log2(paths[0].cost)) continue;
    const std::vector<Var>& forth = path.order;
    const std::vector<Var> back(forth.rbegin(), forth.rend());
    attempt(plan, tree, is_odd ? back : forth);
    attempt(plan, forth, is_odd ? forth : back);
    attempt(plan, back, is_odd ? back : forth);
  }
}

void BottomUp::attempt(const Entrant& plan, const std::vector<Var>& elimination,
                       const std::vector<Var>& levels) {
  uint64_t hash = plan->clauses.total();
  for (size_t i = 0; i < levels.size(); ++i) hash = mix(mix(hash + elimination[i]) + levels[i]);
  if (caller_.should_stop() || !tried_.insert(hash).second) return;
  attempts_.emplace_back(plan, elimination, levels, settings_, caller_);
  ticks_ += attempts_.back().ticks();
  ++caller_.statistics["diagram_attempts"];
  if (attempts_.back().has_failed()) attempts_.pop_back();
}

std::optional<Plan> BottomUp::run(uint64_t ticks) {
  constexpr uint64_t kSlices = 16;
  // What an attempt has had counts against it, since its estimate may be far too low.
  const auto is_more_due = [](const Buckets& a, const Buckets& b) {
    return a.ticks_left() * std::sqrt(a.ticks()) < b.ticks_left() * std::sqrt(b.ticks());
  };
  for (const uint64_t end = ticks_ + ticks; ticks_ < end && !attempts_.empty();) {
    if (caller_.should_stop()) break;
    Attempt& due = *std::min_element(attempts_.begin(), attempts_.end(), is_more_due);
    const uint64_t before = due.ticks();
    // A bucket that is cut short starts again, so a slice must not be small beside it.
    const uint64_t slice =
        due.has_begun() ? std::max(ticks / kSlices, before / 4) : settings_.tuning.trial_ticks / 4;
    std::optional<Natural> count = due.run(1 + slice);
    ticks_ += due.ticks() - before;
    if (count) {
      Plan plan = *due.plan;
      plan.factor = std::move(*count);
      plan.recipe = recipe_of(plan, due.elimination, due.levels, plan.recipe_variables).encode();
      return plan;
    }
    drop_the_hopeless();
  }
  return std::nullopt;
}

void BottomUp::drop_the_hopeless() {
  attempts_.remove_if([&](const Buckets& attempt) {
    return attempt.has_failed() || attempt.ticks_left() > settings_.tuning.hopeless_diagram_ticks;
  });
  const auto add_bytes = [](size_t sum, const Buckets& attempt) { return sum + attempt.bytes(); };
  const auto is_nearer = [](auto& a, auto& b) { return a.ticks_left() < b.ticks_left(); };
  while (attempts_.size() > 1 && std::accumulate(attempts_.begin(), attempts_.end(), size_t(0),
                                                 add_bytes) > settings_.memory / 2) {
    attempts_.erase(std::max_element(attempts_.begin(), attempts_.end(), is_nearer));
  }
}

double BottomUp::ticks_left() const {
  double least = INFINITY;
  for (const Buckets& attempt : attempts_) least = std::min(least, attempt.ticks_left());
  return least;
}

}  // namespace cofactor
