#include "search/cache.hpp"

#include <sys/mman.h>

#include <new>

namespace cofactor {
namespace {

constexpr size_t kWindow = 8;             // slots in which a key may stand
constexpr size_t kEpochsPerTable = 32;    // an epoch of age counts as much as half the cost
constexpr size_t kFreeEntries = 1 << 18;  // up to here the table grows whether it pays or not
constexpr size_t kFirstEntries = 1024, kMostBytes = size_t(1) << 42;

}  // namespace

// The table may take half of the memory, and its predecessor a quarter while it is copied. Big
// counts take an eighth, and as much again while they are copied.
Cache::Cache(size_t max_bytes) : max_bytes_(max_bytes) {
  // Doubling must end on the largest size allowed.
  size_ = std::max(kWindow, std::min<size_t>(max_bytes, kMostBytes) / 2 / sizeof(Entry));
  for (; size_ >= 2 * kFirstEntries; size_ /= 2) ++doublings_left_;
  table_ = allocate(size_);
}

Span<Cache::Entry> Cache::window(Key key) const {
  return {&table_[size_t(Wide(uint64_t(key)) * (size_ - kWindow + 1) >> 64)], kWindow};
}

Cache::Table Cache::allocate(size_t entries) {
  const size_t bytes = entries * sizeof(Entry);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);  // lookups are random, so small pages miss the TLB
#endif
  return Table(static_cast<Entry*>(memory), Unmap{bytes});
}

void Cache::Unmap::operator()(Entry* table) const { munmap(table, bytes); }

std::optional<Value> Cache::find(Key key) {
  ++lookups;
  for (Entry& entry : window(key)) {
    if (entry.cost == 0) break;
    if (entry.key != key) continue;
    ++hits;
    imported_hits += entry.imported;
    entry.imported = false;
    entry.last_used = epoch_;
    if (!entry.is_big) return Value{entry.count, entry.node};
    const auto length = limbs_.begin() + entry.count;
    return Value{Natural(std::vector<uint64_t>(length + 1, length + 1 + *length)), entry.node};
  }
  return std::nullopt;
}

// The key's own slot, an empty one, or else the one to give up.
Cache::Entry& Cache::slot_for(Key key) {
  Entry* victim = nullptr;
  for (Entry& entry : window(key)) {
    if (entry.cost == 0 || entry.key == key) return entry;
    if (!victim || worth(entry) < worth(*victim)) victim = &entry;
  }
  return *victim;
}

void Cache::store(Key key, const Value& value, uint64_t ticks, bool imported) {
  const size_t most_limbs = max_bytes_ / 8 / sizeof(uint64_t);
  if (filled_ > size_ / 2 && doublings_left_ > 0 && (size_ < kFreeEntries || pays_)) {
    --doublings_left_;
    rebuild(2 * size_, most_limbs);
  }
  uint64_t count = value.count.small();
  if (!value.count.is_small()) {
    const Natural::Limbs limbs = value.count.limbs();
    if (limbs.size() >= most_limbs / 2) return;
    if (limbs_.size() + limbs.size() >= most_limbs) rebuild(size_, most_limbs / 2);
    count = limbs_.size();
    limbs_.push_back(limbs.size());
    limbs_.insert(limbs_.end(), limbs.begin(), limbs.end());
  }

  Entry& entry = slot_for(key);
  if (entry.cost == 0) {
    ++filled_;
  } else if (entry.key == key) {
    return;
  } else {
    ++evictions;
  }
  imported_this_epoch_ += imported;
  if (++stored_this_epoch_ > size_ / kEpochsPerTable) next_epoch();
  const uint8_t cost = uint8_t(64 - __builtin_clzll(ticks | 1));
  entry = {key, count, value.node, epoch_, cost, !value.count.is_small(), imported};
}

// Where hardly anything is found again, as on queens, a larger table would only be slower.
void Cache::next_epoch() {
  constexpr uint64_t kStoresPerHit = 16;
  const uint64_t recent_hits = hits - std::exchange(hits_before_, hits);
  pays_ = kStoresPerHit * recent_hits >= stored_this_epoch_ - imported_this_epoch_;
  stored_this_epoch_ = imported_this_epoch_ = 0;
  ++epoch_;
}

// Copies the entries to a new table, keeping the newest big counts that fit `most_limbs`.
void Cache::rebuild(size_t entries, size_t most_limbs) {
  const Table old_table = std::exchange(table_, allocate(entries));
  const size_t old_entries = std::exchange(size_, entries);
  const std::vector<uint64_t> old_limbs = std::exchange(limbs_, {});
  filled_ = 0;
  for (Entry entry : Span<Entry>(old_table.get(), old_entries)) {
    if (entry.cost == 0) continue;
    if (entry.is_big) {
      const auto length = old_limbs.begin() + entry.count;
      if (old_limbs.size() - entry.count > most_limbs) {
        ++evictions;
        continue;
      }
      entry.count = limbs_.size();
      limbs_.insert(limbs_.end(), length, length + 1 + *length);
    }
    Entry& slot = slot_for(entry.key);
    filled_ += slot.cost == 0;
    slot = entry;
  }
}

}  // namespace cofactor
