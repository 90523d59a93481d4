// Keeps, as rows change, the combinations that are missing, and for each cell what changing it
// would lose: the weight of the combinations that only its row holds.
#pragma once

#include "cover/table.hpp"

namespace cofactor::cover {

class Losses {
 public:
  // The table must hold every possible combination.
  Losses(Table& table, size_t strength, Clock& clock);

  int64_t of(size_t row, Var v) const { return losses_[row][v]; }
  size_t missing() const { return weights_.size(); }
  Lits combination(size_t i) const { return {&missing_[i * strength_], strength_}; }
  int64_t weight(size_t i) const { return weights_[i]; }

  // What stays missing grows heavier, until some row takes it in and keeps it.
  void raise_weights();
  void flip(size_t row, const std::vector<Var>& variables);
  void remove_cheapest_row(size_t from);

 private:
  struct Slot {
    uint64_t key = 0;
    int64_t weight = 1;
  };

  void account(size_t row, Var v, int sign);
  template <class Visit>
  void for_each_rare(Lits lasts, const Visit& visit);
  void charge(size_t row, int sign);
  Slot& slot(uint64_t key);
  void remember(Lits lits, int64_t weight);

  Table& table_;
  const size_t strength_;
  Clock& clock_;
  std::vector<std::vector<int64_t>> losses_;
  std::vector<Lit> missing_;  // runs of `strength_` literals
  std::vector<int64_t> weights_;
  std::vector<Slot> slots_;  // the weights of those that have been missing, by a hash
  size_t used_slots_ = 0;
  std::vector<uint8_t> is_column_;
  std::vector<Lit> lits_, cells_;
  std::vector<Table::Word> rows_;
  std::vector<size_t> live_words_;
};

}  // namespace cofactor::cover
