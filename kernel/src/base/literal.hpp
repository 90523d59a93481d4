// Literals as in MiniSat: twice the variable, plus one if it is negated.
#pragma once

#include <cstdint>

namespace cofactor {

using Var = uint32_t;
using Lit = uint32_t;

constexpr Var kVariableLimit = 1u << 30;

constexpr Lit make_lit(Var variable, bool negative) { return 2 * variable + negative; }
constexpr Var var_of(Lit lit) { return lit >> 1; }
constexpr bool is_negative(Lit lit) { return lit & 1; }
constexpr Lit negated(Lit lit) { return lit ^ 1; }
constexpr Lit from_dimacs(int32_t lit) { return make_lit(lit < 0 ? -Var(lit) : lit, lit < 0); }

}  // namespace cofactor
