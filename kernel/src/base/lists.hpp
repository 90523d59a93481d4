// Many short lists in one array.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "base/literal.hpp"
#include "base/span.hpp"

namespace cofactor {

template <class T>
class Lists {
 public:
  // Calls fill(add) twice, to measure and then to store; add(i, item) appends to list i.
  template <class Fill>
  static Lists gather(size_t size, Fill fill) {
    Lists lists;
    lists.starts_.assign(size + 2, 0);
    fill([&](size_t i, const T&) { ++lists.starts_[i + 2]; });
    std::partial_sum(lists.starts_.begin(), lists.starts_.end(), lists.starts_.begin());
    lists.items_.resize(lists.starts_.back());
    fill([&](size_t i, const T& item) { lists.items_[lists.starts_[i + 1]++] = item; });
    lists.starts_.pop_back();
    return lists;
  }

  void add(Span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(uint32_t(items_.size()));
  }
  void add(std::initializer_list<T> list) { add(Span<const T>(list.begin(), list.size())); }

  uint32_t size() const { return uint32_t(starts_.size() - 1); }
  size_t total() const { return items_.size(); }
  Span<const T> operator[](size_t i) const {
    return {items_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }

 private:
  std::vector<T> items_;
  std::vector<uint32_t> starts_{0};
};

// No clause names a variable twice.
using Clauses = Lists<Lit>;

// With `name[v]` for each variable v, and each clause in rising order.
inline Clauses renamed(const Clauses& clauses, Span<const Var> name) {
  Clauses result;
  std::vector<Lit> clause;
  for (uint32_t i = 0; i < clauses.size(); ++i) {
    clause.clear();
    for (Lit lit : clauses[i]) clause.push_back(make_lit(name[var_of(lit)], is_negative(lit)));
    std::sort(clause.begin(), clause.end());
    result.add(clause);
  }
  return result;
}

}  // namespace cofactor
