#include "cover/unfounded.hpp"

#include <utility>

namespace cofactor::cover {

void UnfoundedSet::begin(Var v) {
  for (Lit lit : lits_) is_in_[lit] = false;
  lits_.clear();
  add(make_lit(v, true));
}

bool UnfoundedSet::close(const uint8_t* larger, const uint8_t* smaller, size_t most) {
  const auto holds = [&](Lit lit) {
    return is_in_[lit] || (larger[var_of(lit)] == is_negative(lit) && !is_in_[negated(lit)]);
  };
  const auto is_in_smaller = [&](Lit lit) { return smaller[var_of(lit)] == is_negative(lit); };
  for (size_t i = 0; i < lits_.size(); ++i) {
    if (lits_.size() >= most) return false;
    for (uint32_t index : occurrences_[negated(lits_[i])]) {
      const Lits clause = component_.clauses[index];
      if (std::none_of(clause.begin(), clause.end(), holds)) {
        add(*std::find_if(clause.begin(), clause.end(), is_in_smaller));
      }
    }
  }
  return true;
}

void UnfoundedSet::widen() {
  for (size_t i = 0; i < lits_.size(); ++i) {
    for (uint32_t index : occurrences_[negated(lits_[i])]) {
      const Lits clause = component_.clauses[index];
      if (clause.size() != 2) continue;
      const Lit other = clause[clause[0] == negated(lits_[i])];
      if (!is_in_[other] && !is_in_[negated(other)] && component_.may_gain(other)) add(other);
    }
  }
}

const std::vector<uint32_t>& UnfoundedSet::threatened() {
  threatened_.clear();
  ++stamp_;
  for (Lit lit : lits_) {
    for (uint32_t index : occurrences_[negated(lit)]) {
      const Lits clause = component_.clauses[index];
      if (std::exchange(seen_[index], stamp_) != stamp_ &&
          std::none_of(clause.begin(), clause.end(), [&](Lit l) { return is_in_[l]; })) {
        threatened_.push_back(index);
      }
    }
  }
  return threatened_;
}

}  // namespace cofactor::cover
