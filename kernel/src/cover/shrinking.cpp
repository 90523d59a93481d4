#include "cover/shrinking.hpp"

#include <set>

#include "cover/prefixes.hpp"

namespace cofactor::cover {
namespace {

// A tick is at most a nanosecond or so. Larger tables get more, since their moves are slower.
constexpr double kLeastTicks = 24e9, kTicksPerCombination = 1000, kMostTicks = 80e9;
constexpr double kMostIdleMoves = 400'000, kIdleMovesPerCombination = 20;
constexpr size_t kMostRepairs = 16, kMostGains = 200;

// In a complete cover a column that is constant is so in all solutions. If it covers pairs, the
// same goes for two columns that are equal or opposite. Such a column needs no care of its own.
std::vector<Var> distinct_columns(const std::vector<Row>& rows, const std::vector<Var>& shown,
                                  size_t strength) {
  std::set<std::vector<bool>> seen = {std::vector<bool>(rows.size())};
  std::vector<Var> columns;
  for (Var v : shown) {
    std::vector<bool> column;
    for (const Row& row : rows) column.push_back(row[v] != rows[0][v]);
    if (strength > 1 ? seen.insert(column).second : !seen.count(column)) columns.push_back(v);
  }
  return columns;
}

class Mover {
 public:
  Mover(Table& table, size_t kept, Losses& losses, const Lists<Lit>& clauses, Solver& solver,
        Random& random, Clock& clock)
      : table_(table),
        kept_(kept),
        losses_(losses),
        clauses_(clauses),
        solver_(solver),
        random_(random),
        clock_(clock),
        occurrences_(2 * solver.row.size()) {
    for (uint32_t i = 0; i < clauses.size(); ++i) {
      if (clauses[i].size() <= 2) continue;  // Propagation mends these.
      for (Lit lit : clauses[i]) occurrences_[lit].push_back(i);
    }
  }

  // Puts one missing combination into the row where that costs least.
  void move() {
    const Lits chosen = losses_.combination(random_.below(losses_.missing()));
    const std::vector<Lit> needed(chosen.begin(), chosen.end());
    for (Lit lit : needed) solver_.push(lit);
    rank_rows();
    size_t row = best_repair();
    solver_.undo(0);
    if (row == kNoRow) row = solve_near(needed);
    losses_.flip(row, best_flips_);
    losses_.raise_weights();
    last_row_ = row;
  }

 private:
  static constexpr size_t kNoRow = ~size_t(0);

  // By what the propagated literals alone would lose.
  void rank_rows() {
    const size_t rows = table_.rows().size() - kept_, start = random_.below(rows);
    const Lits trail = solver_.trail();
    ranking_.clear();
    for (size_t i = 0; i < rows; ++i) {
      const size_t row = kept_ + (start + i) % rows;
      if (row == last_row_ && rows > 1) continue;
      int64_t loss = 0;
      for (Lit lit : trail) loss += has(table_.rows()[row], lit) ? 0 : losses_.of(row, var_of(lit));
      ranking_.push_back({loss, start + i});
    }
    const size_t kept = std::min(kMostRepairs, ranking_.size());
    std::partial_sort(ranking_.begin(), ranking_.begin() + kept, ranking_.end());
    ranking_.resize(kept);
    for (auto& entry : ranking_) entry.second = kept_ + entry.second % rows;
    clock_.spend(rows * (3 * trail.size() + 15));
  }

  size_t best_repair() {
    open_.clear();
    int64_t most_gain = 0, least = INT64_MAX;
    const size_t missing = losses_.missing(), start = random_.below(missing);
    for (size_t i = 0; i < std::min(missing, kMostGains); ++i) {
      const Lits lits = losses_.combination((start + i) % missing);
      if (std::any_of(lits.begin(), lits.end(), [&](Lit l) { return solver_.is_false(l); }))
        continue;
      open_.push_back((start + i) % missing);
      most_gain += losses_.weight(open_.back());
    }
    size_t best = kNoRow;
    const uint32_t level = solver_.level();
    for (const auto& [bound, row] : ranking_) {
      if (bound - most_gain >= least) break;
      if (repair(row)) {
        if (const int64_t cost = cost_of(row); cost < least) {
          least = cost, best = row;
          best_flips_ = flips_;
        }
      }
      solver_.undo(level);
    }
    return best;
  }

