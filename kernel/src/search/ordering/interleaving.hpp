// An order for decision diagrams, where several parts of a formula hang on the same variables. A
// narrow path would take one part after the other, but each diagram holds only one of them. So
// each part gets a path of its own, and the paths are merged (Fujii, Ootomo and Hori).
#pragma once

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

// The hub is those variables of `middle` that join parts of the formula. The order is empty, unless
// at least two parts each hold much of the hub.
std::vector<Var> interleaved_order(const Plan& plan, Span<const Var> middle, const Tuning& tuning,
                                   const Caller& caller);

}  // namespace cofactor
