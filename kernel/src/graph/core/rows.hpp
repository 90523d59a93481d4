// Solutions travel from the graph to the patcher as rows: a bit for each column, in whole words.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/core/arena.hpp"
#include "graph/core/columns.hpp"

namespace cofactor {

using Word = uint64_t;

inline size_t words_for(Column columns) { return std::max<size_t>(1, (size_t(columns) + 63) / 64); }
inline bool test(const Word* row, Column column) { return row[column / 64] >> column % 64 & 1; }
inline void flip(Word* row, Column column) { row[column / 64] ^= Word(1) << column % 64; }

// Consecutive rows. Two more words after them may be read.
struct Batch {
  const Word* data;
  size_t size;
};

class Rows {
 public:
  virtual ~Rows() = default;

  size_t words() const { return words_; }

  // Up to `most` rows, and none only at the end. They are valid until the next call.
  Batch next(size_t most) {
    if (taken_ == filled_) {
      Arena::relieve();
      filled_ = taken_ = 0;
      wanted_ = std::max<size_t>(1, most);
      filled_ = refill(buffer_.data());
    }
    const Batch batch{&buffer_[taken_ * words_], std::min(most, filled_ - taken_)};
    taken_ += batch.size;
    return batch;
  }

  size_t solved = 0;  // the rows so far that took a SAT call

 protected:
  Rows(size_t words, size_t capacity) : words_(words), buffer_(words * capacity + 2) {}

  // Writes up to `capacity` rows and returns their number.
  virtual size_t refill(Word* out) = 0;
  // Of those, the reader has asked for so many.
  size_t wanted() const { return wanted_; }

 private:
  size_t words_;
  std::vector<Word> buffer_;
  size_t taken_ = 0, filled_ = 0, wanted_ = 0;
};

}  // namespace cofactor
