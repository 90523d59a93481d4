// What a search knows of a sub-formula.
#pragma once

#include "base/natural.hpp"
#include "base/node.hpp"

namespace cofactor {

// A sub-graph. While it has a hole it has a node in the tally; else it has a count.
struct Value {
  Natural count;         // in a weighted job it is packed, and only the builder computes with it
  NodeId node = kFalse;  // means nothing in a count-only job
  NodeId open = kFalse;

  static Value truth() { return {1, kTrue}; }
  bool is_open() const { return open != kFalse; }
  bool is_false() const { return !is_open() && count.is_zero(); }
};

}  // namespace cofactor
