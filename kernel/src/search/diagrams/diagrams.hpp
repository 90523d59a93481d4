// Algebraic decision diagrams (Bahar et al.), which are Bryant's ordered BDDs with counts at their
// leaves. Equal functions are one node, so a table over many variables can be small.
//
// The operations recurse, but only as deep as their operands have variables.
#pragma once

#include <vector>

#include "base/literal.hpp"
#include "search/diagrams/arithmetic.hpp"
#include "search/diagrams/huge_vector.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

class Diagrams {
 public:
  using Id = uint32_t;
  using Level = uint32_t;  // a variable's place in the order; 0 is at the top
  static constexpr Id kZero = 0, kOne = 1;

  // Thrown by an operation when the effort is used up; the diagrams stay valid. When the memory is,
  // it throws std::bad_alloc, and they do not.
  struct OutOfEffort {};

  Diagrams(Level levels, size_t most_bytes, Arithmetic& arithmetic, Effort& effort);

  // Its literals are over levels, in rising order.
  Id clause(Span<const Lit> literals);
  Id multiply(Id f, Id g);

  struct Abstraction {
    uint32_t number;            // the same number must always come with the same levels
    Span<const Level> support;  // the levels of both operands, rising
    Span<const Level> bound;    // those to be taken out, rising
  };
  // The product with the bound levels taken out, in one pass (Burch, Clarke and Long's relational
  // product): by adding their two halves, or for 0-1 functions by their disjunction.
  Id sum_of_product(Id f, Id g, const Abstraction& abstraction);
  Id exists_in_product(Id f, Id g, const Abstraction& abstraction);

  bool is_constant(Id f) const { return nodes_[f].level == levels_; }
  const Natural& value(Id f) const { return values_[nodes_[f].low]; }
  // Where a level that is not below its top has this value.
  Id cofactor(Id f, Level level, bool value) const {
    return nodes_[f].level != level ? f : value ? nodes_[f].high : nodes_[f].low;
  }
  // Where the levels have these values.
  Id evaluate(Id f, const uint8_t* values) const {
    while (!is_constant(f)) f = values[nodes_[f].level] ? nodes_[f].high : nodes_[f].low;
    return f;
  }
  Id leaf(Natural value);
  size_t size() const { return nodes_.size(); }
  // At most, even while its arrays double.
  size_t bytes() const;

  // Drops every node that is not below one of the roots, and gives these their new ids.
  void keep_only(const std::vector<Id*>& roots);

 private:
  struct Node {
    Level level;
    Id low, high;  // in a leaf, the place of its value and a hash of it
    Id next;       // in its chain of the unique table
  };
  enum Operation : uint32_t { kNone, kMultiply, kAdd, kOr, kFirstAbstraction };
  struct Memo {
    uint32_t operation;
    Id f, g, result;
  };

  Id node(Level level, Id low, Id high);
  Id& chain_of(const Node& node);
  Id append(const Node& node);
  void rebuild_tables();
  Memo& memo_of(uint32_t operation, Id f, Id g);

  template <Operation kOperation>
  Id apply(Id f, Id g);
  void bind(const Abstraction& abstraction);
  template <Operation kJoin>
  Id abstract(Id f, Id g, uint32_t bound_above);
  Id weighted_sum(Id low, Id high, uint32_t bound);
  void pay();

  const Level levels_;
  const size_t most_bytes_;
  Arithmetic& arithmetic_;
  Effort& effort_;
  HugeVector<Node> nodes_;
  HugeVector<Natural> values_;
  size_t value_bytes_ = 0;
  HugeVector<Id> chains_;
  HugeVector<Memo> memos_;

  // The present abstraction.
  uint32_t abstraction_ = kFirstAbstraction;
  std::vector<uint32_t> bound_above_;  // by level
  std::vector<uint8_t> is_bound_;
  Span<const Level> bound_;
  std::vector<std::array<Id, 2>> weights_;  // of each bound level, if false and if true
};

}  // namespace cofactor
