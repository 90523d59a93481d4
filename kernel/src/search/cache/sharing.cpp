#include "search/cache/sharing.hpp"

namespace cofactor {

void Sharing::offer(Key key, const Natural& count, uint64_t cost) {
  if (!collecting_ || cost < tuning_.worth_sharing << doublings_ ||
      outbox_.size() > tuning_.sharing_bytes)
    return;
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
  for (Reader in(bytes); possible_ && !in.done(); ++received_) {
    Key key = in.word();
    key |= Key(in.word()) << 64;
    const uint64_t cost = in.number();
    cache_.store(key, {in.natural()}, cost, true);
  }
  has_received_ = possible_;
  adapt();
}

// If what others send is of no use here, then what is sent from here is of none to them.
void Sharing::adapt() {
  if (received_ < tuning_.sharing_sample) return;
  const uint64_t used = cache_.imported_hits - std::exchange(hits_before_, cache_.imported_hits);
  if (tuning_.sharing_counts_per_hit * used < received_) {
    doublings_ = std::min(doublings_ + 1, tuning_.sharing_doublings);
  } else {
    doublings_ = 0;
  }
  received_ = 0;
}

}  // namespace cofactor
