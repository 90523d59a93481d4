#include "cover/growth.hpp"

#include <optional>

#include "cover/prefixes.hpp"

namespace cofactor::cover {
namespace {

constexpr size_t kMostMissing = 1 << 23;  // literals
constexpr size_t kDraws = 1 << 20;

}  // namespace

void Growth::run(bool given) {
  constexpr double kMostHeld = 0.9;
  fix_backbone();
  const bool are_many = combinations(table_.columns().size(), strength_) > kDraws;
  if (are_many && !(given && share_held() > kMostHeld)) cover_random_ones();
  sweep();
}

uint64_t Growth::count_held() {
  if (strength_ == 0) return 1;
  uint64_t held = 0;
  std::vector<Lit> lits;
  for_each_prefix(literals_of(table_.columns()), 2, strength_ - 1, lits, [&](Lits lasts) {
    lits.emplace_back();
    for (Lit last : lasts) lits.back() = last, held += table_.holds(lits);
    lits.pop_back();
    clock_.spend(4 * lasts.size() + 20);
    clock_.look();
  });
  return held;
}

// The solver keeps each failure as a unit clause, which refutes all combinations with that literal.
void Growth::fix_backbone() {
  std::vector<bool> is_possible(2 * solver_.row.size());
  for (Lit lit : literals_of(table_.columns())) {
    if (is_possible[lit] || solver_.is_false(lit)) continue;
    solver_.shuffle(random_);
    if (!solver_.solve({&lit, 1})) continue;
    for (Var v : table_.columns()) is_possible[make_lit(v, solver_.row[v])] = true;
  }
}

// While most combinations are missing, a list of them would be too long.
void Growth::cover_random_ones() {
  constexpr double kLeastGain = 20'000;
  const double scale = combinations(table_.columns().size(), strength_) / kDraws;
  for (size_t i = 0; i < kDraws; ++i) draw(missing_), clock_.look();
  do {
    solver_.shuffle(random_);
    solver_.solve({}, missing_, strength_);
    table_.add(solver_.row);
  } while (double(drop_held()) * scale > kLeastGain);
  missing_.clear();
}

void Growth::sweep() {
  std::vector<Var> order = table_.columns();
  for (size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random_.below(i)]);
  std::vector<Lit> prefix;
  std::vector<Table::Word> rows;
  for_each_prefix(literals_of(order), 2, strength_ - 1, prefix, [&](Lits lasts) {
    table_.intersect(prefix, rows);
    std::optional<bool> is_possible;  // Most prefixes never need the solver.
    for (Lit last : lasts) {
      size_t w = 0;
      while (w < rows.size() && !(rows[w] & table_.holders(last)[w])) ++w;
      if (w < rows.size()) {
        ++held_;
        continue;
      }
      if (!is_possible) is_possible = push_all(prefix);
      if (*is_possible && !solver_.is_false(last)) {
        missing_.insert(missing_.end(), prefix.begin(), prefix.end());
        missing_.push_back(last);
      } else {
        ++refuted_;
      }
    }
    solver_.undo(0);
    clock_.spend(2 * lasts.size() + 20);
    clock_.look();
    if (missing_.size() >= kMostMissing) cover_missing();
  });
  cover_missing();
}

void Growth::cover_missing() {
  // In the order of the sweep: those with a literal in common fit well into one row.
  std::reverse(missing_.begin(), missing_.end());
  while (!missing_.empty()) {
    if (add_row()) {
      held_ += drop_held();
    } else {
      missing_.resize(missing_.size() - strength_);
      ++refuted_;
    }
  }
}

// A row with the last missing combination, if that is possible, and with many others.
bool Growth::add_row() {
  const Lits needed = Lits(missing_).from(missing_.size() - strength_);
  if (!solver_.solve(needed)) return false;
  solver_.shuffle(random_);
  solver_.solve(needed, missing_, strength_);
  table_.add(solver_.row);
  return true;
}

// Takes those that the newest row holds off the list, and returns how many they were.
size_t Growth::drop_held() {
  const auto is_in_row = [&row = table_.rows().back()](Lit lit) { return has(row, lit); };
  const size_t size = missing_.size();
  size_t kept = 0;
  for (size_t at = 0; at < size; at += strength_) {
    const Lit* const first = &missing_[at];
    if (std::all_of(first, first + strength_, is_in_row)) continue;
    for (size_t k = 0; k < strength_; ++k) missing_[kept++] = first[k];
  }
  missing_.resize(kept);
  clock_.spend(3 * size);
  return (size - kept) / strength_;
}

// Appends a uniformly random combination.
void Growth::draw(std::vector<Lit>& lits) {
  const size_t start = lits.size();
  while (lits.size() < start + strength_) {
    const Var v = table_.columns()[random_.below(table_.columns().size())];
    if (std::none_of(lits.begin() + start, lits.end(), [&](Lit l) { return var_of(l) == v; })) {
      lits.push_back(make_lit(v, random_.below(2)));
    }
  }
  clock_.spend(20 * strength_);
}

bool Growth::push_all(Lits lits) {
  return std::all_of(lits.begin(), lits.end(), [&](Lit lit) { return solver_.push(lit); });
}

double Growth::share_done() const {
  return double(held_ + refuted_) / combinations(table_.columns().size(), strength_);
}

double Growth::share_held() {
  constexpr uint64_t kSamples = 100'000, kTicks = 100'000'000;
  const uint64_t end = clock_.ticks() + kTicks;
  double held = 0, missing = 0;
  std::vector<Lit> lits;
  for (uint64_t i = 0; i < kSamples && clock_.ticks() < end; ++i) {
    lits.clear();
    draw(lits);
    solver_.undo(0);
    table_.holds(lits) ? ++held : missing += push_all(lits);
  }
  return held / std::max(1.0, held + missing);
}

}  // namespace cofactor::cover
