// What a formula's structure says about the strategy that suits it.
#pragma once

#include "search/ordering/ordering.hpp"

namespace cofactor {

// Small, wide, nearly all of three literals, and without gates.
bool is_unstructured(const Plan& plan, const Shape& shape, const Tuning& tuning);

bool is_mostly_exclusions(const Plan& plan, const Tuning& tuning);

// Most variables are in a clause of which only one literal can hold, to judge by its two ends.
bool is_mostly_choices(const Plan& plan, const Tuning& tuning);

// Wide, and mostly pairs that exclude each other.
bool is_puzzle(const Plan& plan, const Shape& shape, const Tuning& tuning);

// A bound on the number of splits if the variables are taken in the order of their numbers.
double sweep_cost(const Plan& plan);

}  // namespace cofactor
