// A task of the native engine: the variables of the sub-formula, and the assignment under which
// they are a component of the whole. The task needs no copy of its clauses, and a worker can keep
// all it has learned, because the rest of the formula is satisfiable under that assignment.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/lists.hpp"

namespace cofactor {

struct Payload {
  // A variable that is neither inside nor assigned belongs to another component.
  static constexpr uint8_t kNegative = 1, kInside = 2, kAssigned = 4;

  std::vector<uint8_t> states;
  bool witnessed = false;  // whether the signs of the variables inside solve the sub-formula

  // One byte for `witnessed`, then four bits a variable.
  std::string encode() const {
    std::string bytes(1 + (states.size() + 1) / 2, 0);
    bytes[0] = witnessed;
    for (size_t v = 0; v < states.size(); ++v) bytes[1 + v / 2] |= char(states[v] << 4 * (v % 2));
    return bytes;
  }

  static Payload decode(std::string_view bytes, Var variables) {
    require(bytes.size() == 1 + (size_t(variables) + 1) / 2, "it fits another plan");
    Payload payload{std::vector<uint8_t>(variables), bytes[0] != 0};
    for (Var v = 0; v < variables; ++v) {
      payload.states[v] = uint8_t(bytes[1 + v / 2]) >> 4 * (v % 2) & 0xf;
      require(payload.states[v] <= (kAssigned | kNegative), "a variable's state is unknown");
    }
    return payload;
  }

  // The search relies on both of these when it indexes.
  void check(const Clauses& clauses) const {
    for (uint32_t i = 0; i < clauses.size(); ++i) {
      bool satisfied = false, inside = false, outside = false, solved = false;
      for (Lit lit : clauses[i]) {
        const uint8_t state = states[var_of(lit)];
        const bool agrees = (state & kNegative) == is_negative(lit);
        satisfied |= state & kAssigned && agrees;
        solved |= state & kInside && agrees;
        inside |= state & kInside;
        outside |= !(state & (kInside | kAssigned));
      }
      if (satisfied || !inside) continue;
      require(!outside, "it is no component");
      require(solved || !witnessed, "its witness is no solution");
    }
  }
};

}  // namespace cofactor
