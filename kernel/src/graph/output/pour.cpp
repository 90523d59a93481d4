#include "graph/output/pour.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <future>
#include <mutex>
#include <system_error>

namespace cofactor {
namespace {

using Clock = std::chrono::steady_clock;

void write_whole(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(size_t(written));
    } else if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category());
    }
  }
}

}  // namespace

std::vector<size_t> pour(const std::vector<Lane>& lanes, int descriptor, double seconds) {
  const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
  std::atomic<bool> ended = false;
  std::mutex writing;
  const auto run = [&](const Lane& lane) {
    size_t done = 0;
    do {
      const Patcher::Block block = lane.patcher->fill(*lane.rows, lane.most - done);
      require(block.rows > 0, "the graph has fewer solutions than its count");
      const std::lock_guard lock(writing);
      write_whole(descriptor, block.bytes);
      done += block.rows;
    } while (done < lane.most && !ended && Clock::now() < deadline);
    ended = true;
    return done;
  };

  // A future waits for its thread when it goes. One that gets no thread runs at `get`.
  std::vector<std::future<size_t>> others;
  for (size_t i = 1; i < lanes.size(); ++i) {
    others.push_back(std::async(std::launch::async | std::launch::deferred, run, lanes[i]));
  }
  std::vector<size_t> written{run(lanes.at(0))};
  for (auto& other : others) written.push_back(other.get());
  return written;
}

}  // namespace cofactor
