// Remembers finished components, so that equal sub-formulas are one node (Bacchus, Dalmao and
// Pitassi; Sang et al., Cachet). Every entry is exact: the search stores nothing that a learned
// clause could have made too low, so no entry is ever taken back.
//
// When the table may not grow, a new entry replaces the one nearby that is worth least: the
// cheapest to compute again, unless it was used lately (after Young's Greedy-Dual).
#pragma once

#include <memory>
#include <optional>

#include "search/builder.hpp"
#include "search/key.hpp"

namespace cofactor {

class Cache {
 public:
  explicit Cache(size_t max_bytes);

  std::optional<Value> find(Key key);
  // `ticks` is what the value took to compute.
  void store(Key key, const Value& value, uint64_t ticks, bool imported = false);

  size_t bytes() const { return size_ * sizeof(Entry) + limbs_.capacity() * sizeof(uint64_t); }

  uint64_t lookups = 0, hits = 0, evictions = 0;
  uint64_t imported_hits = 0;  // imported entries that were of use

 private:
  struct Entry {
    Key key;
    uint64_t count;  // if is_big, the place in limbs_ of its length, which its limbs follow
    NodeId node;
    uint16_t last_used;
    uint8_t cost;  // the logarithm of the ticks; 0 in an empty slot
    bool is_big : 1;
    bool imported : 1;
  };
  struct Unmap {
    size_t bytes;
    void operator()(Entry* table) const;
  };
  using Table = std::unique_ptr<Entry[], Unmap>;

  static Table allocate(size_t entries);
  Span<Entry> window(Key key) const;
  Entry& slot_for(Key key);
  int worth(const Entry& entry) const { return entry.cost - uint16_t(epoch_ - entry.last_used); }
  void next_epoch();
  void rebuild(size_t entries, size_t most_limbs);

  const size_t max_bytes_;
  Table table_;
  size_t size_, filled_ = 0;
  unsigned doublings_left_ = 0;
  std::vector<uint64_t> limbs_;
  uint16_t epoch_ = 0;
  uint64_t stored_this_epoch_ = 0, imported_this_epoch_ = 0, hits_before_ = 0;
  bool pays_ = true;
};

}  // namespace cofactor
