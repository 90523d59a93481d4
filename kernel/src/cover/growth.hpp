// Adds rows until each combination is held by one, or is proved impossible. A row is built from
// many missing combinations at once, as in YASA (Krieter and others), after a first round on
// random ones, as in SamplingCA (Luo and others).
#pragma once

#include "cover/table.hpp"

namespace cofactor::cover {

class Growth {
 public:
  // Needs a `strength` from 1 to the number of columns.
  Growth(Table& table, size_t strength, Solver& solver, Random& random, Clock& clock)
      : table_(table), strength_(strength), solver_(solver), random_(random), clock_(clock) {}

  // Rows that were `given` may hold most combinations already.
  void run(bool given);
  // The combinations that the rows hold now.
  uint64_t count_held();

  // The combinations that the last round has found to be held. At its end those are all.
  uint64_t held() const { return held_; }
  double share_done() const;
  // Of a sample of the combinations that propagation does not refute.
  double share_held();

 private:
  void fix_backbone();
  void cover_random_ones();
  void sweep();
  void cover_missing();
  bool add_row();
  size_t drop_held();
  void draw(std::vector<Lit>& lits);
  bool push_all(Lits lits);

  Table& table_;
  const size_t strength_;
  Solver& solver_;
  Random& random_;
  Clock& clock_;
  std::vector<Lit> missing_;  // runs of `strength_` literals
  uint64_t held_ = 0, refuted_ = 0;
};

}  // namespace cofactor::cover
