#include "search/diagrams/buckets.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"

namespace cofactor {
namespace {

// Bounds the depth of the diagrams' recursion.
constexpr size_t kWidestFactor = 500;

}  // namespace

Buckets::Buckets(const Plan& plan, Span<const Var> elimination, Span<const Var> levels,
                 size_t most_bytes, const Tuning& tuning, const Caller& caller, bool keeps)
    : keeps_(keeps),
      effort_(0, tuning, caller),
      arithmetic_(plan, levels),
      diagrams_(plan.size(), most_bytes, arithmetic_, effort_) {
  ASSERT(elimination.size() == plan.size() && levels.size() == plan.size());
  std::vector<Level> level_of(plan.size()), order;
  std::vector<bool> is_hidden(plan.size());
  for (Level level = 0; level < levels.size(); ++level) {
    level_of[levels[level]] = level;
    is_hidden[level] = plan.variables[levels[level]].role == Role::kHidden;
  }
  for (Var v : elimination) order.push_back(level_of[v]);
  std::stable_partition(order.begin(), order.end(), [&](Level level) { return is_hidden[level]; });

  std::vector<Lit> clause;
  for (uint32_t id = 0; id < plan.clauses.size(); ++id) {
    clause.clear();
    for (Lit lit : plan.clauses[id]) {
      clause.push_back(make_lit(level_of[var_of(lit)], is_negative(lit)));
    }
    std::sort(clause.begin(), clause.end());
    if (clause.empty()) {
      constants_.push_back(0);
    } else {
      clauses_.add(clause);
    }
  }
  effort_.spend(5 * clauses_.total());
  fill_buckets(order, is_hidden);
}

// A clause or a result goes to the first of its variables to have a turn. A turn takes out that
// variable, and any other of the same kind that nothing outside the bucket holds.
void Buckets::fill_buckets(const std::vector<Level>& order, const std::vector<bool>& is_hidden) {
  std::vector<uint32_t> turn_of(order.size()), holders(order.size());
  for (uint32_t turn = 0; turn < order.size(); ++turn) turn_of[order[turn]] = turn;
  std::vector<Bucket> by_turn(order.size());
  const auto bucket_for = [&](const std::vector<Level>& levels) -> Bucket& {
    uint32_t first = uint32_t(order.size());
    for (Level level : levels) first = std::min(first, turn_of[level]), ++holders[level];
    return by_turn[first];
  };
  std::vector<Level> held;
  for (uint32_t id = 0; id < clauses_.size(); ++id) {
    held.clear();
    for (Lit lit : clauses_[id]) held.push_back(var_of(lit));
    bucket_for(held).clauses.push_back(id);
  }

  std::vector<std::vector<Level>> results;
  for (uint32_t turn = 0; turn < order.size() && !has_failed_; ++turn) {
    Bucket bucket = std::move(by_turn[turn]);
    const auto narrower = [&](auto a, auto b) { return results[a].size() < results[b].size(); };
    std::stable_sort(bucket.sources.begin(), bucket.sources.end(), narrower);
    held.clear();
    for (uint32_t id : bucket.clauses) {
      for (Lit lit : clauses_[id]) held.push_back(var_of(lit));
    }
    for (uint32_t source : bucket.sources) {
      held.insert(held.end(), results[source].begin(), results[source].end());
    }
    if (held.empty()) continue;
    effort_.spend(50 + 8 * held.size());
    for (Level level : held) --holders[level];
    std::sort(held.begin(), held.end());
    bucket.support.assign(held.begin(), std::unique(held.begin(), held.end()));
    bucket.is_hidden = is_hidden[order[turn]];
    std::vector<Level> rest;
    for (Level level : bucket.support) {
      const bool is_bound = holders[level] == 0 && is_hidden[level] == bucket.is_hidden;
      (is_bound ? bucket.bound : rest).push_back(level);
    }
    ASSERT(std::binary_search(bucket.bound.begin(), bucket.bound.end(), order[turn]));
    has_failed_ = bucket.support.size() > kWidestFactor;
    add_bucket(std::move(bucket));
    if (!rest.empty()) bucket_for(rest).sources.push_back(uint32_t(buckets_.size() - 1));
    results.resize(buckets_.size());
    results.back() = std::move(rest);
  }
}

// A chain of buckets takes the lowest level out first, which makes no diagram larger.
void Buckets::add_bucket(Bucket bucket) {
  while (keeps_ && !bucket.is_hidden && bucket.bound.size() > 1) {
    Bucket next{{}, {uint32_t(buckets_.size())}, bucket.support, bucket.bound};
    bucket.bound = {next.bound.back()};
    next.bound.pop_back();
    next.support.erase(std::find(next.support.begin(), next.support.end(), bucket.bound[0]));
    buckets_.push_back(std::exchange(bucket, std::move(next)));
  }
  buckets_.push_back(std::move(bucket));
}

std::optional<Natural> Buckets::run(uint64_t ticks) {
  ASSERT(!has_failed_);
  if (!std::exchange(has_begun_, true)) bucket_began_ = effort_.spent();
  effort_.allow(ticks);
  const auto note_cost = [&] {
    if (effort_.spent() - bucket_began_ < costliest_ticks_) return;
    costliest_ticks_ = effort_.spent() - bucket_began_;
    costliest_width_ = buckets_[next_].support.size();
  };
  try {
    for (; next_ < buckets_.size(); ++next_) {
      eliminate(buckets_[next_]);
      note_cost();
      if (diagrams_.size() > collect_at_) collect_garbage();
      buckets_[next_].ended_at = bucket_began_ = effort_.spent();
    }
    return arithmetic_.product(constants_);
  } catch (Diagrams::OutOfEffort) {
    note_cost();
    estimate();
  } catch (const std::bad_alloc&) {
    has_failed_ = true;
  }
  return std::nullopt;
}

// If the diagrams throw, nothing has changed.
void Buckets::eliminate(Bucket& bucket) {
  Diagrams::Id product = Diagrams::kOne, last = Diagrams::kOne;
  for (uint32_t id : bucket.clauses) {
    product = diagrams_.multiply(product, diagrams_.clause(clauses_[id]));
  }
  if (keeps_) bucket.own = product;
  // The widest factor is met only once, by the pass that also takes the variables out.
  for (uint32_t source : bucket.sources) {
    product = diagrams_.multiply(product, std::exchange(last, buckets_[source].result));
  }
  const Diagrams::Abstraction abstraction{uint32_t(next_), bucket.support, bucket.bound};
  product = bucket.is_hidden ? diagrams_.exists_in_product(product, last, abstraction)
                             : diagrams_.sum_of_product(product, last, abstraction);
  bucket.result = product;
  if (bucket.is_root()) constants_.push_back(diagrams_.value(product));
  if (keeps_ && !bucket.is_hidden) return;
  bucket.own = Diagrams::kOne;
  for (uint32_t source : bucket.sources) buckets_[source].result = Diagrams::kOne;
}

void Buckets::collect_garbage(std::vector<Diagrams::Id*> roots) {
  for (size_t i = 0; i <= next_ && i < buckets_.size(); ++i) {
    roots.insert(roots.end(), {&buckets_[i].own, &buckets_[i].result});
  }
  diagrams_.keep_only(roots);
  collect_at_ = 3 * diagrams_.size() + next_ + effort_.tuning.diagram_garbage;
}

// Takes the middle of two guesses. By width, a bucket's cost grows with its width as fast as it has
// so far; but a diagram can grow while its support shrinks, or stay small while that grows. By
// trend, the cost keeps doubling as it did lately; but on a grid it levels off.
void Buckets::estimate() {
  const double ticks = double(costliest_ticks_), width = double(costliest_width_);
  const double bits_per_variable = std::min(1.0, std::log2(ticks) / width);
  double by_width = 0, wide_left = 0, wide_lately = 1;
  for (size_t i = 0; i < buckets_.size(); ++i) {
    const double size = double(buckets_[i].support.size());
    if (i >= next_) by_width += ticks * std::exp2(bits_per_variable * (size - width));
    if (2 * size < width) continue;
    wide_left += i >= next_;
    wide_lately += i < next_ && 4 * buckets_[i].ended_at > effort_.spent();
  }
  const double by_trend =
      double(effort_.spent()) * std::exp2(std::min(wide_left / wide_lately, 20.0));
  ticks_left_ = std::min(std::sqrt(by_width * by_trend), effort_.tuning.trend_doubt * by_trend);
}

}  // namespace cofactor
