// The recipes that were unfolded lately, since a reader mostly comes back to them.
#pragma once

#include <mutex>
#include <unordered_map>

#include "base/node.hpp"
#include "base/reasoner.hpp"

namespace cofactor {

class Unfoldings {
 public:
  using Shared = std::shared_ptr<const Unfolding>;

  // `unfold` runs without the lock: it may take long, and needs the GIL to see an interrupt.
  template <class Unfold>
  Shared of(NodeId node, Unfold unfold) {
    std::unique_lock lock(mutex_);
    if (const auto found = known_.find(node); found != known_.end()) return found->second;
    lock.unlock();
    const Shared unfolded = unfold();
    lock.lock();
    if (bytes_ > kMostBytes) known_.clear(), bytes_ = 0;
    bytes_ += unfolded->bytes();
    return known_[node] = unfolded;
  }

 private:
  static constexpr size_t kMostBytes = 32 << 20;

  std::mutex mutex_;
  std::unordered_map<NodeId, Shared> known_;
  size_t bytes_ = 0;
};

}  // namespace cofactor
