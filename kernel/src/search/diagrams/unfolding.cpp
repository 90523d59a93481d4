#include "search/diagrams/unfolding.hpp"

#include "search/diagrams/marginals.hpp"

namespace cofactor {
namespace {

using Id = Diagrams::Id;
constexpr uint64_t kNoLimit = uint64_t(1) << 62;

constexpr size_t kLeastBytes = 20'000;  // of the tables and the buckets

const Tuning kUsual;

// What the buckets refer to, and so must come before them.
struct Setting {
  Setting(Var size, Check check) : levels(size) {
    std::iota(levels.begin(), levels.end(), 0);
    caller.should_stop = [check] { return check(), false; };
  }

  std::vector<Var> levels;
  Caller caller;
};

class Unfolded final : private Setting, private Buckets, public Unfolding {
 public:
  Unfolded(const Recipe& recipe, Reasoner::Given weights, Check check, bool keeps)
      : Setting(recipe.size, check),
        Buckets(plan_of(recipe, weights), recipe.elimination, levels, SIZE_MAX, kUsual, caller,
                keeps) {
    require(!has_failed(), "a recipe is too wide");
    const std::optional<Natural> count = run(kNoLimit);
    if (!count) throw std::bad_alloc();
    total = *count;
    size = recipe.size;
    if (keeps) list_steps(recipe);
  }

  Sides odds(size_t step, Values& values) const override {
    const Bucket& bucket = *bucket_at_[step];
    const Var v = steps[step].variable;
    Sides sides;
    for (const bool value : {false, true}) {
      values[v] = value;
      if (diagrams_.evaluate(bucket.own, values.data()) == Diagrams::kZero) continue;
      sides[value] = weight_of(v, value);
      for (uint32_t source : bucket.sources) {
        const Id factor = diagrams_.evaluate(buckets_[source].result, values.data());
        sides[value] = arithmetic_.product(std::move(sides[value]), diagrams_.value(factor));
      }
    }
    return sides;
  }

  bool allows(size_t step, bool value, Values& values) const override {
    const Bucket& bucket = *bucket_at_[step];
    values[steps[step].variable] = value;
    const auto holds = [&](Id f) {
      return diagrams_.evaluate(f, values.data()) != Diagrams::kZero;
    };
    return holds(bucket.own) && std::all_of(bucket.sources.begin(), bucket.sources.end(),
                                            [&](uint32_t s) { return holds(buckets_[s].result); });
  }

  Natural rest(size_t step, const Values& values) const override {
    if (step == 0) return total;
    Natural all = 1;
    const auto take = [&](const Bucket& bucket) {
      if (bucket.is_hidden || &bucket >= bucket_at_[step - 1]) return;
      const Id factor = diagrams_.evaluate(bucket.result, values.data());
      all = arithmetic_.product(std::move(all), diagrams_.value(factor));
    };
    for (const Bucket& bucket : buckets_) {
      if (bucket.is_root()) take(bucket);
      if (&bucket < bucket_at_[step - 1]) continue;
      for (uint32_t source : bucket.sources) take(buckets_[source]);
    }
    return all;
  }

  size_t bytes() const override { return kLeastBytes + Buckets::bytes(); }

  // It uses the diagrams up.
  std::vector<Sides> marginals(size_t shown) {
    totals_.resize(shown);
    is_due_.assign(size, false);
    for (const Step& step : steps) is_due_[step.variable] = step.shown != kNotShown;
    outside_.assign(buckets_.size(), Diagrams::kOne);
    begin_at_the_roots();
    for (size_t step = 0; step < steps.size(); ++step) {
      Bucket& bucket = *bucket_at_[step];
      const Id outside = std::exchange(outside_[&bucket - buckets_.data()], Diagrams::kOne);
      const auto [f, g] = pass_down(bucket, diagrams_.multiply(outside, bucket.own));
      if (is_last_chance(bucket)) take_marginals(bucket.support, f, g);
      bucket.own = bucket.result = Diagrams::kOne;
      if (diagrams_.size() <= collect_at_) continue;
      std::vector<Id*> roots;
      for (Id& root : outside_) roots.push_back(&root);
      collect_garbage(std::move(roots));
    }
    return std::move(totals_);
  }

 private:
  void list_steps(const Recipe& recipe) {
    place_.assign(size, kNotShown);
    for (uint32_t i = 0; i < recipe.shown.size(); ++i) place_[recipe.shown[i]] = i;
    for (auto bucket = buckets_.rbegin(); bucket != buckets_.rend(); ++bucket) {
      if (bucket->is_hidden) continue;
      steps.push_back({bucket->bound[0], place_[bucket->bound[0]]});
      bucket_at_.push_back(&*bucket);
    }
    require(steps.size() + recipe.hidden.size() == size, "a recipe's variable is in no clause");
  }

  Natural weight_of(Var v, bool value) const {
    return arithmetic_.has_weights(v) ? arithmetic_.of_literal(v, value) : 1;
  }

