#include "prepare/simplify.hpp"

#include <algorithm>

#include "base/tune.hpp"
#include "prepare/definitions.hpp"
#include "prepare/elimination.hpp"
#include "prepare/probing.hpp"

namespace cofactor {
namespace {

struct Simplifier {
  Problem& problem;
  const Settings& settings;
  const ShouldStop& should_stop;

  void run() {
    if (settings.probing) fix_backbone(problem, effort(TUNE(BB, 5)));
    if (settings.definitions) define_hidden(problem, effort(20));
    shrink(false);
    if (!settings.count_only || !settings.definitions) return;
    count_defined();
    shrink(true);
    if (!settings.elimination) return;
    define_shown(problem, effort(TUNE(DEFE, 10)));
    shrink(false);
    count_defined();
  }

  Effort effort(uint64_t millions, uint64_t per_literal = 100) const {
    return Effort::for_size(problem.clauses.total(), millions, per_literal, should_stop);
  }

  // Each step opens chances for the others.
  void shrink(bool shown_gates) {
    constexpr int kMostRounds = 6;
    for (int round = 0; round < kMostRounds && !should_stop(); ++round) {
      const size_t before = problem.clauses.total();
      size_t eliminated = 0;
      if (settings.probing) find_equivalences(problem, effort(2));
      if (settings.probing) vivify(problem, effort(2));
      if (settings.elimination)
        eliminated = eliminate(problem, shown_gates, TUNE(GROW, 0), effort(20, 500));
      if (eliminated <= problem.size() / 500 && problem.clauses.total() >= before - before / 50)
        break;
    }
  }

  // A function of the shown variables can be counted along with them.
  void count_defined() {
    for (Var v : problem.used_variables()) {
      if (problem.roles[v] == Role::kDefined) problem.roles[v] = Role::kShown;
    }
    std::replace(problem.roles.begin(), problem.roles.end(), Role::kDefined, Role::kHidden);
  }
};

}  // namespace

void simplify(Problem& problem, const Settings& settings, const ShouldStop& should_stop) {
  Simplifier{problem, settings, should_stop}.run();
}

}  // namespace cofactor
