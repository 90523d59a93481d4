// Writes lines 32 bytes at a time with AVX2: each byte picks its bit from the row, and with it one
// of two prebuilt lines. That costs the same however many literals change. The block still holds
// the lines of its last use, so a strip of it whose columns have not changed is left alone.
#pragma once

#include <string>
#include <vector>

#include "graph/core/rows.hpp"

namespace cofactor {

struct Lines {
  std::string zeros, ones;     // with every column false, and true
  std::vector<Column> column;  // that decides each byte; rising, by one at most
};

class Blender {
 public:
  // Whether this processor can blend, and it pays for lines of this length.
  static bool suits(size_t line);

  Blender(const Lines& lines, size_t words, size_t block_lines);

  // A block is written from its first line on, without gaps.
  void write(Batch batch, size_t line, char* out);

 private:
  static constexpr size_t kBytes = 32;

  struct alignas(kBytes) Strip {
    char zeros[kBytes], difference[kBytes];
    uint8_t byte[kBytes], bit[kBytes];  // where in the window each byte's column is
  };

  struct Place {
    uint32_t start;   // in the line
    uint32_t window;  // the first of the 8 bytes of a row that hold the strip's columns
    Word columns;     // within the window
  };

  void blend(size_t strip, Batch tile, char* out) const;

  const size_t words_, length_;
  std::vector<Strip> strips_;
  std::vector<Place> places_;
  std::vector<Word> held_;  // the rows that the block shows
  size_t written_ = 0;      // how many lines of the block have ever been written
  std::vector<Word> changed_;
};

}  // namespace cofactor