  // Each component's solutions go with those of all the others.
  void begin_at_the_roots() {
    std::vector<Natural> after(constants_.size() + 1, 1);
    for (size_t i = constants_.size(); i-- > 0;) {
      after[i] = arithmetic_.product(constants_[i], after[i + 1]);
    }
    Natural before = 1;
    for (size_t i = 0, root = 0; i < buckets_.size(); ++i) {
      if (!buckets_[i].is_root()) continue;
      outside_[i] = diagrams_.leaf(arithmetic_.product(before, after[root + 1]));
      before = arithmetic_.product(std::move(before), constants_[root++]);
    }
  }

  // Gives each source the sum of all else in the bucket. Returns two factors of the whole.
  std::pair<Id, Id> pass_down(const Bucket& bucket, Id before) {
    std::vector<uint32_t> sources;
    for (uint32_t source : bucket.sources) {
      if (buckets_[source].is_hidden) {
        before = diagrams_.multiply(before, buckets_[source].result);
      } else {
        sources.push_back(source);
      }
    }
    if (sources.empty()) return {before, Diagrams::kOne};
    std::vector<Id> after(sources.size(), Diagrams::kOne);
    for (size_t i = sources.size(); --i > 0;) {
      after[i - 1] = diagrams_.multiply(after[i], buckets_[sources[i]].result);
    }
    for (size_t i = 0;; ++i) {
      const Bucket& source = buckets_[sources[i]];
      std::vector<Level> scope;
      std::remove_copy(source.support.begin(), source.support.end(), std::back_inserter(scope),
                       source.bound[0]);
      outside_[sources[i]] = sum_but(scope, bucket, before, after[i]);
      if (i + 1 == sources.size()) return {before, source.result};
      before = diagrams_.multiply(before, source.result);
    }
  }

  // One pass gives the marginals of a whole bucket, so it waits until a variable would miss it.
  bool is_last_chance(const Bucket& bucket) const {
    return std::any_of(bucket.support.begin(), bucket.support.end(), [&](Level level) {
      const auto holds = [&](uint32_t id) {
        const Bucket& source = buckets_[id];
        return !source.is_hidden &&
               std::binary_search(source.support.begin(), source.support.end(), level);
      };
      return is_due_[level] && std::none_of(bucket.sources.begin(), bucket.sources.end(), holds);
    });
  }

  void take_marginals(const std::vector<Level>& levels, Id f, Id g) {
    std::vector<Sides> found = marginals_of_product(diagrams_, f, g, levels, arithmetic_, effort_);
    for (size_t i = 0; i < levels.size(); ++i) {
      if (is_due_[levels[i]]) totals_[place_[levels[i]]] = std::move(found[i]);
      is_due_[levels[i]] = false;
    }
  }

  // Takes all of the bucket's levels but these out of a product.
  Id sum_but(const std::vector<Level>& kept, const Bucket& bucket, Id f, Id g) {
    std::vector<Level> bound;
    std::set_difference(bucket.support.begin(), bucket.support.end(), kept.begin(), kept.end(),
                        std::back_inserter(bound));
    const uint32_t number = uint32_t(buckets_.size()) + sums_++;
    return diagrams_.sum_of_product(f, g, {number, bucket.support, bound});
  }

  std::vector<Bucket*> bucket_at_;  // by step
  std::vector<Id> outside_;         // by bucket: what all the rest makes of its result's variables
  std::vector<uint32_t> place_;     // by variable: among the shown ones
  std::vector<bool> is_due_;        // by variable: it is shown, and its marginal is still missing
  std::vector<Sides> totals_;
  uint32_t sums_ = 0;
};

}  // namespace

Plan plan_of(const Recipe& recipe, const std::optional<Weights>& weights) {
  Plan plan;
  const Var shown = Var(recipe.shown.size());
  plan.variables.assign(recipe.size, {Role::kDefined, shown, 0});
  for (Var v : recipe.hidden) plan.variables[v].role = Role::kHidden;
  for (Var i = 0; i < shown; ++i) plan.variables[recipe.shown[i]] = {Role::kShown, i, 0};
  plan.clauses = recipe.clauses;
  plan.weights = weights;
  return plan;
}

Recipe recipe_of(const Plan& plan, Span<const Var> elimination, Span<const Var> levels,
                 std::vector<Var>& shown) {
  Recipe recipe;
  recipe.size = plan.size();
  std::vector<Var> level_of(plan.size());
  for (Var level = 0; level < plan.size(); ++level) {
    const Plan::Variable& variable = plan.variables[levels[level]];
    level_of[levels[level]] = level;
    if (variable.role == Role::kHidden) recipe.hidden.push_back(level);
    if (variable.role != Role::kShown) continue;
    recipe.shown.push_back(level);
    shown.push_back(variable.external);
  }
  for (Var v : elimination) recipe.elimination.push_back(level_of[v]);
  recipe.clauses = renamed(plan.clauses, level_of);
  return recipe;
}

Natural count_by_diagrams(const Recipe& recipe, Reasoner::Given weights, Check check) {
  return Unfolded(recipe, weights, check, false).total;
}

std::vector<Sides> marginals_by_diagrams(const Recipe& recipe, Reasoner::Given weights,
                                         Check check) {
  return Unfolded(recipe, weights, check, true).marginals(recipe.shown.size());
}

std::unique_ptr<Unfolding> unfold_by_diagrams(const Recipe& recipe, Reasoner::Given weights,
                                              Check check) {
  return std::make_unique<Unfolded>(recipe, weights, check, true);
}

}  // namespace cofactor
