// Lets the workers of a count-only job fill one another's caches. Without it, two halves of a
// formula that share most of their sub-formulas would each cost as much as the whole.
//
// It rests on every cached count being exact wherever it turns up. Listing jobs do not share,
// because their entries name nodes that may never be committed.
#pragma once

#include "search/cache/cache.hpp"
#include "search/settings/settings.hpp"

namespace cofactor {

class Sharing {
 public:
  Sharing(Cache& cache, const Settings& settings)
      : cache_(cache), possible_(settings.count_only), tuning_(settings.tuning) {}

  void offer(Key key, const Natural& count, uint64_t cost);
  // What was offered since the last call. The first call starts the collecting.
  std::string take();
  void receive(std::string_view bytes);

  bool is_useful() const { return has_received_ && doublings_ == 0; }
  // Samples of received counts, most of which this search had or needed too.
  uint64_t repetitions = 0;

 private:
  void adapt();

  Cache& cache_;
  const bool possible_;
  const Tuning& tuning_;
  unsigned doublings_ = 0;  // of the cost that is worth sharing
  bool collecting_ = false, has_received_ = false, overlaps_ = false;
  Writer outbox_;
  uint64_t received_ = 0, hits_before_ = 0, known_before_ = 0;
};

}  // namespace cofactor
