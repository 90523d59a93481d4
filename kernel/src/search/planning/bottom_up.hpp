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
  void enter(const Plan& plan, const Shape& shape, const std::vector<Path>& paths);

  // Gives the job's count, if an attempt finishes within about so many more ticks.
  std::optional<Natural> run(uint64_t ticks);
  // The estimate of the most promising attempt; infinite if none is left.
  double ticks_left() const;
  uint64_t ticks() const { return ticks_; }

 private:
  void attempt(const Plan& plan, Span<const Var> elimination, Span<const Var> levels);
  void drop_the_hopeless();

  const Settings& settings_;
  const Caller& caller_;
  std::list<Buckets> attempts_;
  std::set<uint64_t> tried_;  // hashes, since a later round may come with the same orders
  uint64_t ticks_ = 0;
  uint32_t entries_ = 0;
};

}  // namespace cofactor