  // Extends the solver's assignment until, laid over the row, it gives a solution.
  bool repair(size_t row) {
    flips_.clear();
    for (size_t i = 0; i < solver_.trail().size(); ++i) {
      const Lit lit = solver_.trail()[i];
      if (has(table_.rows()[row], lit)) continue;
      flips_.push_back(var_of(lit));
      clock_.spend(10 * occurrences_[negated(lit)].size());
      for (uint32_t clause : occurrences_[negated(lit)]) {
        if (!mend(row, clauses_[clause])) return false;
      }
    }
    clock_.spend(2 * solver_.trail().size());
    return true;
  }

  bool mend(size_t row, Lits clause) {
    while (std::none_of(clause.begin(), clause.end(), [&](Lit lit) { return holds(row, lit); })) {
      const size_t start = random_.below(clause.size());
      Lit cheapest = 0;
      for (size_t i = 0; i < clause.size(); ++i) {
        const Lit lit = clause[(start + i) % clause.size()];
        if (solver_.is_false(lit)) continue;
        if (!cheapest || losses_.of(row, var_of(lit)) < losses_.of(row, var_of(cheapest)))
          cheapest = lit;
      }
      clock_.spend(10 * clause.size());
      if (!cheapest || !(solver_.push(cheapest) || solver_.push(negated(cheapest)))) return false;
    }
    return true;
  }

  bool holds(size_t row, Lit lit) const {
    return solver_.is_true(lit) || (!solver_.is_false(lit) && has(table_.rows()[row], lit));
  }

  int64_t cost_of(size_t row) {
    int64_t cost = 0;
    for (Var v : flips_) cost += losses_.of(row, v);
    for (size_t i : open_) {
      const Lits lits = losses_.combination(i);
      if (std::all_of(lits.begin(), lits.end(), [&](Lit lit) { return holds(row, lit); })) {
        cost -= losses_.weight(i);
      }
    }
    clock_.spend(8 * open_.size());
    return cost;
  }

  // Where propagation is too weak to repair any row.
  size_t solve_near(Lits needed) {
    const size_t row = ranking_[0].second;
    const Row& old = table_.rows()[row];
    std::vector<Lit> wishes;
    for (Var v : table_.columns()) wishes.push_back(table_.cell(row, v));
    solver_.row = old;
    solver_.solve(needed, wishes);
    best_flips_.clear();
    for (Var v = 1; v < old.size(); ++v) {
      if (solver_.row[v] != old[v]) best_flips_.push_back(v);
    }
    return row;
  }

  Table& table_;
  const size_t kept_;
  Losses& losses_;
  const Lists<Lit>& clauses_;
  Solver& solver_;
  Random& random_;
  Clock& clock_;
  std::vector<std::vector<uint32_t>> occurrences_;
  std::vector<std::pair<int64_t, size_t>> ranking_;
  std::vector<size_t> open_;  // some missing combinations that the move may gain
  std::vector<Var> flips_, best_flips_;
  size_t last_row_ = kNoRow;
};

}  // namespace

void shrink(std::vector<Row>& best, size_t kept, const std::vector<Var>& shown, size_t strength,
            const Lists<Lit>& clauses, Solver& solver, Random& random, Clock& clock) {
  Table table(Var(solver.row.size() - 1), distinct_columns(best, shown, strength));
  strength = std::min(strength, table.columns().size());
  if (strength == 0) return best.resize(std::max<size_t>(1, kept));
  for (const Row& row : best) table.add(row);

  const double size = combinations(table.columns().size(), strength);
  const uint64_t end =
      clock.ticks() + uint64_t(std::min(kMostTicks, kLeastTicks + kTicksPerCombination * size));
  const double patience = std::min(kMostIdleMoves, kIdleMovesPerCombination * size);
  Losses losses(table, strength, clock);
  Mover mover(table, kept, losses, clauses, solver, random, clock);
  while (best.size() > std::max<size_t>(2, kept + 1) && clock.ticks() < end) {
    losses.remove_cheapest_row(kept);
    for (double moves = 0; losses.missing() > 0; ++moves) {
      if (moves > patience || clock.ticks() > end) return;
      mover.move();
    }
    best = table.rows();
    clock.spend(best.size() * best[0].size() / 8);
  }
}

}  // namespace cofactor::cover
