// Ways to put the variables in a row so that those of a net stay close. None is best everywhere.
#pragma once

#include "search/ordering/nets.hpp"

namespace cofactor {

// What a greedy order keeps small. Ties go to the variable that has waited longest, so with
// kNothing it is a breadth-first search (Cuthill and McKee).
enum class Greed { kNothing, kOpenNets, kFrontier };

// Grows each connected part from the first of its variables in `starts`, which holds them all.
std::vector<Var> greedy_order(const Nets& nets, Greed greed, Span<const Var> starts,
                              Effort& effort);

// Lets the nets pull their variables together (Aloul, Markov and Sakallah, FORCE). That finds the
// long direction of a formula through the hubs and large nets that mislead a greedy order.
void force(const Nets& nets, std::vector<Var>& order, Effort& effort);

// Moves one variable at a time to its best place nearby (as Rudell sifts a BDD's variables).
void sift(const Nets& nets, std::vector<Var>& order, Effort& effort);

}  // namespace cofactor
