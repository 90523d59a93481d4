// Keeps a graph of any size within a bound on memory. Arrays past the bound lie in files with no
// name, mapped into memory, and their pages are given back to the system as they add up. So every
// pass works on such a graph as it is, and where it lies has no effect on any answer.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <system_error>
#include <vector>

namespace cofactor {

// The folder takes no more. Reaches Python as OSError.
struct CannotSpill : std::system_error {
  CannotSpill(int number, std::string folder)
      : std::system_error(number, std::generic_category()), folder(std::move(folder)) {}
  std::string folder;
};

// Shared by a graph and all that is worked out from it. Any thread may use it.
class Arena {
 public:
  Arena(size_t bytes, std::string folder) : most_(bytes), folder_(std::move(folder)) {}

  void* take(size_t bytes);
  void give_back(void* memory, size_t bytes);

  // All that has ever gone to files.
  size_t spilled() const { return spilled_; }

  // Whoever walks a graph calls this often. It costs nothing while no arena has spilled.
  static void relieve() {
    if (files_.load(std::memory_order_relaxed)) drop_pages();
  }

 private:
  static void drop_pages();

  static inline std::atomic<size_t> files_ = 0;
  const size_t most_;
  const std::string folder_;
  std::atomic<size_t> used_ = 0, spilled_ = 0;
};

template <class T>
struct InArena {
  using value_type = T;

  InArena(std::shared_ptr<Arena> arena) : arena(std::move(arena)) {}
  InArena(const InArena&) = default;  // A vector that was moved from still uses its allocator.
  template <class Other>
  InArena(const InArena<Other>& other) : arena(other.arena) {}

  T* allocate(size_t size) { return static_cast<T*>(arena->take(size * sizeof(T))); }
  void deallocate(T* items, size_t size) { arena->give_back(items, size * sizeof(T)); }

  // Filling, moving or emptying an array touches every page of it.
  template <class... Arguments>
  void construct(T* item, Arguments&&... arguments) {
    relieve_at(item);
    new (item) T(std::forward<Arguments>(arguments)...);
  }
  void destroy(T* item) {
    if constexpr (!std::is_trivially_destructible_v<T>) relieve_at(item);
    item->~T();
  }

  bool operator==(const InArena& other) const { return arena == other.arena; }
  bool operator!=(const InArena& other) const { return arena != other.arena; }

  const std::shared_ptr<Arena> arena;

 private:
  static void relieve_at(const T* item) {
    constexpr uintptr_t kStride = 1 << 18;
    if (reinterpret_cast<uintptr_t>(item) % kStride < sizeof(T)) Arena::relieve();
  }
};

// For what has an item for each node.
template <class T>
using Array = std::vector<T, InArena<T>>;

}  // namespace cofactor
