// An order for decision diagrams, where several parts of a formula hang on the same variables. A
// narrow path would take one part after the other, but each diagram holds only one of them. So
// each part gets a path of its own, and the paths are merged (Fujii, Ootomo and Hori).
#pragma once

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

// The parts are what the formula falls into without `middle`. Empty, unless several of them have
// most of those variables.
std::vector<Var> interleaved_order(const Plan& plan, Span<const Var> middle, uint64_t ticks,
                                   const Tuning& tuning, const Caller& caller);

}  // namespace cofactor
