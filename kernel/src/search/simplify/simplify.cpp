#include "search/simplify/simplify.hpp"

#include <algorithm>

#include "search/simplify/definitions.hpp"
#include "search/simplify/elimination.hpp"
#include "search/simplify/probing.hpp"

namespace cofactor {

bool Simplifier::is_clearly_less(size_t after, size_t before) const {
  return after < before - before / tuning_.least_gain_one_in;
}

template <class Step>
void Simplifier::run(uint64_t ticks, uint64_t per_literal, Step step) {
  if (caller_.should_stop()) return;
  ticks = std::min(ticks + per_literal * formula_.clauses.total(), tuning_.longest_step);
  Effort effort(scale_ * ticks, tuning_, caller_);
  step(formula_, effort);
  ticks_ += effort.spent();
  was_cut_short_ |= !effort.is_left();
}

bool Simplifier::pass() {
  const size_t variables = formula_.used_variables().size(), hidden = variables_of(Role::kHidden);
  const uint64_t per_literal = tuning_.ticks_per_literal;
  const bool drops_shown = tuning_.definitions && settings_.detail != Detail::kExplicit;
  was_cut_short_ = false;
  if (scale_ == 1 && tuning_.elimination) {
    run(tuning_.elimination_ticks, per_literal, [&](WorkingFormula& formula, Effort& effort) {
      eliminate_dangling(formula, drops_shown, effort);
    });
    const size_t gone = variables - formula_.used_variables().size();
    caller_.statistics["dangling_gates"] += gone;
    if (gone > 0) note("dangling gates");
  }
  if (tuning_.probing)
    run(tuning_.backbone_ticks, tuning_.backbone_weight * per_literal, fix_backbone);
  note("backbone");
  if (variables_of(Role::kHidden) > 0 || !drops_shown) {
    if (tuning_.definitions) run(tuning_.hidden_definition_ticks, per_literal, define_hidden);
    note("definitions");
    // Hidden variables go first, while the shown ones that define them are all there.
    shrink(false, 0);
  }
  if (drops_shown) {
    show_defined();
    shrink(true, 0);
    if (tuning_.elimination) run(tuning_.support_ticks, per_literal, define_shown);
    note("independent support");
    if (variables_of(Role::kDefined) > 0) {
      ++caller_.statistics["supports"];
      shrink(false, 0);
    }
    if (!tuning_.support) show_defined();
  }

  const bool has_changed = is_clearly_less(formula_.used_variables().size(), variables) ||
                           is_clearly_less(variables_of(Role::kHidden), hidden);
  fruitless_passes_ = has_changed || scale_ == 1 ? 0 : fruitless_passes_ + 1;
  scale_ *= 4;
  return has_changed;
}

bool Simplifier::is_promising() const {
  constexpr uint64_t kLargestScale = 1 << 20;
  return was_cut_short_ && fruitless_passes_ < tuning_.fruitless_passes && scale_ < kLargestScale;
}

bool Simplifier::grow() {
  if (!may_grow()) return false;
  const size_t hidden = variables_of(Role::kHidden);
  shrink(false, std::exchange(growth_, 4 * growth_));
  return is_clearly_less(variables_of(Role::kHidden), hidden);
}

bool Simplifier::may_grow() const {
  return tuning_.elimination && 0 < growth_ && growth_ <= tuning_.most_growth &&
         variables_of(Role::kHidden) > 0;
}

// Each step opens chances for the others, so they repeat while the formula shrinks.
void Simplifier::shrink(bool shown_gates, uint32_t growth) {
  const uint64_t per_literal = tuning_.ticks_per_literal;
  size_t blocked = 0;
  const auto eliminate_some = [&](WorkingFormula& formula, Effort& effort) {
    blocked += eliminate(formula, shown_gates, growth, effort);
  };
  for (uint32_t round = 0; round < tuning_.shrinking_rounds; ++round) {
    const size_t variables = formula_.used_variables().size(), literals = formula_.clauses.total();
    if (tuning_.probing) run(tuning_.probing_ticks, per_literal, find_equivalences);
    if (tuning_.probing) run(tuning_.probing_ticks, per_literal, vivify);
    if (tuning_.elimination)
      run(tuning_.elimination_ticks, tuning_.elimination_weight * per_literal, eliminate_some);
    if (!is_clearly_less(formula_.used_variables().size(), variables) &&
        !is_clearly_less(formula_.clauses.total(), literals)) {
      break;
    }
  }
  caller_.statistics["blocked_clauses"] += blocked;
  caller_.statistics["growths"] += growth > 0;
  if (blocked > 0) caller_.note("blocked clauses: ", blocked, " removed");
  note(growth > 0 ? "elimination with growth" : "elimination");
}

// A function of the shown variables can be counted along with them.
void Simplifier::show_defined() {
  for (Var v : formula_.used_variables()) {
    if (formula_.roles[v] == Role::kDefined) formula_.roles[v] = Role::kShown;
  }
  std::replace(formula_.roles.begin(), formula_.roles.end(), Role::kDefined, Role::kHidden);
}

size_t Simplifier::variables_of(Role role) const {
  const std::vector<Var> used = formula_.used_variables();
  return std::count_if(used.begin(), used.end(), [&](Var v) { return formula_.roles[v] == role; });
}

void Simplifier::note(const char* step) const {
  if (!caller_.log) return;
  caller_.note(step, ": ", variables_of(Role::kShown), " shown, ", variables_of(Role::kDefined),
               " defined and ", variables_of(Role::kHidden), " hidden variables in ",
               formula_.clauses.size(), " clauses");
}

}  // namespace cofactor
