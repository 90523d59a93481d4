// How far an unfinished search has come, for the progress figure and for choosing a strategy.
#include "search/core/search.hpp"

namespace cofactor {

Natural Search::solutions_so_far() const {
  if (finished()) return builder_.count_of(result_);
  Natural below = is_enumerating() ? forward_->solutions_so_far() : 0;
  size_t values_end = values_.size();
  for (size_t depth = frames_.size(); depth-- > 0;) {
    const Frame& frame = frames_[depth];
    if (frame.stage != Stage::kParts) {
      below = 0;
    } else {
      if (below.is_zero()) below = frame.checked;
      for (size_t i = frame.values_begin; i < values_end; ++i)
        below *= builder_.count_of(values_[i]);
      size_t doublings = 0;
      for (Var v : components_.variables(frame.rest)) {
        const bool is_free = !solver_.is_assigned_by(v, uint32_t(depth + 1));
        doublings += is_free && plan_.variables[v].role == Role::kShown;
      }
      below <<= doublings;
    }
    below += builder_.count_of(frame.first);
    values_end = frame.values_begin;
  }
  return below;
}

// Puzzles pick one of several, so a literal that picks one of k gets 1/k of the work, not half.
double Search::share_of_first_branch(uint32_t depth) const {
  const Frame& frame = frames_[depth];
  const Lit first = frame.second ? negated(frame.decision) : frame.decision;
  // A variable that excludes others only while it is false was written with the other sign.
  const auto picking = [&](Var v) {
    return make_lit(v, solver_.binaries(make_lit(v, true)).empty() &&
                           solver_.binaries(make_lit(v, false)).size() > 1);
  };
  const Lit picks = picking(var_of(first));
  const auto is_open = [&](Lit lit) { return !solver_.is_assigned_by(var_of(lit), depth); };
  const auto rules_out = [&](Lit lit) {
    return lit != picking(var_of(lit)) || (!is_open(lit) && solver_.value(lit) > 0);
  };
  double to_pick = 0;
  components_.for_each_long_clause(frame.component, [&](Span<const Lit> clause) {
    if (std::none_of(clause.begin(), clause.end(), rules_out) &&
        std::count(clause.begin(), clause.end(), picks)) {
      to_pick =
          std::max(to_pick, 1.0 / double(std::count_if(clause.begin(), clause.end(), is_open)));
    }
  });
  return to_pick == 0 ? 0.5 : first == picks ? to_pick : 1 - to_pick;
}

// Knuth's estimate of a tree from one path (Kilby et al. apply it to a running search).
double Search::share_done() const {
  constexpr double kNegligible = 1e-9;
  if (is_enumerating()) {
    return (double(frames_[0].next_part) + forward_->share_done()) / double(parts_.size());
  }
  if (frames_.size() < 2) return finished();
  // The task's own parts are taken one after another.
  double share = 1 / double(frames_[1].parts_begin);
  double done = share * double(frames_[0].next_part - 1);
  for (uint32_t depth = 1; depth < frames_.size() && share > kNegligible; ++depth) {
    const double to_first = share_of_first_branch(depth);
    if (frames_[depth].second) done += share * to_first;
    share *= frames_[depth].second ? 1 - to_first : to_first;
  }
  return done;
}

}  // namespace cofactor
