#include "search/simplify/simplify.hpp"

#include <algorithm>

#include "search/simplify/definitions.hpp"
#include "search/simplify/elimination.hpp"
#include "search/simplify/probing.hpp"

namespace cofactor {
namespace {

struct Simplifier {
  WorkingFormula& formula;
  const Settings& settings;
  const ShouldStop& should_stop;

  void run() {
    if (settings.tuning.probing) fix_backbone(formula, effort(5, 200));
    if (should_stop()) return;
    if (settings.tuning.definitions) define_hidden(formula, effort(20));
    if (!settings.count_only || !settings.tuning.definitions) return shrink(false);
    // Hidden variables go first, while the shown ones that define them are all there.
    const auto is_hidden = [&](Var v) { return formula.roles[v] != Role::kShown; };
    if (const auto used = formula.used_variables();
        std::any_of(used.begin(), used.end(), is_hidden)) {
      shrink(false);
      count_defined();
    }
    shrink(true);
    if (settings.tuning.elimination && !should_stop() && define_shown(formula, effort(8)) > 0) {
      shrink(false);
      count_defined();
    }
  }

  Effort effort(uint64_t millions, uint64_t per_literal = 30) const {
    return {millions * 1'000'000 + per_literal * formula.clauses.total(), settings.tuning,
            should_stop};
  }

  // Each step opens chances for the others, so they take turns while the formula shrinks.
  void shrink(bool shown_gates) {
    constexpr int kMostRounds = 6;
    for (int round = 0; round < kMostRounds && !should_stop(); ++round) {
      const size_t variables = formula.used_variables().size(), literals = formula.clauses.total();
      if (settings.tuning.probing) find_equivalences(formula, effort(2));
      if (settings.tuning.probing) vivify(formula, effort(2));
      if (settings.tuning.elimination) eliminate(formula, shown_gates, effort(10, 300));
      const bool has_shrunk = formula.used_variables().size() < variables - variables / 20 ||
                              formula.clauses.total() < literals - literals / 20;
      if (!has_shrunk) break;
    }
  }

  // A function of the shown variables can be counted along with them.
  void count_defined() {
    for (Var v : formula.used_variables()) {
      if (formula.roles[v] == Role::kDefined) formula.roles[v] = Role::kShown;
    }
    std::replace(formula.roles.begin(), formula.roles.end(), Role::kDefined, Role::kHidden);
  }
};

}  // namespace

void simplify(WorkingFormula& formula, const Settings& settings, const ShouldStop& should_stop) {
  Simplifier{formula, settings, should_stop}.run();
}

}  // namespace cofactor
