// The numbers at the leaves of decision diagrams: counts, which in a weighted job are packed.
#pragma once

#include "search/records/plan.hpp"
#include "search/records/weigher.hpp"

namespace cofactor {

class Arithmetic {
 public:
  // `levels` gives the plan's variable at each level.
  Arithmetic(const Plan& plan, Span<const Var> levels)
      : weigher_(plan.weights ? Weigher::of(*plan.weights) : nullptr) {
    if (!weigher_) return;
    for (Var v : levels) external_.push_back(plan.variables[v].external);
  }

  bool has_weights(uint32_t level) const { return weigher_ && weigher_->has(external_[level]); }

  Natural sum(Natural a, const Natural& b) const {
    if (!weigher_) return std::move(a += b);
    const Value both[] = {{std::move(a)}, {b}};
    return weigher_->sum({both, 2});
  }

  Natural product(Natural a, const Natural& b) const {
    if (!weigher_) return std::move(a *= b);
    const Value both[] = {{std::move(a)}, {b}};
    return weigher_->product({}, {}, {both, 2});
  }

  Natural product(const std::vector<Natural>& factors) {
    if (!weigher_) return Natural::product(factors);
    std::vector<Value> parts;
    for (const Natural& factor : factors) parts.push_back({factor});
    return weigher_->product({}, {}, parts);
  }

  // Needs a level that has weights.
  Natural of_literal(uint32_t level, bool value) const {
    const Lit lit = make_lit(external_[level], !value);
    return weigher_->product({&lit, 1}, {}, {});
  }

  Natural of_free(Span<const uint32_t> levels) {
    if (!weigher_) return Natural(1) <<= levels.size();
    free_.clear();
    for (uint32_t level : levels) free_.push_back(external_[level]);
    return weigher_->product({}, free_, {});
  }

 private:
  std::unique_ptr<Weigher> weigher_;
  std::vector<Var> external_, free_;
};

}  // namespace cofactor
