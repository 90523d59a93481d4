#include "search/cache/sharing.hpp"

namespace cofactor {

void Sharing::offer(Key key, const Natural& count, uint64_t cost) {
  constexpr size_t kMostBytes = 4 << 20;
  if (!collecting_ || cost < least_cost_ << reluctance_ || outbox_.size() > kMostBytes) return;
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
  constexpr uint64_t kSample = 5000, kReceivedPerHit = 60;
  constexpr unsigned kMostReluctance = 5;
  if (received_ < kSample) return;
  const uint64_t used = cache_.imported_hits - std::exchange(hits_before_, cache_.imported_hits);
  if (kReceivedPerHit * used < received_) {
    reluctance_ = std::min(reluctance_ + 1, kMostReluctance);
  } else {
    reluctance_ = 0;
  }
  received_ = 0;
}

}  // namespace cofactor
