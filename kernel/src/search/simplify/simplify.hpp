// Runs the steps that make a formula smaller: in what order, and with how much effort.
#pragma once

#include "search/settings/settings.hpp"
#include "search/simplify/working_formula.hpp"

namespace cofactor {

class Simplifier {
 public:
  Simplifier(WorkingFormula& formula, const Settings& settings, const Caller& caller)
      : formula_(formula), settings_(settings), tuning_(settings.tuning), caller_(caller) {}

  // Each pass goes on from the last, with more effort. Returns whether the formula is clearly
  // smaller now.
  bool pass();
  bool is_promising() const;
  // Eliminates hidden variables at the price of more clauses, and a higher one each time. A hidden
  // variable keeps the formula from falling apart, so that often pays. Returns whether many went.
  bool grow();
  bool may_grow() const;
  uint64_t ticks() const { return ticks_; }

 private:
  bool is_clearly_less(size_t after, size_t before) const;
  template <class Step>
  void run(uint64_t ticks, uint64_t per_literal, Step step);
  void shrink(bool shown_gates, uint32_t growth);
  void show_defined();
  size_t variables_of(Role role) const;
  void note(const char* step) const;

  WorkingFormula& formula_;
  const Settings& settings_;
  const Tuning& tuning_;
  const Caller& caller_;
  uint64_t scale_ = 1, ticks_ = 0;
  uint32_t growth_ = tuning_.first_growth, fruitless_passes_ = 0;
  bool was_cut_short_ = true;
};

}  // namespace cofactor
