// Bucket elimination that keeps its diagrams. Walked backwards, the buckets give each variable's
// odds (Dudek, Shrotri and Vardi, DPSampler), and one backward pass gives all marginals (Shenoy and
// Shafer's messages, over diagrams as in Chavira and Darwiche).
#pragma once

#include "base/reasoner.hpp"
#include "search/diagrams/buckets.hpp"

namespace cofactor {

// A recipe as a plan, in which a shown variable's external number is its place among those.
Plan plan_of(const Recipe& recipe, const std::optional<Weights>& weights);
// And the other way, for these orders. Adds the shown variables' external numbers to the list.
Recipe recipe_of(const Plan& plan, Span<const Var> elimination, Span<const Var> levels,
                 std::vector<Var>& shown);

Natural count_by_diagrams(const Recipe& recipe, Reasoner::Given weights, Check check);
std::vector<Sides> marginals_by_diagrams(const Recipe& recipe, Reasoner::Given weights,
                                         Check check);
std::unique_ptr<Unfolding> unfold_by_diagrams(const Recipe& recipe, Reasoner::Given weights,
                                              Check check);

}  // namespace cofactor
