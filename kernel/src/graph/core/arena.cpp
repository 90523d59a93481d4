#include "graph/core/arena.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <map>
#include <mutex>

namespace cofactor {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t kLeastFile = 1 << 18;
constexpr size_t kLeastResident = 8 << 20;
constexpr auto kBetweenLooks = std::chrono::microseconds(500);

// The system tells only what the whole process holds, so all arenas' files are kept together.
struct Files {
  std::mutex mutex;
  std::map<void*, size_t> sizes;
  size_t allowed = 0, after_drop = 0;
  std::atomic<Clock::time_point> next_look{};
};

Files& files() {
  static Files* const all = [] {
    const auto unlock = [] { files().mutex.unlock(); };
    pthread_atfork([] { files().mutex.lock(); }, unlock, unlock);
    return new Files;  // Python may free a graph after the destructors of statics have run.
  }();
  return *all;
}

// The bytes of files that this process has in memory, or 0 where the system does not say.
size_t resident() {
  size_t pages = 0;
  if (FILE* const figures = std::fopen("/proc/self/statm", "re")) {
    if (std::fscanf(figures, "%*u %*u %zu", &pages) != 1) pages = 0;
    std::fclose(figures);
  }
  return pages * size_t(sysconf(_SC_PAGESIZE));
}

// A write to a mapped page that finds the disk full would kill the process.
int reserve(int file, size_t bytes) {
#ifdef __APPLE__
  return ftruncate(file, off_t(bytes)) == 0 ? 0 : errno;
#else
  return posix_fallocate(file, 0, off_t(bytes));
#endif
}

void* map_new_file(const std::string& folder, size_t bytes) {
  std::string path = folder + "/cofactor-XXXXXX";
  const int file = mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) throw CannotSpill(errno, folder);
  unlink(path.c_str());
  const int error = reserve(file, bytes);
  void* const memory =
      error ? MAP_FAILED : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  close(file);
  if (error) throw CannotSpill(error, folder);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return memory;
}

}  // namespace

void* Arena::take(size_t bytes) {
  if (bytes < kLeastFile || used_ + bytes <= most_) {
    void* const memory = operator new(bytes);
    used_ += bytes;
    return memory;
  }
  void* const memory = map_new_file(folder_, bytes);
  spilled_ += bytes;
  Files& all = files();
  const std::lock_guard lock(all.mutex);
  if (files_++ == 0) all.after_drop = resident();
  all.sizes[memory] = bytes;
  all.allowed = std::max(kLeastResident, most_ / 4);
  return memory;
}

void Arena::give_back(void* memory, size_t bytes) {
  if (bytes >= kLeastFile && files_) {
    const std::lock_guard lock(files().mutex);
    if (files().sizes.erase(memory)) {
      --files_;
      munmap(memory, bytes);
      return;
    }
  }
  used_ -= bytes;
  operator delete(memory);
}

// The pages are a file's, so nothing is lost: one that is touched again is mapped again.
void Arena::drop_pages() {
  Files& all = files();
  const Clock::time_point now = Clock::now();
  if (now < all.next_look.load(std::memory_order_relaxed)) return;
  const std::lock_guard lock(all.mutex);
  all.next_look = now + kBetweenLooks;
  if (resident() <= all.after_drop + all.allowed) return;
  for (const auto& [memory, bytes] : all.sizes) madvise(memory, bytes, MADV_DONTNEED);
  all.after_drop = resident();
}

}  // namespace cofactor
