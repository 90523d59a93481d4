// Lets the workers of a count-only job fill one another's caches. Without it, two halves of a
// formula that share most of their sub-formulas would each cost as much as the whole.
#pragma once

#include "base/tune.hpp"
#include "search/cache.hpp"

namespace cofactor {

class Sharing {
 public:
  Sharing(Cache& cache, bool count_only) : cache_(cache), possible_(count_only) {}

  void offer(Key key, const Natural& count, uint64_t cost) {
    if (!collecting_ || cost < TUNE(SHARE, 2000u) || outbox_.size() > kMostBytes) return;
    outbox_.word(uint64_t(key));
    outbox_.word(uint64_t(key >> 64));
    outbox_.number(cost);
    outbox_.natural(count);
  }

  std::string take() {
    collecting_ = possible_;
    return outbox_.take();
  }

  void receive(std::string_view bytes) {
    for (Reader in(bytes); possible_ && !in.done();) {
      Key key = in.word();
      key |= Key(in.word()) << 64;
      const uint64_t cost = in.number();
      cache_.store(key, {in.natural()}, cost, true);
    }
  }

 private:
  static constexpr size_t kMostBytes = 8 << 20;

  Cache& cache_;
  const bool possible_;
  bool collecting_ = false;
  Writer outbox_;
};

}  // namespace cofactor
