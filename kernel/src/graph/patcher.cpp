#include "graph/patcher.hpp"

#include <cstring>

#include "base/node.hpp"
#include "graph/blend.hpp"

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

// Keeps the last line, rewrites the cells that differ from it, and copies it out.
class LinePatcher : public Patcher {
 public:
  LinePatcher(const Style& style, Cells zeros, Cells ones, std::string line, size_t words)
      : Patcher(words, line.size()),
        cells_{std::move(zeros), std::move(ones)},
        begin_(style.begin.size()),
        separator_(style.separator.size()),
        line_(std::move(line)),
        row_(words) {}

 private:
  char* write(Batch batch, size_t, char* out) override {
    for (const Word* row = batch.data; batch.size-- > 0; row += row_.size()) {
      for (size_t w = 0; w < row_.size(); ++w) {
        for (Word changed = std::exchange(row_[w], row[w]) ^ row[w]; changed;
             changed &= changed - 1) {
          const Column column = Column(64 * w + __builtin_ctzll(changed));
          const std::string_view cell = cells_[test(row, column)][column];
          std::copy_n(cell.data(), cell.size() - separator_,
                      &line_[begin_ + cells_[0].start(column)]);
        }
      }
      out = std::copy(line_.begin(), line_.end(), out);
    }
    return out;
  }

  const Cells cells_[2];
  const size_t begin_, separator_;
  std::string line_;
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
  Cells zeros(style, 0, columns), ones(style, 1, columns);
  require(style.cells[0] && style.cells[1] && zeros.all().size() == ones.all().size(),
          "a style's false and true cells differ in length");
  const size_t words = words_for(columns.size());
  std::string line = line_of(style, zeros);
  if (!vector || !Blender::suits(line.size())) {
    return std::make_unique<LinePatcher>(style, std::move(zeros), std::move(ones), std::move(line),
                                         words);
  }
  Lines lines{line, line_of(style, ones), std::vector<Column>(style.begin.size())};
  for (Column column = 0; column < columns.size(); ++column) {
    lines.column.insert(lines.column.end(), zeros[column].size(), column);
  }
  lines.column.resize(line.size(), lines.column.empty() ? 0 : lines.column.back());
  return std::make_unique<BlendPatcher>(lines, words);
}

std::unique_ptr<Patcher> cube_patcher(const Style& style, const Columns& columns) {
  return std::make_unique<CubePatcher>(style, columns.size(), Cells(style, 0, columns),
                                       Cells(style, 1, columns), Cells(style, 2, columns));
}

std::unique_ptr<Patcher> packed_patcher(const Columns& columns) {
  return std::make_unique<PackedPatcher>(columns.size());
}

}  // namespace cofactor
