// Stores and looks up counts in a shared cache until it is killed, and ends at the first wrong one.
//
//     cache_race FILE BYTES KEYS SEED
//
// A key's count follows from its number. It prints a dot for every 10,000 hits.
#include <cstdio>
#include <cstdlib>
#include <random>

#include "search/cache/cache.hpp"

using namespace cofactor;

int main(int, char** arguments) {
  const Tuning tuning;
  Cache cache(std::atoll(arguments[2]), std::atoi(arguments[1]), tuning);
  const uint64_t keys = std::atoll(arguments[3]);
  std::mt19937_64 random(std::atoll(arguments[4]));
  while (true) {
    const uint64_t number = random() % keys;
    const Natural count(1 + number % 3 * 2, [&](size_t i) { return mix(8 * number + i); });
    if (const std::optional<Value> found = cache.find(nth_key(number))) {
      if (!(found->count == count)) return 1;
      if (cache.hits % 10'000 == 0) std::putchar('.'), std::fflush(stdout);
    } else {
      cache.store(nth_key(number), {count}, 1);
    }
  }
}
