// The marginals of all variables of a product of two diagrams, without making the product.
#pragma once

#include "base/reasoner.hpp"
#include "search/diagrams/diagrams.hpp"

namespace cofactor {

// `levels` rise, and hold those of both diagrams. The result is in their order.
std::vector<Sides> marginals_of_product(const Diagrams& diagrams, Diagrams::Id f, Diagrams::Id g,
                                        Span<const Diagrams::Level> levels,
                                        const Arithmetic& arithmetic, Effort& effort);

}  // namespace cofactor
