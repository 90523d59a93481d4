// Rows from several graphs, each put in a place of its own. A sample of a list in segments takes
// its draws from one segment after another, and must then give them in the order of drawing.
#pragma once

#include <vector>

#include "graph/core/rows.hpp"

namespace cofactor {

class Picked : public Rows {
 public:
  Picked(size_t words, size_t size) : Rows(words, 1), rows_(words * size) {}

  // Takes the next row of `from` for each place.
  void put(Rows& from, Span<const size_t> places) {
    require(from.words() == words(), "the rows are of another width");
    for (size_t place : places) {
      const Batch row = from.next(1);
      require(row.size == 1 && place < rows_.size() / words(), "a row is missing");
      std::copy_n(row.data, words(), &rows_[place * words()]);
    }
  }

  // Of a row that is still all false.
  void set_true(size_t place, Column column) { flip(&rows_[place * words()], column); }

 private:
  size_t refill(Word* out) override {
    if (next_ == rows_.size()) return 0;
    std::copy_n(&rows_[next_], words(), out);
    next_ += words();
    return 1;
  }

  std::vector<Word> rows_;
  size_t next_ = 0;
};

}  // namespace cofactor
