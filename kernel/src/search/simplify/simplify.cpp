#include "search/simplify/simplify.hpp"

#include <algorithm>

#include "search/simplify/definitions.hpp"
#include "search/simplify/elimination.hpp"
#include "search/simplify/probing.hpp"

namespace cofactor {
namespace {

struct Simplifier {
  Problem& problem;
  const Settings& settings;
  const ShouldStop& should_stop;

  void run() {
    if (settings.probing) fix_backbone(problem, effort(5, 200));
    if (should_stop()) return;
    if (settings.definitions) define_hidden(problem, effort(20));
    if (!settings.count_only || !settings.definitions) return shrink(false);
    // Hidden variables go first, while the shown ones that define them are all there.
    const auto is_hidden = [&](Var v) { return problem.roles[v] != Role::kShown; };
    if (const auto used = problem.used_variables();
        std::any_of(used.begin(), used.end(), is_hidden)) {
      shrink(false);
      count_defined();
    }
    shrink(true);
    if (settings.elimination && !should_stop() && define_shown(problem, effort(8)) > 0) {
      shrink(false);
      count_defined();
    }
  }

  Effort effort(uint64_t millions, uint64_t per_literal = 30) const {
    return Effort::for_size(problem.clauses.total(), millions, per_literal, should_stop);
  }

  // Each step opens chances for the others, so they take turns while the formula shrinks.
  void shrink(bool shown_gates) {
    constexpr int kMostRounds = 6;
    for (int round = 0; round < kMostRounds && !should_stop(); ++round) {
      const size_t variables = problem.used_variables().size(), literals = problem.clauses.total();
      if (settings.probing) find_equivalences(problem, effort(2));
      if (settings.probing) vivify(problem, effort(2));
      if (settings.elimination) eliminate(problem, shown_gates, effort(10, 300));
      const bool has_shrunk = problem.used_variables().size() < variables - variables / 20 ||
                              problem.clauses.total() < literals - literals / 20;
      if (!has_shrunk) break;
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
