#include "search/planning/rivals.hpp"

#include "search/planning/prepare.hpp"
#include "search/planning/trial.hpp"

namespace cofactor {

Plan count_as_rival(WorkingFormula formula, uint32_t number, Settings settings,
                    const Caller& caller) {
  require(settings.count_only && number >= 1 && number <= kRivals, "there is no such rival");
  Tuning& tuning = settings.tuning;
  if (number == 1) {
    tuning.longest_round = 0;  // It searches as soon as the first pass is over.
    tuning.bottom_up = false;
  } else {
    tuning.first_round = 0;  // It gives most of each round to the diagrams.
    tuning.diagram_round *= tuning.rival_diagram_bias;
    tuning.diagram_round_limit *= tuning.rival_diagram_bias;
    tuning.diagram_lead /= tuning.rival_diagram_bias;
  }
  Trial search(prepare(std::move(formula), settings, caller), settings, INFINITY);
  return search.finishes_within(UINT64_MAX, caller) ? search.solved() : search.plan();
}

}  // namespace cofactor
