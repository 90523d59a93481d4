#include "cover/losses.hpp"

#include <numeric>
#include <utility>

#include "cover/prefixes.hpp"

namespace cofactor::cover {
namespace {

constexpr size_t kNoRow = ~size_t(0), kMostSlots = 1 << 23;

uint64_t key_of(Lits lits) {
  uint64_t key = 0;
  for (Lit lit : lits) key += mixed(lit);
  return key;
}

}  // namespace

// Visits `lits_` with each last literal that gives a combination with one row, or none.
template <class Visit>
void Losses::for_each_rare(Lits lasts, const Visit& visit) {
  table_.intersect(lits_, rows_);
  live_words_.clear();
  for (size_t w = 0; w < rows_.size(); ++w) {
    if (rows_[w]) live_words_.push_back(w);
  }
  lits_.emplace_back();
  for (Lit last : lasts) {
    const Table::Word* const holders = table_.holders(last);
    size_t owner = kNoRow;
    bool is_rare = true;
    for (size_t w : live_words_) {
      const Table::Word both = rows_[w] & holders[w];
      if (!both) continue;
      is_rare = owner == kNoRow && !(both & (both - 1));
      if (!is_rare) break;
      owner = 64 * w + __builtin_ctzll(both);
    }
    if (!is_rare) continue;
    lits_.back() = last;
    visit(owner);
  }
  lits_.pop_back();
  clock_.spend((3 + live_words_.size() / 2) * lasts.size() + 20);
  clock_.look();
}

Losses::Losses(Table& table, size_t strength, Clock& clock)
    : table_(table),
      strength_(strength),
      clock_(clock),
      losses_(table.rows().size(), std::vector<int64_t>(table.rows()[0].size())),
      slots_(1024),
      is_column_(table.rows()[0].size()) {
  for (Var v : table.columns()) is_column_[v] = true;
  for_each_prefix(literals_of(table.columns()), 2, strength - 1, lits_, [&](Lits lasts) {
    for_each_rare(lasts, [&](size_t owner) {
      if (owner != kNoRow) charge(owner, 1);
    });
  });
}

void Losses::raise_weights() {
  for (int64_t& weight : weights_) ++weight;
}

// All cells go out before any comes back, so no impossible combination is ever held.
void Losses::flip(size_t row, const std::vector<Var>& variables) {
  std::vector<Var> changed;
  for (Var v : variables) {
    if (std::exchange(is_column_[v], false)) changed.push_back(v);
  }
  cells_.clear();
  for (Var v : table_.columns()) {
    if (is_column_[v]) cells_.push_back(table_.cell(row, v));
  }
  for (Var v : changed) cells_.push_back(table_.cell(row, v)), is_column_[v] = true;
  for (size_t i = changed.size(); i-- > 0;) {
    cells_.pop_back();
    table_.toggle(row, changed[i]);
    account(row, changed[i], -1);
  }
  for (Var v : variables) table_.flip(row, v);

  const auto is_in_row = [&](Lit lit) { return has(table_.rows()[row], lit); };
  for (size_t i = missing(); i-- > 0;) {
    if (!std::all_of(combination(i).begin(), combination(i).end(), is_in_row)) continue;
    remember(combination(i), weights_[i]);
    weights_[i] = weights_.back();
    weights_.pop_back();
    for (size_t k = strength_; k-- > 0; missing_.pop_back())
      missing_[i * strength_ + k] = missing_.back();
  }
  clock_.spend(4 * missing() + cells_.size());

  for (Var v : changed) {
    account(row, v, 1);
    table_.toggle(row, v);
    cells_.push_back(table_.cell(row, v));
  }
}

void Losses::remove_cheapest_row(size_t from) {
  std::vector<int64_t> totals;
  for (const auto& row : losses_)
    totals.push_back(std::accumulate(row.begin(), row.end(), int64_t(0)));
  clock_.spend(losses_.size() * losses_[0].size());
  const size_t row = std::min_element(totals.begin() + from, totals.end()) - totals.begin();
  cells_.clear();
  for (Var v : table_.columns()) cells_.push_back(table_.cell(row, v));
  while (!cells_.empty()) {
    const Var v = var_of(cells_.back());
    cells_.pop_back();
    table_.toggle(row, v);
    account(row, v, -1);
  }
  table_.remove(row);
  losses_[row].swap(losses_.back());
  losses_.pop_back();
}

// The row loses or gains the combinations of this cell, which is out, with its `cells_`.
void Losses::account(size_t row, Var v, int sign) {
  const auto visit = [&](size_t owner) {
    if (owner != kNoRow) return charge(owner, -sign);
    charge(row, sign);
    if (sign > 0) return;
    missing_.insert(missing_.end(), lits_.begin(), lits_.end());
    weights_.push_back(slot(key_of(lits_)).weight);
  };
  const Lit lit = table_.cell(row, v);
  lits_.clear();
  if (strength_ == 1) return for_each_rare({&lit, 1}, visit);
  lits_.push_back(lit);
  for_each_prefix(cells_, 1, strength_ - 2, lits_,
                  [&](Lits lasts) { for_each_rare(lasts, visit); });
}

void Losses::charge(size_t row, int sign) {
  const int64_t weight = slot(key_of(lits_)).weight;
  for (Lit lit : lits_) losses_[row][var_of(lit)] += sign * weight;
  clock_.spend(30);
}

Losses::Slot& Losses::slot(uint64_t key) {
  size_t at = key & (slots_.size() - 1);
  while (slots_[at].key && slots_[at].key != key) at = (at + 1) & (slots_.size() - 1);
  return slots_[at];
}

// Weights only steer the search, so it does no harm to forget one, or to mix two up.
void Losses::remember(Lits lits, int64_t weight) {
  if (2 * used_slots_ >= slots_.size()) {
    if (slots_.size() >= kMostSlots) return;
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.key) slot(old.key) = old;
    }
  }
  const uint64_t key = key_of(lits);
  used_slots_ += !slot(key).key;
  slot(key) = {key, weight};
}

}  // namespace cofactor::cover
