#include "search/cache/sharing.hpp"

namespace cofactor {

void Sharing::offer(Key key, const Natural& count, uint64_t cost) {
  const uint64_t worth = tuning_.worth_sharing << doublings_;
  if (!collecting_ || cost < worth || outbox_.size() > tuning_.sharing_bytes) return;
  outbox_.word(uint64_t(key));
  outbox_.word(uint64_t(key >> 64));
  outbox_.number(cost);
  outbox_.natural(count);
}

std::string Sharing::take() {
  collecting_ = possible_;
  return outbox_.take();
}

void Sharing::receive(std::string_view bytes) {
  // Each count goes to another place in a large table, so a batch of them waits for memory at once.
  constexpr size_t kBatch = 16;
  struct {
    Key key;
    uint64_t cost;
    Value value;
  } batch[kBatch];
  for (Reader in(bytes); possible_ && !in.done();) {
    size_t size = 0;
    for (; size < kBatch && !in.done(); ++size) {
      auto& [key, cost, value] = batch[size];
      key = in.word();
      key |= Key(in.word()) << 64;
      cost = in.number();
      value.count = in.natural();
      cache_.prefetch(key);
    }
    for (size_t i = 0; i < size; ++i)
      cache_.store(batch[i].key, batch[i].value, batch[i].cost, true);
    received_ += size;
  }
  has_received_ = possible_;
  adapt();
}

// If what others send is neither used nor known here, what is sent from here is of no use to them.
void Sharing::adapt() {
  if (received_ < tuning_.sharing_sample) return;
  const uint64_t used = cache_.imported_hits - std::exchange(hits_before_, cache_.imported_hits);
  const uint64_t known =
      cache_.imported_known - std::exchange(known_before_, cache_.imported_known);
  // Searches that overlap take their branches in different orders, and then overlap less.
  const double fall = overlaps_ ? tuning_.sharing_overlap_fall : 1;
  overlaps_ = fall * double(used + known) >= tuning_.sharing_overlap * double(received_);
  repetitions += overlaps_;
  if (!overlaps_ && tuning_.sharing_counts_per_hit * used < received_) {
    doublings_ = std::min(doublings_ + 1, tuning_.sharing_doublings);
  } else {
    doublings_ = 0;
  }
  received_ = 0;
}

}  // namespace cofactor
