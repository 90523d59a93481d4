// Remembers finished components, so that equal sub-formulas are one node (Bacchus, Dalmao and
// Pitassi; Sang et al., Cachet). Every entry is exact: the search stores nothing that a learned
// clause could have made too low, so no entry is ever taken back.
//
// The table grows in place, block by block (Litwin's linear hashing). When it may not grow, a new
// entry replaces the one nearby that is worth least: the cheapest to compute again, unless it was
// used lately (after Young's Greedy-Dual).
//
// Processes can share one cache without locks, so any of them may die at any moment. An entry's key
// is sealed with a hash of its value, and one that is half written matches no key (after Hyatt and
// Mann's transposition table). All else that a race can do is lose an entry.
#pragma once

#include <optional>

#include "search/cache/key.hpp"
#include "search/cache/limb_ring.hpp"
#include "search/cache/pages.hpp"
#include "search/records/builder.hpp"
#include "search/settings/tuning.hpp"

namespace cofactor {

class Cache {
 public:
  static constexpr size_t kLeastBytes = 2048, kMostBytes = size_t(1) << 42;

  // All who share a `file` must give its size as `bytes`. It starts as zeros.
  Cache(size_t bytes, std::optional<int> file, const Tuning& tuning);

  // Gives a value that was stored under this key, or nothing: any entry may have been dropped.
  std::optional<Value> find(Key key);
  // Needs an exact value with no hole. `ticks` is what the value took to compute.
  void store(Key key, const Value& value, uint64_t ticks, bool imported = false);

  void prefetch(Key key);

  // Needs a cache that is not shared. Takes time in step with what was stored.
  void clear();

  size_t capacity() const { return pages_.size(); }
  bool is_shared() const { return pages_.is_shared(); }
  size_t bytes() const { return blocks() * sizeof(Block) + ring_.bytes(); }

  uint64_t lookups = 0, hits = 0, evictions = 0;
  uint64_t imported_hits = 0, imported_known = 0;  // imports that were of use, or no news

 private:
  static constexpr size_t kBlockEntries = 32;

  struct Marks {
    uint16_t last_used;
    uint8_t cost;  // the logarithm of the ticks; 0 in an empty slot
    bool is_big : 1;
    bool imported : 1;
  };
  struct Entry {
    uint64_t low, sealed_high;  // the key
    uint64_t count;             // if is_big, its place in the ring
    NodeId node;
    Marks marks;
  };
  struct Slot {
    Racy<uint64_t> low, sealed_high, count;
    Racy<NodeId> node;
    Racy<Marks> marks;

    Entry read() const { return {low, sealed_high, count, node, marks}; }
    void write(const Entry& entry);
    bool is_empty() const { return Marks(marks).cost == 0; }
  };
  using Block = Slot[kBlockEntries];
  // What is read at every lookup has a cache line to itself.
  struct Header {
    alignas(128) Racy<uint64_t> added_blocks;
    Racy<uint16_t> epoch;
    alignas(128) Racy<uint64_t> filled;
    Racy<uint64_t> ring_head;
  };

  // A table on its way from `half` blocks to twice as many.
  struct Shape {
    size_t blocks, half;
    uint64_t sides;  // a mask with a bit for each doubling, this one too
  };

  Shape shape_at(size_t blocks) const;
  size_t blocks() const { return first_blocks_ + header_.added_blocks; }
  Block& block_of(uint64_t low, const Shape& shape) const;
  Block& block_of(uint64_t low);
  Slot& slot_for(Block& block, uint64_t low) const;
  uint64_t seal(const Value& value) const;
  void age_and_grow();
  void double_from(size_t half);
  void split(Block& block, const Shape& shape);

  const Tuning& tuning_;
  const Pages pages_;
  Header& header_;
  Block* const table_;
  size_t first_blocks_, most_blocks_;
  Shape shape_;  // as last seen
  LimbRing ring_;

  uint64_t newly_filled_ = 0;
  uint64_t stored_this_epoch_ = 0, imported_this_epoch_ = 0, hits_before_ = 0;
  bool pays_ = true;
};

}  // namespace cofactor
