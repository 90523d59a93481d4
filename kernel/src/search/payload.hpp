// A task of the native engine: the variables that are open, and a value for every variable.
//
// The other variables are fixed to their values. These satisfy every clause that is not part of
// the sub-formula, so the task needs no copy of it, and a worker can keep all it has learned.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/literal.hpp"

namespace cofactor {

struct Payload {
  std::vector<bool> open, negative;
  bool witnessed = false;  // whether the values of the open variables solve the sub-formula

  std::string encode() const {
    std::string bytes(size_for(open.size()), 0);
    bytes[0] = witnessed;
    for (size_t v = 0; v < open.size(); ++v) {
      bytes[1 + v / 4] |= char((2 * open[v] + negative[v]) << 2 * (v % 4));
    }
    return bytes;
  }

  static Payload decode(std::string_view bytes, Var variables) {
    require(bytes.size() == size_for(variables) && uint8_t(bytes[0]) <= 1, "it fits another plan");
    Payload payload{std::vector<bool>(variables), std::vector<bool>(variables), bytes[0] == 1};
    for (Var v = 0; v < variables; ++v) {
      const unsigned bits = uint8_t(bytes[1 + v / 4]) >> 2 * (v % 4);
      payload.open[v] = bits & 2;
      payload.negative[v] = bits & 1;
    }
    return payload;
  }

 private:
  static size_t size_for(size_t variables) { return 1 + (variables + 3) / 4; }
};

}  // namespace cofactor
