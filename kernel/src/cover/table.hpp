// Rows, and for each literal the set of rows that have it. So the rows that hold a combination are
// an intersection of a few words, and nothing is stored for a combination itself.
#pragma once

#include <algorithm>
#include <vector>

#include "cover/solver.hpp"

namespace cofactor::cover {

class Table {
 public:
  using Word = uint64_t;

  // Only literals of the `columns` are looked up.
  Table(Var variables, std::vector<Var> columns)
      : columns_(std::move(columns)), sets_(2 * (size_t(variables) + 1)) {}

  const std::vector<Var>& columns() const { return columns_; }
  const std::vector<Row>& rows() const { return rows_; }
  size_t words() const { return (rows_.size() + 63) / 64; }
  const Word* holders(Lit lit) const { return &sets_[lit * stride_]; }
  Lit cell(size_t row, Var v) const { return make_lit(v, rows_[row][v]); }

  // Writes `words()` words: the rows that have all these literals.
  void intersect(Lits lits, std::vector<Word>& rows) const {
    rows.assign(words(), ~Word(0));
    for (Lit lit : lits) {
      for (size_t w = 0; w < rows.size(); ++w) rows[w] &= holders(lit)[w];
    }
  }

  bool holds(Lits lits) const {
    for (size_t w = 0; w < words(); ++w) {
      Word rows = ~Word(0);
      for (Lit lit : lits) rows &= holders(lit)[w];
      if (rows) return true;
    }
    return false;
  }

  void add(Row row) {
    if (rows_.size() == 64 * stride_) widen();
    rows_.push_back(std::move(row));
    for (Var v : columns_) toggle(rows_.size() - 1, v);
  }

  // Takes a cell out of its literal's set, or puts it back.
  void toggle(size_t row, Var v) {
    sets_[cell(row, v) * stride_ + row / 64] ^= Word(1) << row % 64;
  }
  // Of a cell that is out, or in no column.
  void flip(size_t row, Var v) { rows_[row][v] ^= 1; }

  // The last row takes the place of one whose cells are all out.
  void remove(size_t row) {
    const size_t last = rows_.size() - 1;
    if (row != last) {
      for (Var v : columns_) toggle(last, v);
      rows_[row].swap(rows_[last]);
      for (Var v : columns_) toggle(row, v);
    }
    rows_.pop_back();
  }

 private:
  void widen() {
    std::vector<Word> wider(2 * sets_.size());
    for (size_t at = 0; at < sets_.size(); at += stride_) {
      std::copy_n(&sets_[at], stride_, &wider[2 * at]);
    }
    sets_.swap(wider);
    stride_ *= 2;
  }

  std::vector<Var> columns_;
  std::vector<Row> rows_;
  std::vector<Word> sets_;
  size_t stride_ = 1;
};

}  // namespace cofactor::cover
