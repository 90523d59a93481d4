// Turns the rows of a graph over a support into whole ones, hundreds at a time.
#pragma once

#include "graph/core/rows.hpp"
#include "graph/core/support.hpp"

namespace cofactor {

// `vectors` allows AVX2 where the processor has it.
std::unique_ptr<Rows> completed(std::unique_ptr<Rows> rows, const Support& support, bool vectors);

}  // namespace cofactor
