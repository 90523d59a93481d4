// Keeps the rows of small nodes that the walk comes back to. Where solutions share little but their
// ends, as permutations do, walking such a node takes far longer than copying its rows.
#pragma once

#include <utility>
#include <vector>

#include "base/node.hpp"
#include "graph/core/rows.hpp"

namespace cofactor {

class RowMemo {
 public:
  static constexpr size_t kMostNodeWords = 128;

  // Whether a node with so many rows, of so many words in all, is worth asking about.
  static bool suits(uint64_t rows, size_t words) { return rows > 2 && words <= kMostNodeWords; }

  const Word* find(NodeId node) const {
    const Slot& slot = slots_[node % kSlots];
    return slot.node == node ? &words_[slot.begin] : nullptr;
  }

  // Notes a meeting, and says whether there was one before. In a tree there never is.
  bool has_met(NodeId node) { return std::exchange(slots_[node % kSlots].met, node) == node; }

  // Room for the node's rows, valid until the next call. When it is full, it starts afresh.
  Word* keep(NodeId node, size_t words) {
    if (words_.size() + words > kMostWords) {
      words_.clear();
      slots_.assign(kSlots, {});
    }
    const uint32_t begin = uint32_t(words_.size());
    words_.resize(begin + words);
    slots_[node % kSlots] = {kFalse, node, begin};
    return &words_[begin];
  }

 private:
  // All of it should stay in the second-level cache.
  static constexpr size_t kSlots = 4093, kMostWords = 1 << 16;

  struct Slot {
    NodeId met = kFalse, node = kFalse;
    uint32_t begin = 0;
  };

  std::vector<Slot> slots_ = std::vector<Slot>(kSlots);
  std::vector<Word> words_;
};

}  // namespace cofactor
