// What a formula's structure says about the strategy that suits it.
#pragma once

#include "search/ordering/ordering.hpp"

namespace cofactor {

bool has_hidden(const Plan& plan);

// Small, wide, nearly all of three literals, and without gates.
bool is_unstructured(const Plan& plan, const Shape& shape);

// Wide, and mostly pairs that exclude each other.
bool is_puzzle(const Plan& plan, const Shape& shape);

// Its variables are numbered in an order nearly as good as the tree decomposition's.
bool suits_sweep(const Plan& plan, const Shape& shape);

}  // namespace cofactor
