// Turns rows into the bytes of an output format, a block at a time. The block is reused, so it
// stays in the processor's cache on its way to the operating system.
#pragma once

#include <memory>
#include <string_view>

#include "graph/core/rows.hpp"
#include "graph/output/style.hpp"

namespace cofactor {

class Patcher {
 public:
  struct Block {
    std::string_view bytes;  // valid until the next call
    size_t rows;
  };

  virtual ~Patcher() = default;

  size_t words() const { return words_; }
  size_t longest_line() const { return longest_; }

  // The next `most` rows at most, and none only at the end.
  Block fill(Rows& rows, size_t most);

 protected:
  Patcher(size_t words, size_t longest_line);

  size_t capacity() const { return capacity_; }

  // Writes a batch whose first row is the block's line number `line`, and returns the end. It may
  // spoil 64 bytes beyond that.
  virtual char* write(Batch batch, size_t line, char* out) = 0;

 private:
  size_t words_, longest_, capacity_;
  std::vector<char> block_;
};

// For a style whose false and true cells are of one length. Vector code is used if it is allowed
// and the processor has it.
std::unique_ptr<Patcher> line_patcher(const Style& style, const Columns& columns, bool vector);
// For rows whose second half says which columns are open.
std::unique_ptr<Patcher> cube_patcher(const Style& style, const Columns& columns);
// Whole bytes a row, the first column in the highest bit.
std::unique_ptr<Patcher> packed_patcher(const Columns& columns);

}  // namespace cofactor
