// Counts from the bottom up, by dynamic programming over a tree decomposition: each variable in
// turn is summed out of the product of the factors that hold it (Dechter's bucket elimination).
// The factors are decision diagrams (Dudek, Phan and Vardi, ADDMC). Hidden variables go first, and
// are quantified instead of summed (their ProCount).
//
// A step costs a small part of a split, and works on sets of sub-formulas at once. So on narrow
// formulas, such as sums of machine words, this is thousands of times faster than the search.
#pragma once

#include <optional>

#include "search/diagrams/diagrams.hpp"
#include "search/records/plan.hpp"

namespace cofactor {

class Buckets {
 public:
  // Both orders hold each variable once. `levels` is the diagrams' order, from the top.
  // If it `keeps` its diagrams, each bucket takes out one variable, or else only hidden ones.
  Buckets(const Plan& plan, Span<const Var> elimination, Span<const Var> levels, size_t most_bytes,
          const Tuning& tuning, const Caller& caller, bool keeps = false);
  Buckets(const Buckets&) = delete;

  // Goes on for so many more ticks. Gives the count of the plan's clauses once it is known.
  std::optional<Natural> run(uint64_t ticks);
  // Whether it has run out of memory, or met a factor of too many variables.
  bool has_failed() const { return has_failed_; }
  bool has_begun() const { return has_begun_; }
  uint64_t ticks() const { return effort_.spent(); }
  // An estimate, or 0 before it has begun.
  double ticks_left() const { return ticks_left_; }
  size_t bytes() const { return diagrams_.bytes() + 16 * clauses_.total(); }

 protected:
  using Level = Diagrams::Level;
  // What a variable's turn takes and gives. The lists of levels rise.
  struct Bucket {
    std::vector<uint32_t> clauses;
    std::vector<uint32_t> sources;  // the buckets whose results it takes, the narrowest first
    std::vector<Level> support, bound;
    bool is_hidden = false;
    Diagrams::Id own = Diagrams::kOne;  // the product of its clauses
    Diagrams::Id result = Diagrams::kOne;
    uint64_t ended_at = 0;  // in ticks

    bool is_root() const { return bound.size() == support.size(); }
  };

  void fill_buckets(const std::vector<Level>& order, const std::vector<bool>& is_hidden);
  void eliminate(Bucket& bucket);
  void add_bucket(Bucket bucket);
  // Keeps the buckets' diagrams, and these.
  void collect_garbage(std::vector<Diagrams::Id*> roots = {});
  void estimate();

  const bool keeps_;
  Effort effort_;
  Arithmetic arithmetic_;
  Diagrams diagrams_;
  Clauses clauses_;  // over levels, rising
  std::vector<Bucket> buckets_;
  size_t next_ = 0;
  std::vector<Natural> constants_;
  size_t collect_at_ = 0;

  bool has_begun_ = false, has_failed_ = false;
  uint64_t bucket_began_ = 0, costliest_ticks_ = 1;
  size_t costliest_width_ = 1;
  double ticks_left_ = 0;
};

}  // namespace cofactor
