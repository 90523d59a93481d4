// Where the cache keeps counts of more than one word: a ring, in which the newest overwrite the
// oldest. One that is still in use is written anew. Places only ever rise, so a place says whether
// its count is still there.
#pragma once

#include <optional>

#include "base/natural.hpp"
#include "search/cache/pages.hpp"

namespace cofactor {

class LimbRing {
 public:
  // `head` is the first place that nobody has reserved.
  LimbRing(const Pages& pages, Span<Racy<uint64_t>> words, Racy<uint64_t>& head)
      : pages_(pages), words_(words), head_(head) {}

  size_t bytes() const { return sizeof(uint64_t) * std::min<uint64_t>(head_, words_.size()); }

  // Returns the count's place, unless it is too long to keep.
  std::optional<uint64_t> write(Natural::Limbs limbs) {
    const size_t needed = 1 + limbs.size();
    if (needed > words_.size() / 4) return std::nullopt;
    if (next_ + needed > end_ || head_ - next_ > words_.size() / 2) reserve(needed);
    Racy<uint64_t>* out = &words_[next_ % words_.size()];
    *out = limbs.size();
    for (uint64_t limb : limbs) *++out = limb;
    return std::exchange(next_, next_ + needed);
  }

  bool is_in_older_half(uint64_t place) const { return head_ - place > words_.size() / 2; }

  // Any place is safe to ask for. If another process is writing there, the count may be torn.
  std::optional<Natural> read(uint64_t place) const {
    if (head_ - place > words_.size()) return std::nullopt;
    const Span<Racy<uint64_t>> from = words_.from(place % words_.size());
    const uint64_t length = from[0];
    if (length >= from.size()) return std::nullopt;
    return Natural(length, [&](size_t i) -> uint64_t { return from[1 + i]; });
  }

 private:
  // Takes room for many counts at once, and none that runs over the ring's end.
  void reserve(size_t needed) {
    constexpr size_t kWordsAtOnce = 512;
    const size_t size = std::max(needed, std::min(kWordsAtOnce, words_.size() / 8));
    do {
      next_ = head_.add(size);
      end_ = next_ + size;
    } while (next_ % words_.size() + size > words_.size());
    if (end_ < words_.size()) pages_.prepare(&words_[next_], &words_[end_]);
  }

  const Pages& pages_;
  const Span<Racy<uint64_t>> words_;
  Racy<uint64_t>& head_;
  uint64_t next_ = 0, end_ = 0;  // of this process's own room
};

}  // namespace cofactor
