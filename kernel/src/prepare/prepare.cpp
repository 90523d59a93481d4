#include "prepare/prepare.hpp"

namespace cofactor {

Plan prepare(Problem problem, const Settings&, const ShouldStop&) {
  problem.propagate_units();
  return problem.to_plan();
}

}  // namespace cofactor
