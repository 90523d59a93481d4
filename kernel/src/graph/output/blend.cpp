#include "graph/output/blend.hpp"

#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace cofactor {
namespace {

constexpr size_t kLongestLine = 1 << 16;  // the strips take four times a line's room
constexpr size_t kTileBytes = 1 << 14;

inline Word window_at(const Word* row, size_t byte) {
  Word window;
  std::memcpy(&window, reinterpret_cast<const char*>(row) + byte, sizeof window);
  return window;
}

// Puts the tile's rows in place of the held ones, and notes the columns in which any differed.
inline void hold(Batch tile, size_t words, Word* __restrict held, Word* __restrict changed) {
  std::fill_n(changed, words, 0);
  for (size_t i = 0; i < tile.size * words; i += words) {
    for (size_t w = 0; w < words; ++w) changed[w] |= held[i + w] ^ tile.data[i + w];
  }
  std::copy_n(tile.data, tile.size * words, held);
}

// With a known width the differences gather in registers.
template <size_t kWords>
inline void hold_narrow(Batch tile, Word* held, Word* changed) {
  Word gathered[kWords];
  hold(tile, kWords, held, gathered);
  std::copy_n(gathered, kWords, changed);
}

}  // namespace

Blender::Blender(const Lines& lines, size_t words, size_t block_lines)
    : words_(words), length_(lines.zeros.size()), held_(words * block_lines), changed_(words + 1) {
  for (size_t next = 0; next < length_; next += kBytes) {
    const size_t start = std::min(next, length_ - std::min(length_, kBytes));
    Place place{uint32_t(start), lines.column[start] / 8, 0};
    Strip& strip = strips_.emplace_back();
    for (size_t i = 0; i < std::min(length_, kBytes); ++i) {
      const size_t bit = lines.column[start + i] - 8 * place.window;
      strip.zeros[i] = lines.zeros[start + i];
      strip.difference[i] = lines.zeros[start + i] ^ lines.ones[start + i];
      strip.byte[i] = uint8_t(bit / 8);
      strip.bit[i] = uint8_t(1 << bit % 8);
      if (strip.difference[i]) place.columns |= Word(1) << bit;
    }
    places_.push_back(place);
  }
}

#if defined(__x86_64__)

bool Blender::suits(size_t line) { return line <= kLongestLine && __builtin_cpu_supports("avx2"); }

__attribute__((target("avx2"))) inline void Blender::blend(size_t index, Batch tile,
                                                           char* out) const {
  const __m256i* strip = reinterpret_cast<const __m256i*>(&strips_[index]);
  const __m256i zeros = strip[0], difference = strip[1], byte = strip[2], bit = strip[3];
  const size_t window = places_[index].window, words = words_, length = length_;
  out += places_[index].start;
#pragma GCC unroll 4
  for (size_t i = 0; i < tile.size; ++i) {
    const __m256i row = _mm256_set1_epi64x(window_at(tile.data + i * words, window));
    const __m256i set = _mm256_cmpeq_epi8(_mm256_shuffle_epi8(row, byte) & bit, bit);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out + i * length), zeros ^ (set & difference));
  }
}

__attribute__((target("avx2"))) void Blender::write(Batch batch, size_t line, char* out) {
  const size_t words = words_, most = std::max<size_t>(4, kTileBytes / length_);
  for (size_t done = 0; done < batch.size; done += most) {
    const Batch tile{batch.data + done * words, std::min(most, batch.size - done)};
    // A line shorter than a strip spills into the next, which must then be written too.
    const bool all = line + done + tile.size > written_ || length_ < kBytes;
    Word *const held = &held_[(line + done) * words], *const changed = changed_.data();
    if (words == 1) {
      hold_narrow<1>(tile, held, changed);
    } else if (words == 2) {
      hold_narrow<2>(tile, held, changed);
    } else if (words == 3) {
      hold_narrow<3>(tile, held, changed);
    } else if (words == 4) {
      hold_narrow<4>(tile, held, changed);
    } else {
      hold(tile, words, held, changed);
    }
    for (size_t i = 0; i < places_.size(); ++i) {
      if (all || window_at(changed, places_[i].window) & places_[i].columns) {
        blend(i, tile, out + done * length_);
      }
    }
  }
  written_ = std::max(written_, line + batch.size);
}

#else

bool Blender::suits(size_t) { return false; }
void Blender::write(Batch, size_t, char*) {}

#endif

}  // namespace cofactor
