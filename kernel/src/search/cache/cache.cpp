#include "search/cache/cache.hpp"

#include "base/assert.hpp"

namespace cofactor {
namespace {

constexpr size_t kWindow = 8;        // slots in which a key may stand
constexpr size_t kFirstBlocks = 16;  // and fewer than twice as many
constexpr size_t kStoresBetweenUpkeep = 64;

// The table has three quarters of the memory, and big counts the rest.
size_t ring_offset(const Pages& pages) { return pages.size() / 32 * 24; }

Span<Racy<uint64_t>> ring_words(const Pages& pages) {
  return {pages.at<Racy<uint64_t>>(ring_offset(pages)), pages.size() / 32};
}

unsigned log2_of(uint64_t number) { return 63 - __builtin_clzll(number | 1); }

}  // namespace

Cache::Cache(size_t bytes, std::optional<int> file, const Tuning& tuning)
    : tuning_(tuning),
      pages_(std::clamp(bytes, kLeastBytes, kMostBytes), file),
      header_(*pages_.at<Header>(0)),
      table_(pages_.at<Block>(sizeof(Header))),
      ring_(pages_, ring_words(pages_), header_.ring_head) {
  // Doubling must end near the largest size allowed.
  const size_t room = (ring_offset(pages_) - sizeof(Header)) / sizeof(Block);
  const unsigned doublings = log2_of(room / kFirstBlocks);
  first_blocks_ = room >> doublings;
  most_blocks_ = first_blocks_ << doublings;
  shape_ = shape_at(blocks());
}

Cache::Shape Cache::shape_at(size_t blocks) const {
  const unsigned doublings = log2_of(blocks / first_blocks_);
  return {blocks, first_blocks_ << doublings, (uint64_t(2) << doublings) - 1};
}

// A key's lowest bits pick its slot, the next ones its side at each split, and the highest ones the
// block that it started in.
inline Cache::Block& Cache::block_of(uint64_t low, const Shape& shape) const {
  const size_t first = size_t(Wide(low) * first_blocks_ >> 64);
  const size_t block = first + first_blocks_ * (low / kBlockEntries & shape.sides);
  ASSERT(shape.half <= shape.blocks && shape.blocks <= most_blocks_ && block < 2 * shape.half);
  return table_[block < shape.blocks ? block : block - shape.half];
}

inline Cache::Block& Cache::block_of(uint64_t low) {
  if (shape_.blocks != blocks()) shape_ = shape_at(blocks());
  return block_of(low, shape_);
}

// The key's own slot, an empty one, or else the one to give up. An epoch of age counts as much as
// half the cost.
Cache::Slot& Cache::slot_for(Block& block, uint64_t low) const {
  const auto worth = [&](Marks m) { return m.cost - uint16_t(header_.epoch - m.last_used); };
  Slot* victim = nullptr;
  for (size_t i = 0; i < kWindow; ++i) {
    Slot& slot = block[(low + i) % kBlockEntries];
    if (slot.is_empty() || slot.low == low) return slot;
    if (!victim || worth(slot.marks) < worth(victim->marks)) victim = &slot;
  }
  return *victim;
}

void Cache::Slot::write(const Entry& entry) {
  low = entry.low;
  sealed_high = entry.sealed_high;
  count = entry.count;
  node = entry.node;
  marks = entry.marks;
}

uint64_t Cache::seal(const Value& value) const {
  if (!is_shared()) return 0;
  const Natural::Limbs limbs = value.count.limbs();
  uint64_t hash = mix(uint64_t(limbs.size()) << 32 | value.node);
  for (uint64_t limb : limbs) hash = mix(hash ^ limb);
  return hash;
}

std::optional<Value> Cache::find(Key key) {
  ++lookups;
  const uint64_t low = uint64_t(key);
  Block& block = block_of(low);
  for (size_t i = 0; i < kWindow; ++i) {
    Slot& slot = block[(low + i) % kBlockEntries];
    if (slot.is_empty()) break;
    if (slot.low != low) continue;
    Entry entry = slot.read();
    std::optional<Natural> count = entry.marks.is_big ? ring_.read(entry.count) : entry.count;
    if (!count) break;
    Value value{std::move(*count), entry.node};
    if (entry.low != low || (entry.sealed_high ^ seal(value)) != key >> 64) break;
    ++hits;
    imported_hits += entry.marks.imported;
    if (entry.marks.imported || entry.marks.last_used != header_.epoch) {
      slot.marks = {header_.epoch, entry.marks.cost, entry.marks.is_big, false};
    }
    if (entry.marks.is_big && ring_.is_in_older_half(entry.count)) {
      if (const std::optional<uint64_t> place = ring_.write(value.count.limbs()))
        slot.count = *place;
    }
    return value;
  }
  return std::nullopt;
}

void Cache::store(Key key, const Value& value, uint64_t ticks, bool imported) {
  ASSERT(!value.is_open());
  const bool is_big = !value.count.is_small();
  const std::optional<uint64_t> count =
      is_big ? ring_.write(value.count.limbs()) : value.count.small();
  if (!count) return;
  const uint64_t low = uint64_t(key);
  Slot& slot = slot_for(block_of(low), low);
  if (slot.is_empty()) {
    ++newly_filled_;
  } else if (slot.low != low) {
    ++evictions;
  } else {
    imported_known += std::exchange(imported, false);
  }
  const Marks marks{header_.epoch, uint8_t(1 + log2_of(ticks)), is_big, imported};
  slot.write({low, uint64_t(key >> 64) ^ seal(value), *count, value.node, marks});
  ASSERT(is_shared() || &slot_for(block_of(low), low) == &slot);  // `find` will come to it
  imported_this_epoch_ += imported;
  if (++stored_this_epoch_ % kStoresBetweenUpkeep == 0) age_and_grow();
}

void Cache::prefetch(Key key) {
  const uint64_t low = uint64_t(key);
  for (size_t i : {0, 2}) __builtin_prefetch(&block_of(low)[(low + i) % kBlockEntries]);
}

void Cache::clear() {
  ASSERT(!is_shared());
  for (Block& block : Span<Block>(table_, blocks())) {
    for (Slot& slot : block) slot.marks = Marks{};
  }
  header_.added_blocks = 0;
  header_.filled = newly_filled_ = 0;
}

void Cache::age_and_grow() {
  const Shape shape = shape_at(blocks());
  const size_t size = shape.blocks, entries = size * kBlockEntries;
  if (stored_this_epoch_ >= entries / tuning_.cache_epochs) {
    // Where hardly anything is found again, as on queens, a larger table would only be slower.
    const uint64_t recent_hits = hits - std::exchange(hits_before_, hits);
    pays_ = tuning_.cache_stores_per_hit * recent_hits >= stored_this_epoch_ - imported_this_epoch_;
    stored_this_epoch_ = imported_this_epoch_ = 0;
    header_.epoch.add(1);
  }
  header_.filled.add(std::exchange(newly_filled_, 0));
  const bool is_crowded =
      header_.filled > entries / 2 && (size < tuning_.cache_free_blocks || pays_);
  const bool is_doubling = size > shape.half;
  if (is_doubling || (is_crowded && size < most_blocks_)) double_from(shape.half);
}

// A huge page at a time, so that others who notice can take their part of the work.
void Cache::double_from(size_t half) {
  const Shape doubled = shape_at(2 * half);
  for (size_t size; (size = blocks()) < doubled.blocks;) {
    const size_t grown = std::min(doubled.blocks, size + Pages::kHuge / sizeof(Block));
    if (!header_.added_blocks.replace(size - first_blocks_, grown - first_blocks_)) continue;
    pages_.prepare(table_ + size, table_ + grown);
    for (size_t twin = size; twin < grown; ++twin) split(table_[twin - half], doubled);
  }
}

// Deals a block's entries out between itself and its new twin.
void Cache::split(Block& block, const Shape& shape) {
  Entry entries[kBlockEntries];
  size_t size = 0;
  for (Slot& slot : block) {
    entries[size] = slot.read();
    size += entries[size].marks.cost != 0;
    slot.marks = Marks{};
  }
  for (const Entry& entry : Span<Entry>(entries, size)) {
    slot_for(block_of(entry.low, shape), entry.low).write(entry);
  }
}

}  // namespace cofactor
