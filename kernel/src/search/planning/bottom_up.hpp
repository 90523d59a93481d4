// Tries to count with decision diagrams. Their size hangs on the two orders of the variables far
// more than the structure can tell, so several pairs of orders share the time by their promise.
#pragma once

#include <list>
#include <set>

#include "search/diagrams/buckets.hpp"
#include "search/ordering/ordering.hpp"
#include "search/ordering/path.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

class BottomUp {
 public:
  BottomUp(const Settings& settings, const Caller& caller) : settings_(settings), caller_(caller) {}

  // The narrowest path comes first.
  void enter(const Plan& entered, const Shape& shape, const std::vector<Path>& paths);

  // If an attempt finishes within about so many more ticks, gives its plan, with the count as its
  // factor and the attempt as its recipe.
  std::optional<Plan> run(uint64_t ticks);
  // The estimate of the most promising attempt; infinite if none is left.
  double ticks_left() const;
  uint64_t ticks() const { return ticks_; }

 private:
  using Entrant = std::shared_ptr<const Plan>;
  struct Attempt : Buckets {
    Attempt(Entrant plan, std::vector<Var> elimination, std::vector<Var> levels,
            const Settings& settings, const Caller& caller)
        : Buckets(*plan, elimination, levels, settings.memory / 2, settings.tuning, caller),
          plan(std::move(plan)),
          elimination(std::move(elimination)),
          levels(std::move(levels)) {}

    const Entrant plan;
    const std::vector<Var> elimination, levels;
  };

  void attempt(const Entrant& plan, const std::vector<Var>& elimination,
               const std::vector<Var>& levels);
  void drop_the_hopeless();

  const Settings& settings_;
  const Caller& caller_;
  std::list<Attempt> attempts_;
  std::set<uint64_t> tried_;  // hashes, since a later round may come with the same orders
  uint64_t ticks_ = 0;
  uint32_t entries_ = 0;
};

}  // namespace cofactor
