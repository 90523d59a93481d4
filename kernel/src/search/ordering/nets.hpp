// The formula as a hypergraph, and how much a sweep must remember at a cut through it.
#pragma once

#include <algorithm>

#include "search/records/plan.hpp"
#include "search/settings/effort.hpp"

namespace cofactor {

// A net is the variables of a constraint. Clauses over the variables of a longer one, such as the
// pairs of an exactly-one constraint or the rest of a gate, belong to its net.
struct Nets {
  Nets(const Plan& plan, Effort& effort);
  Var variables() const { return of_variable.size(); }
  bool is_large(uint32_t net) const { return members[net].size() > largest_small; }

  const size_t largest_small;
  Lists<Var> members;
  Lists<uint32_t> of_variable;
  Lists<Var> neighbours;  // in small nets
};

// Parts the variables into those before it, at first none, and those after it.
class Cut {
 public:
  explicit Cut(const Nets& nets);

  // Takes the variable to the other side.
  void cross(Var v);

  // A large net that is cut counts as one bit: satisfied or not. The small ones are fixed by
  // themselves or by their variables on either side, whichever are fewest.
  int width() const { return open_[1] + std::min({open_[0], border_[0], border_[1]}); }

  uint64_t ticks = 0;

 private:
  const Nets& nets_;
  std::vector<uint8_t> is_before_;
  std::vector<uint32_t> members_before_, neighbours_across_;
  int open_[2] = {};    // small and large nets that are cut
  int border_[2] = {};  // variables after and before it with a neighbour across
};

}  // namespace cofactor
