#include "graph/output/patcher.hpp"

#include <cstring>

#include "base/node.hpp"
#include "graph/output/blend.hpp"

namespace cofactor {
namespace {

constexpr size_t kBlockBytes = 1 << 18;
constexpr size_t kBlockSlack = 64;

// The line of a row that has the same value in every column.
std::string line_of(const Style& style, const Cells& cells) {
  std::string_view all = cells.all();
  if (!all.empty()) all.remove_suffix(style.separator.size());
  return (style.begin + std::string(all)).append(style.end);
}

// Keeps the last line, flips the bytes of the columns that differ from it, and copies it out.
class LinePatcher : public Patcher {
 public:
  LinePatcher(const Style& style, const Cells& zeros, const Cells& ones, Column columns)
      : LinePatcher(line_of(style, zeros), words_for(columns)) {
    if (columns == 0) return;
    // All cells follow the same two patterns, so they differ in the same way.
    const auto first_difference = [&](Column c) {
      return std::mismatch(zeros[c].begin(), zeros[c].end(), ones[c].begin()).first -
             zeros[c].begin();
    };
    for (size_t i = first_difference(0); i < zeros[0].size(); ++i) {
      flips_ += char(zeros[0][i] ^ ones[0][i]);
    }
    flips_.resize(flips_.find_last_not_of('\0') + 1);
    for (Column column = 0; column < columns; ++column) {
      places_.push_back(style.begin.size() + zeros.start(column) + first_difference(column));
    }
  }

 private:
  LinePatcher(std::string line, size_t words)
      : Patcher(words, line.size()), line_(std::move(line)), row_(words) {}

  char* write(Batch batch, size_t, char* out) override {
    // Bytes may alias anything, so all that the loop reads is in locals.
    const std::string_view flips = flips_;
    const size_t size = words(), length = line_.size(), *places = places_.data();
    char* line = line_.data();
    Word* last = row_.data();
    for (const Word* row = batch.data; batch.size-- > 0; row += size, out += length) {
      for (size_t w = 0; w < size; ++w) {
        for (Word changed = std::exchange(last[w], row[w]) ^ row[w]; changed;
             changed &= changed - 1) {
          char* at = line + places[64 * w + __builtin_ctzll(changed)];
          at[0] ^= flips[0];
          for (size_t i = 1; i < flips.size(); ++i) at[i] ^= flips[i];
        }
      }
      std::memcpy(out, line, length);
    }
    return out;
  }

  std::string line_, flips_;
  std::vector<size_t> places_;
  std::vector<Word> row_;
};

class BlendPatcher : public Patcher {
 public:
  BlendPatcher(const Lines& lines, size_t words)
      : Patcher(words, lines.zeros.size()), blender_(lines, words, capacity()) {}

 private:
  char* write(Batch batch, size_t line, char* out) override {
    blender_.write(batch, line, out);
    return out + batch.size * longest_line();
  }

  Blender blender_;
};

// Lines differ in length, so each is put together from its cells.
class CubePatcher : public Patcher {
 public:
  CubePatcher(const Style& style, Column columns, Cells zeros, Cells ones, Cells open)
      : Patcher(2 * words_for(columns), style.begin.size() + style.end.size() +
                                            std::max(zeros.all().size(), ones.all().size()) +
                                            open.all().size()),
        style_(style),
        columns_(columns),
        cells_{std::move(zeros), std::move(ones), std::move(open)} {}

 private:
  char* write(Batch batch, size_t, char* out) override {
    const size_t half = words() / 2;
    for (const Word* row = batch.data; batch.size-- > 0; row += words()) {
      const char* first = out = std::copy(style_.begin.begin(), style_.begin.end(), out);
      for (size_t w = 0; 64 * w < columns_; ++w) {
        Word shown = style_.cells[2] ? ~Word(0) : ~row[half + w];
        if (columns_ - 64 * w < 64) shown &= (Word(1) << columns_ % 64) - 1;
        for (; shown; shown &= shown - 1) {
          const Column column = Column(64 * w + __builtin_ctzll(shown));
          const auto cell = cells_[test(row + half, column) ? 2 : test(row, column)][column];
          std::memcpy(out, cell.data(), Cells::kSlack);
          if (cell.size() > Cells::kSlack) std::memcpy(out, cell.data(), cell.size());
          out += cell.size();
        }
      }
      if (out != first) out -= style_.separator.size();
      out = std::copy(style_.end.begin(), style_.end.end(), out);
    }
    return out;
  }

  const Style style_;
  const size_t columns_;
  const Cells cells_[3];
};

class PackedPatcher : public Patcher {
 public:
  explicit PackedPatcher(Column columns) : Patcher(words_for(columns), (size_t(columns) + 7) / 8) {}

 private:
  char* write(Batch batch, size_t, char* out) override {
    const size_t size = words(), bytes = longest_line();
    for (const Word* row = batch.data; batch.size-- > 0; row += size, out += bytes) {
      for (size_t w = 0; w < size; ++w) {
        Word word = row[w];  // mirrored within each byte
        for (unsigned i = 0; i < 3; ++i) {
          word = (word & kRowsSetting[i]) >> (1 << i) | (word & ~kRowsSetting[i]) << (1 << i);
        }
        std::memcpy(out + sizeof word * w, &word, sizeof word);
      }
    }
    return out;
  }
};

}  // namespace

Patcher::Patcher(size_t words, size_t longest_line)
    : words_(words),
      longest_(longest_line),
      capacity_(std::max<size_t>(1, kBlockBytes / std::max<size_t>(1, longest_line))),
      block_(capacity_ * longest_ + kBlockSlack) {}

Patcher::Block Patcher::fill(Rows& rows, size_t most) {
  require(rows.words() == words_, "the rows are not of the patcher's width");
  most = std::min(most, capacity_);
  char* end = block_.data();
  size_t done = 0;
  while (done < most) {
    const Batch batch = rows.next(most - done);
    if (batch.size == 0) break;
    end = write(batch, done, end);
    done += batch.size;
  }
  return {{block_.data(), size_t(end - block_.data())}, done};
}

std::unique_ptr<Patcher> line_patcher(const Style& style, const Columns& columns, bool vector) {
  const auto& [if_false, if_true, if_open] = style.cells;
  require(if_false && if_true && *if_false != *if_true && if_false->size() == if_true->size() &&
              if_false->find("{}") == if_true->find("{}"),
          "a style's false and true cells do not line up");
  const Cells zeros(style, 0, columns), ones(style, 1, columns);
  if (!vector || !Blender::suits(zeros.all().size())) {
    return std::make_unique<LinePatcher>(style, zeros, ones, columns.size());
  }
  Lines lines{line_of(style, zeros), line_of(style, ones), std::vector<Column>(style.begin.size())};
  for (Column column = 0; column < columns.size(); ++column) {
    lines.column.insert(lines.column.end(), zeros[column].size(), column);
  }
  lines.column.resize(lines.zeros.size(), lines.column.empty() ? 0 : lines.column.back());
  return std::make_unique<BlendPatcher>(lines, words_for(columns.size()));
}

std::unique_ptr<Patcher> cube_patcher(const Style& style, const Columns& columns) {
  return std::make_unique<CubePatcher>(style, columns.size(), Cells(style, 0, columns),
                                       Cells(style, 1, columns), Cells(style, 2, columns));
}

std::unique_ptr<Patcher> packed_patcher(const Columns& columns) {
  return std::make_unique<PackedPatcher>(columns.size());
}

}  // namespace cofactor
